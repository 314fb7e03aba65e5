cmake_minimum_required(VERSION 3.22)
# VTK's package files need C.
project(Brisance VERSION 0.2.0 LANGUAGES C CXX)

option(BRISANCE_TESTS "Build the tests and benchmarks" ON)
option(BRISANCE_WERROR "Treat compiler warnings as errors" OFF)
option(BRISANCE_UNITY "Compile each folder as one unit" ON)
option(BRISANCE_TUNE_BUILD "With GCC, precompile headers and use the options that shorten a build" ON)

set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# moc needs no library built, and scripts/lint needs only moc.
set(CMAKE_AUTOGEN_ORIGIN_DEPENDS OFF)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    # Without this sloppiness, ccache keeps nothing that uses a precompiled header. Its depend mode saves
    # preprocessing every unit twice.
    set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_DEPEND=1 CCACHE_SLOPPINESS=pch_defines,time_macros ${CCACHE})
endif()

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND BRISANCE_TUNE_BUILD)
    # GCC spends a sixth of its time here collecting garbage, unless it may first fill half of a job's memory.
    cmake_host_system_information(RESULT megabytes QUERY TOTAL_PHYSICAL_MEMORY)
    cmake_host_system_information(RESULT jobs QUERY NUMBER_OF_LOGICAL_CORES)
    math(EXPR heap_kilobytes "${megabytes} * 1024 / ${jobs} / 2")
    # No unit needs more.
    if(heap_kilobytes GREATER 2000000)
        set(heap_kilobytes 2000000)
    endif()
    add_compile_options(--param=ggc-min-heapsize=${heap_kilobytes} -fpch-preprocess)
    # For code in which no time is spent, and which then compiles a third sooner.
    set(cold_code -O1 -fno-early-inlining)
else()
    set(CMAKE_DISABLE_PRECOMPILE_HEADERS ON)
endif()

# No -march=native: farm nodes differ. Highway picks the vector target at run time.
add_compile_options(-Wall -Wextra -Wshadow -fno-math-errno $<$<BOOL:${BRISANCE_WERROR}>:-Werror>)
add_link_options(LINKER:--as-needed)
# An edit to the core links every program again. GNU's linker takes two seconds for each, and mold a tenth of that.
include(CheckLinkerFlag)
check_linker_flag(CXX -fuse-ld=mold HAS_MOLD)
add_link_options($<$<BOOL:${HAS_MOLD}>:-fuse-ld=mold>)
# Where programs find the modules that they load at run time. The older kind of tag works under a sanitizer too.
set(CMAKE_BUILD_RPATH ${PROJECT_BINARY_DIR}/modules)
set(CMAKE_INSTALL_RPATH $ORIGIN/../lib/brisance)
add_link_options(LINKER:--disable-new-dtags)

# Adds to a target the files named, and the sources under the folders named, but for those that a target already
# has. Each folder compiles as one unit: parsing Eigen, Qt and VTK once a folder, not once a file, about halves a
# clean build and the linting. With UNIT, they all compile as the one unit of that name.
function(brisance_add_sources target)
    cmake_parse_arguments(PARSE_ARGV 1 given "" UNIT "")
    set(sources)
    foreach(path IN LISTS given_UNPARSED_ARGUMENTS)
        cmake_path(ABSOLUTE_PATH path NORMALIZE)
        if(IS_DIRECTORY ${path})
            file(GLOB_RECURSE path CONFIGURE_DEPENDS ${path}/*.cpp ${path}/*.h)
        endif()
        list(APPEND sources ${path})
    endforeach()
    list(TRANSFORM sources REPLACE // /)
    get_property(taken GLOBAL PROPERTY BRISANCE_SOURCES)
    list(REMOVE_ITEM sources ${taken} "")
    set_property(GLOBAL APPEND PROPERTY BRISANCE_SOURCES ${sources})

    target_sources(${target} PRIVATE ${sources})
    set_target_properties(${target} PROPERTIES UNITY_BUILD ${BRISANCE_UNITY} UNITY_BUILD_MODE GROUP)
    foreach(source IN LISTS sources)
        cmake_path(GET source PARENT_PATH folder)
        cmake_path(GET folder FILENAME group)
        if(given_UNIT)
            set(group ${given_UNIT})
        endif()
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endforeach()
endfunction()

# The libraries' headers that nearly every unit reads. None of ours is precompiled, so no edit rebuilds them.
set(common_headers
    <Eigen/Core> <Eigen/Geometry> <algorithm> <filesystem> <functional> <map> <memory> <numeric> <optional> <set>
    <span> <stop_token> <unordered_map> <variant> <tbb/parallel_for.h> <tbb/parallel_for_each.h>
)

find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets OpenGLWidgets)

# moc spends nearly all its time on the headers that a file includes, and needs none of them. So it is not told
# where they are, and a class's signals and slots must not depend on their macros.
get_target_property(moc Qt6::moc LOCATION)
configure_file(scripts/moc-alone.in moc-alone @ONLY)
function(brisance_use_moc target)
    set_target_properties(${target} PROPERTIES AUTOMOC ON AUTOMOC_EXECUTABLE ${PROJECT_BINARY_DIR}/moc-alone)
endfunction()

add_subdirectory(core)
add_subdirectory(render)
add_subdirectory(ui)
add_subdirectory(app)
add_subdirectory(resources)
if(BRISANCE_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
