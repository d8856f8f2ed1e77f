cmake_minimum_required(VERSION 3.25)
project(takt VERSION 0.2.0 DESCRIPTION "Distributed shop-floor control" LANGUAGES CXX)

option(TAKT_TESTS "Build the tests" OFF)
option(TAKT_UNITY "Compile each directory as one unit, which makes a full build quicker" OFF)
option(TAKT_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(TAKT_FUZZ "Build the fuzzers, with Clang" OFF)
option(TAKT_PYTHON "Build the Python package in place of the program" OFF)

include(cmake/compiler.cmake)
include(cmake/folders.cmake)

set(built_folders ${TAKT_FOLDERS})
if(TAKT_PYTHON)
  include(cmake/python_packages.cmake)
  list(REMOVE_ITEM built_folders ${TAKT_PROGRAM_FOLDERS})
else()
  list(REMOVE_ITEM built_folders ${TAKT_PYTHON_FOLDERS})
endif()

# Libraries that several folders use. Each folder finds the rest of its own.
find_package(Boost 1.81 REQUIRED CONFIG)
find_package(fmt REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc)
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)

foreach(folder IN LISTS built_folders)
  add_subdirectory(${folder})
endforeach()
takt_check_folder_order()
# The model reads no file, and a simulation needs no socket, database or Protobuf.
takt_forbid_libraries(shop "yaml|json|expat|zip|cctz")
takt_forbid_libraries(sim "zmq|sqlite|postgres|proto")

if(TAKT_PYTHON)
  return()
endif()

add_subdirectory(bench/handover)

include(cmake/install.cmake)

if(TAKT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(TAKT_TESTS OR TAKT_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
