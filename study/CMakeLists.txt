takt_folder(study ONE_UNIT)
target_link_libraries(takt_study PUBLIC takt_sim Threads::Threads
                                 PRIVATE Boost::headers nlohmann_json::nlohmann_json)
# Its time goes to the code that it calls, so -O1 is enough, and shortens the build.
target_compile_options(takt_study PRIVATE $<$<CONFIG:Release>:-O1>)
