find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)

# One test program a folder, linked to that folder's library. Tests write their shops as scenario
# files, so each may use formats/ too.
foreach(folder IN LISTS TAKT_FOLDERS)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    continue()
  endif()
  add_executable(${folder}_test ${sources})
  target_include_directories(${folder}_test PRIVATE .)
  target_compile_options(${folder}_test PRIVATE -O0) # tests compile for longer than they run
  target_compile_definitions(${folder}_test PRIVATE TAKT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${folder}_test PRIVATE takt_${folder} takt_formats GTest::gmock_main rapidcheck)
  add_test(NAME ${folder} COMMAND ${folder}_test --gtest_brief=1)
endforeach()
