takt_folder(engine)
target_link_libraries(takt_engine PUBLIC takt_agents)
