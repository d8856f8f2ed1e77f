find_package(Protobuf REQUIRED)

file(GLOB schemas CONFIGURE_DEPENDS takt/v1/*.proto)
add_library(takt_proto STATIC ${schemas})
protobuf_generate(TARGET takt_proto IMPORT_DIRS "${CMAKE_CURRENT_SOURCE_DIR}")
target_include_directories(takt_proto SYSTEM PUBLIC "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(takt_proto PUBLIC protobuf::libprotobuf-lite)
# Protobuf's headers take longer to compile than the generated code does, so read them once.
set_target_properties(takt_proto PROPERTIES UNITY_BUILD ON EXPORT_COMPILE_COMMANDS OFF)
target_compile_options(takt_proto PRIVATE $<$<CONFIG:Release>:-O1>)
