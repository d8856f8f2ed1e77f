takt_folder(planning)
target_link_libraries(takt_planning PUBLIC takt_agents)
