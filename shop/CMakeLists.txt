takt_folder(shop ONE_UNIT)
target_link_libraries(takt_shop PUBLIC fmt::fmt)
# ICU's UTF-8 and UTF-16 macros need its headers alone, so no process loads its libraries.
target_include_directories(takt_shop SYSTEM PRIVATE ${ICU_INCLUDE_DIRS})
