find_package(CLI11 REQUIRED)

add_executable(brisance)
brisance_add_sources(brisance UNIT app)
set_target_properties(brisance PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_definitions(brisance PRIVATE BRISANCE_VERSION="${PROJECT_VERSION}")
target_link_libraries(brisance PRIVATE brisance_ui CLI11::CLI11)
