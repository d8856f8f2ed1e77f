# `pip install` cannot install the C++ libraries that the Python package needs. So this names all
# that are missing at once, with the command that installs them.

find_package(Python 3.10 COMPONENTS Interpreter Development.Module)
set(missing "")
if(NOT Python_Development.Module_FOUND)
  list(APPEND missing python3-dev)
endif()
foreach(entry libboost1.81-dev=boost/json.hpp libcctz-dev=cctz/time_zone.h libexpat1-dev=expat.h
              libfmt-dev=fmt/core.h libicu-dev=unicode/utf8.h libyaml-cpp-dev=yaml-cpp/yaml.h
              libzip-dev=zip.h nlohmann-json3-dev=nlohmann/json.hpp zlib1g-dev=zlib.h
              libunistring-dev=unicase.h)
  string(REPLACE "=" ";" entry "${entry}")
  list(POP_FRONT entry package header)
  unset(directory)
  find_path(directory "${header}" NO_CACHE)
  if(NOT directory)
    list(APPEND missing ${package})
  endif()
endforeach()
if(missing)
  list(JOIN missing " " missing)
  message(FATAL_ERROR "Takt's Python package needs development packages that are missing. "
                      "On Debian 12, install them with:\n  sudo apt-get install ${missing}\n")
endif()
