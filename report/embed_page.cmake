# Joins the files of the folder PAGE into one HTML text, and writes it to OUTPUT as two C++
# constants: the text before the run's data, and the text after it.
cmake_minimum_required(VERSION 3.25)

# Appends a JavaScript module to `script`, after those that it imports. The modules end up in one
# scope, so imports are plain `import { a, b } from "./file.js";` and top-level names are unique.
function(append_module name)
  if(name IN_LIST appended)
    return()
  endif()
  list(APPEND appended ${name})
  file(READ "${PAGE}/${name}" text)
  set(import "import {[^}]*} from \"\\./([a-z_]+\\.js)\"")
  string(REGEX MATCHALL "${import}" imports "${text}")
  list(TRANSFORM imports REPLACE "${import}" "\\1")
  foreach(imported IN LISTS imports)
    append_module(${imported})
  endforeach()
  string(REGEX REPLACE "${import};\n" "" text "${text}")
  string(REPLACE "\nexport " "\n" text "\n${text}")
  string(APPEND script "${text}")
  return(PROPAGATE script appended)
endfunction()

# The SHA-256 of `text` in Base64, by which a content security policy admits that script alone.
function(base64_sha256 result text)
  set(digits "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/")
  string(SHA256 hex "${text}")
  set(encoded "")
  foreach(at RANGE 0 63 3) # three hexadecimal digits make two of Base64
    string(SUBSTRING "${hex}00" ${at} 3 bits)
    foreach(shift 6 0)
      math(EXPR value "(0x${bits} >> ${shift}) & 63")
      string(SUBSTRING "${digits}" ${value} 1 digit)
      string(APPEND encoded "${digit}")
    endforeach()
  endforeach()
  string(SUBSTRING "${encoded}" 0 43 encoded)
  set(${result} "${encoded}=" PARENT_SCOPE)
endfunction()

append_module(main.js)
base64_sha256(script_hash "${script}")
file(READ "${PAGE}/report.css" style)
file(READ "${PAGE}/report.html" page)
set(data ")page\";\nconstexpr const char* kPageAfterData = R\"page(")
string(CONFIGURE "${page}" page @ONLY)
file(WRITE "${OUTPUT}" "constexpr const char* kPageBeforeData = R\"page(${page})page\";\n")
