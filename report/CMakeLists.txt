takt_folder(report ONE_UNIT)
target_link_libraries(takt_report PUBLIC takt_agents takt_formats PRIVATE Boost::headers)

file(GLOB page_files CONFIGURE_DEPENDS page/*)
add_custom_command(
  OUTPUT page_text.inc
  COMMAND "${CMAKE_COMMAND}" "-DPAGE=${CMAKE_CURRENT_SOURCE_DIR}/page" -DOUTPUT=page_text.inc
          -P "${CMAKE_CURRENT_SOURCE_DIR}/embed_page.cmake"
  DEPENDS embed_page.cmake ${page_files}
  COMMENT "Embedding the report page"
  VERBATIM)
target_sources(takt_report PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/page_text.inc")
# As a system header, its strings may be longer than the standard's minimum without a warning.
target_include_directories(takt_report SYSTEM PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
