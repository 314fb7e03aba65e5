# One archive is both an add-on for Blender 3.4 and an extension for 4.2 and later. Every export carries it.
set(name io_import_brisance)
set(script ${CMAKE_CURRENT_SOURCE_DIR}/${name}.py)
set(manifest ${CMAKE_CURRENT_SOURCE_DIR}/blender_manifest.toml)
set(archive ${CMAKE_CURRENT_BINARY_DIR}/${name}.zip)
add_custom_command(OUTPUT ${archive} DEPENDS ${script} ${manifest}
    COMMAND ${CMAKE_COMMAND} -E make_directory ${name}
    COMMAND ${CMAKE_COMMAND} -E copy ${script} ${name}/__init__.py
    COMMAND ${CMAKE_COMMAND} -E copy ${manifest} ${name}
    COMMAND ${CMAKE_COMMAND} -E tar cf ${archive} --format=zip --mtime=2000-01-01 ${name}
)

add_library(brisance_add_on OBJECT)
qt_add_resources(brisance_add_on blender PREFIX /blender BASE ${CMAKE_CURRENT_BINARY_DIR} FILES ${archive})
target_link_libraries(brisance_add_on PRIVATE Qt6::Core)

install(FILES ${script} ${archive} DESTINATION ${data}/brisance/blender)
