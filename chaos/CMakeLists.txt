takt_folder(chaos)
target_link_libraries(takt_chaos PUBLIC takt_launch takt_study)
