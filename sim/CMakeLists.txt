find_package(Boost 1.81 REQUIRED CONFIG)

takt_folder(sim)
target_link_libraries(takt_sim PUBLIC takt_node PRIVATE Boost::headers)
