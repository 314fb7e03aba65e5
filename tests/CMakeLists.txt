find_package(Qt6 REQUIRED COMPONENTS Test)
find_package(assimp REQUIRED)
find_package(OpenEXR REQUIRED)
find_package(VTK 9 REQUIRED COMPONENTS IOXML)

add_subdirectory(support)
add_subdirectory(bench)

# The classes that scripts/test --quick leaves out.
set(need_other_programs Blender BlenderLook FarAndFast Farm Package PixarUsd PlacedEffects RoundTrip ShotExport)
set(over_three_seconds
    Billows Cells CommandLine Coupling Cutting Desktop DirectedBodies EditedBake Editing Effects Examples Fall Flipbook
    FlipbookAccuracy FlipbookDialog Forces Fracture GrowingDomain Iteration Keying KnownFlows MainJob NoLostWork Notes OneEvent
    OutOfMemory Panels Particles Pictures Refine Refining Release01 Repair Resize Rest Retime RigidBody Robustness SealedWalls
    Settings SlowFlow Survival UntidyMesh ViewportTools
)
list(TRANSFORM need_other_programs APPEND Test)
list(TRANSFORM over_three_seconds APPEND Test)
add_custom_target(quick_tests)

# Makes brisance_KIND_tests of the test classes in some folders. CTest runs each class on its own.
function(brisance_add_tests kind)
    cmake_parse_arguments(PARSE_ARGV 1 given "" MAIN "FOLDERS;LIBRARIES")
    set(program brisance_${kind}_tests)
    add_executable(${program} ${given_MAIN})
    brisance_use_moc(${program})
    target_compile_options(${program} PRIVATE ${cold_code} -Wno-missing-field-initializers)
    target_compile_definitions(${program} PRIVATE QT_NO_KEYWORDS)
    brisance_add_sources(${program} ${given_FOLDERS})
    target_link_libraries(${program} PRIVATE ${given_LIBRARIES} brisance_test_support Qt6::Test)

    list(TRANSFORM given_FOLDERS APPEND /*Test.cpp OUTPUT_VARIABLE patterns)
    file(GLOB classes CONFIGURE_DEPENDS ${patterns})
    foreach(source IN LISTS classes)
        cmake_path(GET source STEM class)
        add_test(NAME ${class} COMMAND ${program} ${class})
        set_tests_properties(${class} PROPERTIES TIMEOUT 900)
        if(NOT class IN_LIST need_other_programs AND NOT class IN_LIST over_three_seconds)
            set_property(TEST ${class} APPEND PROPERTY LABELS quick)
            add_dependencies(quick_tests ${program})
        endif()
        # Tests run side by side, but windows would take each other's focus.
        if(kind STREQUAL window)
            set_tests_properties(${class} PROPERTIES RESOURCE_LOCK display)
            set_property(TEST ${class} APPEND PROPERTY LABELS window)
        endif()
    endforeach()
endfunction()

brisance_add_tests(physics MAIN main.cpp FOLDERS gas solids particles simulation refine effects)
brisance_add_tests(render MAIN main.cpp FOLDERS render settings shot LIBRARIES brisance_internal_render OpenEXR::OpenEXR)
brisance_add_tests(file MAIN main.cpp FOLDERS scene import cache export app
    LIBRARIES brisance_internal_assimp brisance_internal_ui PkgConfig::Draco VTK::IOXML)
brisance_add_tests(window MAIN windowMain.cpp FOLDERS ui LIBRARIES brisance_internal_ui OpenEXR::OpenEXR)
add_subdirectory(compatibility)
brisance_add_tests(released MAIN main.cpp FOLDERS compatibility LIBRARIES brisance_released_names brisance_ui)
add_dependencies(brisance_released_tests brisance)
add_dependencies(brisance_file_tests brisance)
add_dependencies(brisance_render_tests brisance)
add_dependencies(brisance_window_tests brisance)

add_executable(brisance_core_alone linking/CoreAlone.cpp)
target_link_libraries(brisance_core_alone PRIVATE brisance_core)
add_test(NAME CoreAloneTest COMMAND brisance_core_alone shot.brisance shot.cache
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/data/format-1)

add_executable(brisance_offered linking/Offered.cpp)
target_compile_options(brisance_offered PRIVATE ${cold_code})
target_link_libraries(brisance_offered PRIVATE brisance_api)
add_test(NAME OfferedTest
    COMMAND brisance_offered ${CMAKE_CURRENT_SOURCE_DIR}/data/format-1/shot.brisance ${CMAKE_CURRENT_BINARY_DIR}/offered)

add_executable(brisance_worker_first linking/WorkerFirst.cpp)
target_link_libraries(brisance_worker_first PRIVATE brisance_api)
add_test(NAME WorkerFirstTest COMMAND brisance_worker_first ${PROJECT_SOURCE_DIR}/docs/images/window.png)
set_tests_properties(WorkerFirstTest PROPERTIES ENVIRONMENT QT_FATAL_WARNINGS=1)

# See ThreadSanitizer.h.
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=thread")
    target_link_options(brisance_window_tests PRIVATE
        LINKER:--wrap=_ZN11QMetaObject16invokeMethodImplEP7QObjectPN9QtPrivate15QSlotObjectBaseEN2Qt14ConnectionTypeEPv
    )
endif()
