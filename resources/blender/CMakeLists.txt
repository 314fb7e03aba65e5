set(name io_import_brisance)
set(package ${CMAKE_CURRENT_SOURCE_DIR}/add_on)
file(GLOB modules CONFIGURE_DEPENDS ${package}/*.py)
set(manifest ${package}/blender_manifest.toml)

# One archive is both an add-on for Blender 3.4 and an extension for 4.2 and later. Every export carries it.
set(archive ${CMAKE_CURRENT_BINARY_DIR}/${name}.zip)
add_custom_command(OUTPUT ${archive} DEPENDS ${modules} ${manifest}
    COMMAND ${CMAKE_COMMAND} -E rm -rf ${name}
    COMMAND ${CMAKE_COMMAND} -E make_directory ${name}
    COMMAND ${CMAKE_COMMAND} -E copy ${modules} ${manifest} ${name}
    COMMAND ${CMAKE_COMMAND} -E tar cf ${archive} --format=zip --mtime=2000-01-01 ${name}
)

add_library(brisance_add_on OBJECT)
qt_add_resources(brisance_add_on blender PREFIX /blender BASE ${CMAKE_CURRENT_BINARY_DIR} FILES ${archive})
target_link_libraries(brisance_add_on PRIVATE Qt6::Core)

# The same as one file. A copy is kept in this folder, where scripts install it from; BlenderTest compares the two.
find_program(PYTHON python3 REQUIRED)
set(script ${CMAKE_CURRENT_BINARY_DIR}/${name}.py)
add_custom_command(OUTPUT ${script} DEPENDS join.py ${modules}
    COMMAND ${PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/join.py ${script}
)
add_custom_target(brisance_add_on_file DEPENDS ${script})
add_dependencies(brisance_add_on brisance_add_on_file)

install(FILES ${script} ${archive} DESTINATION ${data}/brisance/blender)
