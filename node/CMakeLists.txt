find_package(Boost 1.81 REQUIRED CONFIG)
find_package(SQLite3 REQUIRED)
find_package(Threads REQUIRED)
find_library(ZMQ_LIBRARY zmq REQUIRED)

takt_folder(node)
target_link_libraries(takt_node PUBLIC takt_coordinator takt_proto takt_report
                                PRIVATE Boost::headers SQLite::SQLite3 Threads::Threads ${ZMQ_LIBRARY})

# Protobuf's and Asio's headers take longer to compile than the files that use them, so each is read
# once. Time here goes to system calls, which no optimisation shortens.
file(GLOB wire_sources CONFIGURE_DEPENDS wire/*.cpp)
set_source_files_properties(codec.cpp lockstep_agent.cpp ${wire_sources} PROPERTIES UNITY_GROUP wire)
set_source_files_properties(event_loop.cpp socket.cpp live/dialer.cpp live/listener.cpp
                            PROPERTIES UNITY_GROUP sockets)
set_target_properties(takt_node PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
target_compile_options(takt_node PRIVATE $<$<CONFIG:Release>:-O1>)
