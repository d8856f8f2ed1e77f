# The folders of the source tree, and the order in which they may use each other.

# One row an entry, from the bottom up. A folder may use only folders of lower rows, so folders of
# one row do not know each other. docs/architecture.md has the same rows as a diagram.
set(TAKT_FOLDER_ROWS
    "shop proto"
    "formats"
    "agents"
    "engine planning report"
    "coordinator"
    "sim node"
    "study embed"
    "launch"
    "chaos"
    "cli python")
string(REPLACE " " ";" TAKT_FOLDERS "${TAKT_FOLDER_ROWS}")

# The folders that only the `takt` program needs, and those that only the Python package needs.
set(TAKT_PROGRAM_FOLDERS proto node launch chaos cli)
set(TAKT_PYTHON_FOLDERS embed python)

# Puts the current folder on the include path of takt_<name>, and turns on the warnings.
#
# The source root is on no include path. Each library exports a directory that holds a link to its
# own folder alone, so a file can include only the folders that its target links to.
function(takt_export_folder name scope)
  set(exported "${PROJECT_BINARY_DIR}/include/${name}")
  file(MAKE_DIRECTORY "${exported}")
  file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}" "${exported}/${name}" SYMBOLIC)
  target_include_directories(takt_${name} ${scope} "${exported}")
  target_compile_options(takt_${name} PRIVATE ${TAKT_WARNINGS})
endfunction()

# Makes the current folder, with its subfolders, the library takt_<name>.
#
# A unity build compiles each directory as one unit. With ONE_UNIT, the subfolders join that unit, so
# that the compiler can inline the calls between them.
function(takt_folder name)
  cmake_parse_arguments(PARSE_ARGV 1 folder ONE_UNIT "" "")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(takt_${name} STATIC ${sources})
  takt_export_folder(${name} PUBLIC)

  if(TAKT_UNITY)
    set_target_properties(takt_${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    foreach(source IN LISTS sources)
      cmake_path(GET source PARENT_PATH directory)
      cmake_path(GET directory FILENAME group)
      if(folder_ONE_UNIT)
        set(group ${name})
      endif()
      set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${group})
    endforeach()
  endif()
endfunction()

# Sets `result` to every library that `target` links to, directly or through another library.
function(takt_linked_libraries target result)
  set(found "")
  set(pending ${target})
  while(pending)
    list(POP_FRONT pending next)
    if(NOT TARGET "${next}")
      continue()
    endif()
    foreach(property LINK_LIBRARIES INTERFACE_LINK_LIBRARIES)
      get_property(libraries TARGET ${next} PROPERTY ${property})
      list(TRANSFORM libraries REPLACE "^\\$<LINK_ONLY:(.*)>$" "\\1")
      foreach(library IN LISTS libraries)
        if(NOT library IN_LIST found)
          list(APPEND found "${library}")
          list(APPEND pending "${library}")
        endif()
      endforeach()
    endforeach()
  endwhile()
  set(${result} "${found}" PARENT_SCOPE)
endfunction()

# Stops the build if a folder links to one that is not in a lower row. Call it after all of them.
function(takt_check_folder_order)
  set(not_below ${TAKT_FOLDERS})
  foreach(row IN LISTS TAKT_FOLDER_ROWS)
    string(REPLACE " " ";" folders "${row}")
    foreach(folder IN LISTS folders)
      takt_linked_libraries(takt_${folder} libraries)
      foreach(library IN LISTS libraries)
        string(REGEX REPLACE "^takt_" "" other "${library}")
        if(library MATCHES "^takt_" AND other IN_LIST not_below)
          message(FATAL_ERROR "${folder}/ links to ${other}/, which is not in a lower row. "
                              "The rows are in cmake/folders.cmake.")
        endif()
      endforeach()
    endforeach()
    list(REMOVE_ITEM not_below ${folders})
  endforeach()
endfunction()

# Stops the build if `folder` links, even indirectly, to a library whose name matches `pattern`.
function(takt_forbid_libraries folder pattern)
  takt_linked_libraries(takt_${folder} libraries)
  foreach(library IN LISTS libraries)
    cmake_path(GET library FILENAME name)
    string(TOLOWER "${name}" name)
    if(name MATCHES "${pattern}")
      message(FATAL_ERROR "${folder}/ must not link to ${library}.")
    endif()
  endforeach()
endfunction()
