find_package(Qt6 REQUIRED COMPONENTS Test)
find_package(OpenEXR REQUIRED)
find_package(VTK 9 REQUIRED COMPONENTS IOXML)

add_subdirectory(support)
add_subdirectory(bench)

# One program holds every test class, and CTest runs each class on its own.
add_executable(brisance_tests main.cpp)
set_target_properties(brisance_tests PROPERTIES AUTOMOC ON)
# The time goes in the product, not in the tests, and this shortens their build by a third.
target_compile_options(brisance_tests PRIVATE -O1 -Wno-missing-field-initializers)
brisance_add_sources(brisance_tests flow solids particles simulation UNIT physics)
brisance_add_sources(brisance_tests scene geometry cache export app UNIT files)
brisance_add_sources(brisance_tests render ui UNIT pictures)
target_link_libraries(brisance_tests PRIVATE brisance_test_support brisance_ui OpenEXR::OpenEXR Qt6::Test VTK::IOXML)
add_dependencies(brisance_tests brisance)

file(GLOB_RECURSE classes CONFIGURE_DEPENDS *Test.cpp)
foreach(source IN LISTS classes)
    cmake_path(GET source STEM class)
    add_test(NAME ${class} COMMAND brisance_tests ${class})
    set_tests_properties(${class} PROPERTIES TIMEOUT 900)
    # Tests run side by side, but windows would take each other's focus.
    if(source MATCHES "/tests/ui/")
        set_tests_properties(${class} PROPERTIES RESOURCE_LOCK display)
    endif()
endforeach()
