add_library(brisance_test_support STATIC)
brisance_add_sources(brisance_test_support .)
add_dependencies(brisance_test_support brisance-mesh-reader)
set_source_files_properties(VdbReader.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_compile_definitions(brisance_test_support PRIVATE
    BRISANCE_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
    BRISANCE_PROGRAM="${PROJECT_BINARY_DIR}/brisance"
)
target_link_libraries(brisance_test_support PUBLIC brisance_internal_core PRIVATE brisance_openvdb)
