takt_folder(sim)
target_link_libraries(takt_sim PUBLIC takt_coordinator takt_report)
