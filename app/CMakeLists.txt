find_package(CLI11 REQUIRED)

# What other programs link: see api/Brisance.h.
add_library(brisance_api INTERFACE)
target_link_libraries(brisance_api INTERFACE brisance_internal_render)
target_compile_features(brisance_api INTERFACE cxx_std_20)
target_link_options(brisance_api INTERFACE LINKER:-rpath,${CMAKE_BUILD_RPATH})
add_dependencies(brisance_api brisance-mesh-reader)

add_subdirectory(released)

add_executable(brisance)
brisance_add_sources(brisance . UNIT app)
add_dependencies(brisance brisance-mesh-reader)
set_target_properties(brisance PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_options(brisance PRIVATE ${cold_code})
target_compile_definitions(brisance PRIVATE BRISANCE_VERSION="${PROJECT_VERSION}")
target_link_libraries(brisance PRIVATE brisance_internal_ui CLI11::CLI11)
