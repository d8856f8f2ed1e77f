find_package(yaml-cpp REQUIRED)
find_package(EXPAT REQUIRED)
find_package(ZLIB REQUIRED)
find_library(CCTZ_LIBRARY cctz REQUIRED)
find_library(ZIP_LIBRARY zip REQUIRED)
find_library(UNISTRING_LIBRARY unistring REQUIRED)

takt_folder(formats ONE_UNIT)
# The readers of tables share most of their headers, and are half of the folder, so they are
# compiled as a unit of their own.
file(GLOB table_sources CONFIGURE_DEPENDS sheets/*.cpp workbooks/*.cpp columns/*.cpp tables/*.cpp
                                          order_lists/*.cpp logs/*.cpp)
set_source_files_properties(${table_sources} PROPERTIES UNITY_GROUP tables)
target_link_libraries(takt_formats PUBLIC takt_shop PRIVATE Boost::headers yaml-cpp nlohmann_json::nlohmann_json
                                   EXPAT::EXPAT ZLIB::ZLIB ${CCTZ_LIBRARY} ${ZIP_LIBRARY}
                                   ${UNISTRING_LIBRARY})
target_include_directories(takt_formats SYSTEM PRIVATE ${ICU_INCLUDE_DIRS})
