find_package(CLI11 REQUIRED)

add_subdirectory(released)

add_executable(brisance)
brisance_add_sources(brisance . UNIT app)
add_dependencies(brisance brisance-mesh-reader)
set_target_properties(brisance PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_options(brisance PRIVATE ${cold_code})
target_compile_definitions(brisance PRIVATE BRISANCE_VERSION="${PROJECT_VERSION}")
target_link_libraries(brisance PRIVATE brisance_internal_ui CLI11::CLI11)
