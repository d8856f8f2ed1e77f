takt_folder(shop)
target_link_libraries(takt_shop PUBLIC fmt::fmt)
