find_package(CLI11 REQUIRED)

takt_folder(cli)
target_link_libraries(takt_cli PUBLIC takt_chaos PRIVATE CLI11::CLI11)
target_compile_definitions(takt_cli PRIVATE TAKT_VERSION="${PROJECT_VERSION}")
# Optimising CLI11 takes longer than any other file, and it runs once.
target_compile_options(takt_cli PRIVATE -O0)

# The linker keeps the first copy of each inline function, so the best optimised folders go first.
add_executable(takt)
foreach(folder shop agents engine coordinator planning formats report sim study chaos launch node
               proto cli)
  target_sources(takt PRIVATE $<TARGET_OBJECTS:takt_${folder}>)
endforeach()
target_link_libraries(takt PRIVATE takt_chaos)
set_target_properties(takt PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
