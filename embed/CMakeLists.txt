takt_folder(embed)
target_link_libraries(takt_embed PUBLIC takt_sim)
