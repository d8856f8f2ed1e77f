# Writes OUTPUT, the rows of a C++ table of the text FILES, each under its own name.
cmake_minimum_required(VERSION 3.25)

set(rows "")
foreach(path IN LISTS FILES)
  cmake_path(GET path FILENAME name)
  file(READ "${path}" text)
  string(APPEND rows "{\"${name}\", R\"embedded(${text})embedded\"},\n")
endforeach()
file(WRITE "${OUTPUT}" "${rows}")
