find_package(SQLite3 REQUIRED)

add_executable(takt_handover main.cpp agents.cpp bare.cpp)
target_link_libraries(takt_handover PRIVATE takt_sim SQLite::SQLite3 ${ZMQ_LIBRARY})
target_compile_options(takt_handover PRIVATE ${TAKT_WARNINGS} -O1)
set_target_properties(takt_handover PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}"
                      UNITY_BUILD ${TAKT_UNITY} EXCLUDE_FROM_ALL $<NOT:$<BOOL:${TAKT_TESTS}>>)
