# Not VTK's Qt module: Debian builds that for Qt 5.
find_package(VTK 9 REQUIRED COMPONENTS
    CommonCore CommonDataModel FiltersCore IOXML RenderingCore RenderingOpenGL2 RenderingVolume RenderingVolumeOpenGL2
)

find_package(OpenEXR REQUIRED)

# OpenVDB's header takes longer than the rest of its folder, so it is not recompiled with it.
set_source_files_properties(export/VdbExport.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_library(brisance_render STATIC)
brisance_add_sources(brisance_render)
# Qt's lower-case keywords collide with TBB's names.
target_compile_definitions(brisance_render PUBLIC QT_NO_KEYWORDS)
target_link_libraries(brisance_render
    PUBLIC brisance_core Qt6::Gui
    PRIVATE brisance_openvdb OpenEXR::OpenEXR PkgConfig::TinyGltf ${VTK_LIBRARIES}
)
vtk_module_autoinit(TARGETS brisance_render MODULES ${VTK_LIBRARIES})
