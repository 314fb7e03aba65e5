find_package(hwy REQUIRED)

add_executable(brisance_measure)
brisance_add_sources(brisance_measure .)
set_source_files_properties(MachineLimits.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(brisance_measure PRIVATE brisance_test_support brisance_internal_ui hwy::hwy Qt6::Test)
