find_package(yaml-cpp REQUIRED)
find_package(EXPAT REQUIRED)
find_package(ZLIB REQUIRED)
find_library(CCTZ_LIBRARY cctz REQUIRED)
find_library(ZIP_LIBRARY zip REQUIRED)
find_library(UNISTRING_LIBRARY unistring REQUIRED)

takt_folder(formats)
target_link_libraries(takt_formats PUBLIC takt_shop PRIVATE yaml-cpp nlohmann_json::nlohmann_json
                                   EXPAT::EXPAT ZLIB::ZLIB ${CCTZ_LIBRARY} ${ZIP_LIBRARY}
                                   ${UNISTRING_LIBRARY})
target_include_directories(takt_formats SYSTEM PRIVATE ${ICU_INCLUDE_DIRS})
