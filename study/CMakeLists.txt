takt_folder(study ONE_UNIT)
target_link_libraries(takt_study PUBLIC takt_sim Threads::Threads
                                 PRIVATE Boost::headers nlohmann_json::nlohmann_json)
