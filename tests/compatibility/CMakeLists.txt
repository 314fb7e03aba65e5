find_package(Python3 REQUIRED COMPONENTS Interpreter)
find_package(hwy REQUIRED)
find_package(VTK 9 REQUIRED COMPONENTS IOXML RenderingCore)

# A use of every released name, by its released path. To compile and link it is the test.
get_target_property(released_headers brisance_core INTERFACE_INCLUDE_DIRECTORIES)
get_property(headers GLOBAL PROPERTY BRISANCE_SOURCES)
list(FILTER headers INCLUDE REGEX "\\.h$")
add_custom_command(OUTPUT ReleasedNames.cpp
    COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/probes.py ReleasedNames.cpp ${released_headers}
        ${PROJECT_SOURCE_DIR}
    DEPENDS probes.py released-names.txt ${headers}
        ${PROJECT_SOURCE_DIR}/app/released/aliases.inc ${PROJECT_SOURCE_DIR}/app/released/headers.txt
    VERBATIM
)
add_library(brisance_released_names OBJECT ${CMAKE_CURRENT_BINARY_DIR}/ReleasedNames.cpp)
set_target_properties(brisance_released_names PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
target_compile_options(brisance_released_names PRIVATE -O0 -Wno-invalid-offsetof -Wno-missing-field-initializers)
target_link_libraries(brisance_released_names PRIVATE
    brisance_ui assimp::assimp hwy::hwy PkgConfig::Bullet VTK::RenderingCore)
