cmake_minimum_required(VERSION 3.25)
project(takt VERSION 0.2.0 DESCRIPTION "Distributed shop-floor control" LANGUAGES CXX)

option(TAKT_TESTS "Build the tests" OFF)
option(TAKT_UNITY "Compile each directory as one unit, which makes a full build quicker" OFF)
option(TAKT_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(TAKT_FUZZ "Build the fuzzers, with Clang" OFF)

include(cmake/compiler.cmake)
include(cmake/folders.cmake)

# Libraries that several folders use. Each folder finds the rest of its own.
find_package(Boost 1.81 REQUIRED CONFIG)
find_package(fmt REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc)
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)

foreach(folder IN LISTS TAKT_FOLDERS)
  add_subdirectory(${folder})
endforeach()
takt_check_folder_order()
# The model reads no file, and a simulation needs no socket, database or Protobuf.
takt_forbid_libraries(shop "yaml|json|expat|zip|cctz")
takt_forbid_libraries(sim "zmq|sqlite|postgres|proto")

add_subdirectory(bench/handover)

include(cmake/install.cmake)

if(TAKT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(TAKT_TESTS OR TAKT_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
