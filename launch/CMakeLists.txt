takt_folder(launch ONE_UNIT)
target_link_libraries(takt_launch PUBLIC takt_node takt_sim)
# Its time goes to the code that it calls, so -O1 is enough, and shortens the build.
target_compile_options(takt_launch PRIVATE $<$<CONFIG:Release>:-O1>)
