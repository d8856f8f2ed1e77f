takt_folder(report)
target_link_libraries(takt_report PUBLIC takt_shop)
