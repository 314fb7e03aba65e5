# Not VTK's Qt module: Debian builds that for Qt 5.
find_package(VTK 9 REQUIRED COMPONENTS CommonCore CommonDataModel FiltersSources RenderingCore RenderingOpenGL2)

add_library(brisance_render STATIC)
brisance_add_sources(brisance_render)
target_link_libraries(brisance_render PUBLIC brisance_core PRIVATE ${VTK_LIBRARIES})
vtk_module_autoinit(TARGETS brisance_render MODULES ${VTK_LIBRARIES})
