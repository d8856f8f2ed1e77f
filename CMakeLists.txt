cmake_minimum_required(VERSION 3.25)
project(takt VERSION 0.2.0 DESCRIPTION "Distributed shop-floor control" LANGUAGES CXX)

option(TAKT_TESTS "Build the tests" OFF)
option(TAKT_UNITY "Compile each directory as one unit, which makes a full build quicker" OFF)
option(TAKT_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(TAKT_FUZZ "Build the fuzzers, with Clang" OFF)

include(cmake/compiler.cmake)
include(cmake/folders.cmake)

find_package(fmt REQUIRED)

# From the bottom up: a folder may use only those before it.
add_subdirectory(shop)
add_subdirectory(proto)
add_subdirectory(agents)
add_subdirectory(engine)
add_subdirectory(report)
add_subdirectory(coordinator)
add_subdirectory(node)
add_subdirectory(sim)
add_subdirectory(cli)
add_subdirectory(bench/handover)

include(cmake/install.cmake)

if(TAKT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(TAKT_TESTS OR TAKT_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
