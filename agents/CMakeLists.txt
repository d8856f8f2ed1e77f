takt_folder(agents ONE_UNIT)
target_link_libraries(takt_agents PUBLIC takt_shop PRIVATE Boost::headers)
