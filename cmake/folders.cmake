# Makes the current folder, with its subfolders, the library takt_<name>.
#
# The source root is on no include path. Each library exports a directory that holds a link to its
# own folder alone, so a file can include only the folders that its target links to.
function(takt_folder name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(takt_${name} STATIC ${sources})
  set(exported "${PROJECT_BINARY_DIR}/include/${name}")
  file(MAKE_DIRECTORY "${exported}")
  file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}" "${exported}/${name}" SYMBOLIC)
  target_include_directories(takt_${name} PUBLIC "${exported}")
  target_compile_options(takt_${name} PRIVATE ${TAKT_WARNINGS})

  if(TAKT_UNITY)
    set_target_properties(takt_${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    foreach(source IN LISTS sources)
      cmake_path(GET source PARENT_PATH directory)
      cmake_path(GET directory FILENAME group)
      set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${group})
    endforeach()
  endif()
endfunction()
