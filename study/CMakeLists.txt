takt_folder(study)
target_link_libraries(takt_study PUBLIC takt_sim Threads::Threads
                                 PRIVATE Boost::headers nlohmann_json::nlohmann_json)
