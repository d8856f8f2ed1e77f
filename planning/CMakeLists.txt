takt_folder(planning ONE_UNIT)
target_link_libraries(takt_planning PUBLIC takt_agents)
# The searches are tight loops, and -O3 makes tabu search a few percent faster.
target_compile_options(takt_planning PRIVATE $<$<CONFIG:Release>:-O3>)
