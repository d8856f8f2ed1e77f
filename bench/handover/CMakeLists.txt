find_package(SQLite3 REQUIRED)

add_executable(takt_handover main.cpp agents.cpp bare.cpp)
add_executable(takt_poll poll.cpp)
add_executable(takt_commit commit.cpp)
foreach(program takt_handover takt_poll takt_commit)
  target_link_libraries(${program} PRIVATE takt_launch SQLite::SQLite3 ${ZMQ_LIBRARY})
  target_compile_options(${program} PRIVATE ${TAKT_WARNINGS} -O1)
  set_target_properties(${program} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}"
                        UNITY_BUILD ${TAKT_UNITY} EXCLUDE_FROM_ALL $<NOT:$<BOOL:${TAKT_TESTS}>>)
endforeach()
