takt_folder(agents)
target_link_libraries(takt_agents PUBLIC takt_shop)
