find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

# By default nanobind optimises for size, which slows every call of a Python rule.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
nanobind_add_module(takt_python NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
set_target_properties(takt_python PROPERTIES OUTPUT_NAME _core UNITY_BUILD ${TAKT_UNITY})
set_target_properties(nanobind-static PROPERTIES EXPORT_COMPILE_COMMANDS OFF
                                                 COMPILE_WARNING_AS_ERROR OFF)
takt_export_folder(python PRIVATE)
target_compile_definitions(takt_python PRIVATE TAKT_VERSION="${PROJECT_VERSION}")

# The linker keeps the first copy of each inline function, so the best optimised folders go first.
foreach(folder shop agents engine coordinator)
  target_sources(takt_python PRIVATE $<TARGET_OBJECTS:takt_${folder}>)
endforeach()
target_link_libraries(takt_python PRIVATE takt_embed takt_study)

install(TARGETS takt_python LIBRARY DESTINATION takt)
