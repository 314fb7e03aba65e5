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

# The rest is for scripts/test-releases, which puts each release's own tests in this folder.
set(releases ${PROJECT_BINARY_DIR}/releases)

# Makes a target of the files and folders of a release's tests. UNIT is as for brisance_add_sources.
function(add_release_sources target release)
    cmake_parse_arguments(PARSE_ARGV 2 given "" UNIT "")
    list(TRANSFORM given_UNPARSED_ARGUMENTS PREPEND ${releases}/${release}/tests/ OUTPUT_VARIABLE paths)
    brisance_add_sources(${target} ${paths} UNIT ${given_UNIT})
endfunction()

# What a release's programs share: its test support, and how they are compiled.
function(add_release_support release)
    set(support brisance_${release}_support)
    add_library(${support} STATIC EXCLUDE_FROM_ALL)
    add_release_sources(${support} ${release} support)
    set_source_files_properties(${releases}/${release}/tests/support/VdbReader.cpp
        PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
    set_target_properties(${support} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
    # At -O0 the linker would take the tests' slow copies of Eigen's functions for the product too.
    target_compile_options(${support} PUBLIC -O1 ${cold_code} -w)
    target_compile_definitions(${support} PRIVATE
        BRISANCE_SOURCE_DIR="${releases}/${release}" BRISANCE_PROGRAM="${PROJECT_BINARY_DIR}/brisance")
    target_include_directories(${support} PUBLIC ${releases}/${release})
    target_link_libraries(${support} PUBLIC brisance_core PRIVATE brisance_openvdb)
    add_custom_target(brisance_${release}_tests DEPENDS brisance)
endfunction()

function(add_release_program release kind main)
    set(program brisance_${release}_${kind}_tests)
    add_executable(${program} EXCLUDE_FROM_ALL ${releases}/${release}/tests/${main})
    add_release_sources(${program} ${release} ${ARGN})
    set_target_properties(${program} PROPERTIES
        AUTOMOC ON EXPORT_COMPILE_COMMANDS OFF RUNTIME_OUTPUT_DIRECTORY ${releases}/${release}/bin)
    # Its own tests/ must come before today's.
    target_include_directories(${program} PRIVATE ${releases}/${release})
    target_link_libraries(${program} PRIVATE
        brisance_${release}_support brisance_ui assimp::assimp OpenEXR::OpenEXR Qt6::Test VTK::IOXML)
    add_dependencies(brisance_${release}_tests ${program})
endfunction()

# The units are those that each release compiled.
file(GLOB present CONFIGURE_DEPENDS ${releases}/*/tests/main.cpp)
if(${releases}/0.1/tests/main.cpp IN_LIST present)
    add_release_support(0.1)
    add_release_program(0.1 all main.cpp flow solids particles simulation UNIT physics)
    add_release_sources(brisance_0.1_all_tests 0.1 scene geometry cache export app UNIT files)
    add_release_sources(brisance_0.1_all_tests 0.1 render ui UNIT pictures)
endif()
if(${releases}/0.2/tests/main.cpp IN_LIST present)
    add_release_support(0.2)
    add_release_program(0.2 physics main.cpp flow solids particles simulation refine effects)
    add_release_program(0.2 render main.cpp render)
    add_release_program(0.2 file main.cpp scene geometry cache export app compatibility)
    add_release_program(0.2 window windowMain.cpp ui)
endif()
