# The targets that other programs link. They add to today's libraries what is kept only for releases 0.1 and 0.2.
include(ReleasedHeaders.cmake)
write_released_headers(${CMAKE_CURRENT_BINARY_DIR}/include)

add_library(brisance_released STATIC)
brisance_add_sources(brisance_released .)
target_include_directories(brisance_released PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/include)
target_link_libraries(brisance_released PRIVATE brisance_internal_render)

add_library(brisance_core INTERFACE)
target_include_directories(brisance_core INTERFACE ${CMAKE_CURRENT_BINARY_DIR}/include)
# Release 0.1 had the writers of render/export in its core.
target_link_libraries(brisance_core INTERFACE brisance_internal_core
    $<LINK_ONLY:brisance_released> $<LINK_ONLY:brisance_internal_assimp> $<LINK_ONLY:brisance_internal_render>)
add_dependencies(brisance_core brisance-mesh-reader)

add_library(brisance_render INTERFACE)
target_link_libraries(brisance_render INTERFACE brisance_core brisance_internal_render)

add_library(brisance_ui INTERFACE)
target_link_libraries(brisance_ui INTERFACE brisance_render brisance_internal_ui)
