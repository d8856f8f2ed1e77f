# Debian's build of Boost.URL saves compiling its sources. Linked statically, it adds no package to
# install at a plant.
set(Boost_USE_STATIC_LIBS ON)
find_package(Boost 1.81 REQUIRED CONFIG COMPONENTS url)
find_package(OpenSSL 3.0 REQUIRED)
find_package(PostgreSQL REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(ZLIB REQUIRED)
find_library(ZMQ_LIBRARY zmq REQUIRED)
find_library(MODBUS_LIBRARY modbus REQUIRED)
find_library(MOSQUITTO_LIBRARY mosquitto REQUIRED)
find_library(SYSTEMD_LIBRARY systemd REQUIRED)
find_library(ZIP_LIBRARY zip REQUIRED)

takt_folder(node)
target_link_libraries(takt_node PUBLIC takt_coordinator takt_proto takt_report
                                PRIVATE Boost::headers Boost::url SQLite::SQLite3 Threads::Threads
                                        ${ZMQ_LIBRARY} ${MODBUS_LIBRARY} ${MOSQUITTO_LIBRARY}
                                        ${SYSTEMD_LIBRARY} ${ZIP_LIBRARY} OpenSSL::SSL PostgreSQL::PostgreSQL
                                        ZLIB::ZLIB)

file(GLOB embedded CONFIGURE_DEPENDS http/pages/* "${PROJECT_SOURCE_DIR}/deploy/opcua_*.py")
foreach(name install.sh takt@.service)
  list(APPEND embedded "${PROJECT_SOURCE_DIR}/deploy/${name}")
endforeach()
# The dashboard writes dates and draws its time axis with the report's code.
foreach(name clock.js numbers.js spans.js)
  list(APPEND embedded "${PROJECT_SOURCE_DIR}/report/page/${name}")
endforeach()
add_custom_command(
  OUTPUT embedded_files.inc
  COMMAND "${CMAKE_COMMAND}" "-DFILES=${embedded}" -DOUTPUT=embedded_files.inc
          -P "${PROJECT_SOURCE_DIR}/cmake/embed_files.cmake"
  DEPENDS "${PROJECT_SOURCE_DIR}/cmake/embed_files.cmake" ${embedded}
  COMMENT "Embedding the live pages and deployment files"
  VERBATIM)
target_sources(takt_node PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/embedded_files.inc")
target_include_directories(takt_node SYSTEM PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")

# Small subfolders join a larger one, because each unit must first compile the agents' messages.
foreach(group "api;station" "controllers;mtconnect" "transport;system;backup")
  list(GET group 0 name)
  list(TRANSFORM group APPEND /*.cpp)
  file(GLOB group_sources CONFIGURE_DEPENDS ${group})
  set_source_files_properties(${group_sources} PROPERTIES UNITY_GROUP ${name})
endforeach()

# Protobuf's and Asio's headers take longer to compile than the files that use them, so those files
# are compiled in groups. This code spends its time in system calls, so -O1 is enough.
file(GLOB wire_sources CONFIGURE_DEPENDS wire/*.cpp)
set_source_files_properties(lockstep_agent.cpp ${wire_sources} PROPERTIES UNITY_GROUP wire)
set_source_files_properties(system/event_loop.cpp system/service.cpp
                            transport/socket.cpp transport/dialer.cpp
                            transport/listener.cpp transport/listen_address.cpp http/client.cpp
                            http/server.cpp http/byte_stream.cpp PROPERTIES UNITY_GROUP sockets)
set_target_properties(takt_node PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
target_compile_options(takt_node PRIVATE $<$<CONFIG:Release>:-O1>)
