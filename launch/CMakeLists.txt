takt_folder(launch)
target_link_libraries(takt_launch PUBLIC takt_node takt_sim)
