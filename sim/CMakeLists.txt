takt_folder(sim ONE_UNIT)
target_link_libraries(takt_sim PUBLIC takt_coordinator takt_report)
