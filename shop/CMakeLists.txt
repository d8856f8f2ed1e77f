find_package(yaml-cpp REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc)

find_package(EXPAT REQUIRED)
find_library(CCTZ_LIBRARY cctz REQUIRED)
find_library(ZIP_LIBRARY zip REQUIRED)

takt_folder(shop)
target_link_libraries(takt_shop PUBLIC fmt::fmt PRIVATE yaml-cpp nlohmann_json::nlohmann_json
                                EXPAT::EXPAT ${CCTZ_LIBRARY} ${ZIP_LIBRARY})
# ICU's UTF-8 and UTF-16 macros need its headers alone, so no process loads its libraries.
target_include_directories(takt_shop SYSTEM PRIVATE ${ICU_INCLUDE_DIRS})
