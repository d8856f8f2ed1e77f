takt_folder(launch ONE_UNIT)
target_link_libraries(takt_launch PUBLIC takt_node takt_sim)
