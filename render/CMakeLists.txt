# Not VTK's Qt module: Debian builds that for Qt 5.
find_package(VTK 9 REQUIRED COMPONENTS
    CommonCore CommonDataModel FiltersCore IOXML RenderingCore RenderingOpenGL2 RenderingVolume RenderingVolumeOpenGL2
)

find_package(OpenEXR REQUIRED)
find_package(embree 3 REQUIRED)
find_package(hwy REQUIRED)
find_library(OCIO_LIBRARY OpenColorIO REQUIRED)

add_subdirectory(images/oiio)
set_source_files_properties(images/oiio/Reader.cpp PROPERTIES HEADER_FILE_ONLY ON)
# Highway compiles the first once for every vector target. The others have heavy headers of their own.
set_source_files_properties(volume/March.cpp images/OcioView.cpp ShockSurface.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_source_files_properties(volume/March.cpp PROPERTIES COMPILE_DEFINITIONS HWY_DISABLED_TARGETS=HWY_SSSE3)

# OpenVDB's header takes longer than the rest of its folder, so it is not recompiled with it.
set_source_files_properties(export/VdbExport.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_library(brisance_render STATIC)
brisance_add_sources(brisance_render)
# Qt's lower-case keywords collide with TBB's names.
target_compile_definitions(brisance_render PUBLIC QT_NO_KEYWORDS)
target_link_libraries(brisance_render
    PUBLIC brisance_core Qt6::Gui
    PRIVATE brisance_openvdb embree hwy::hwy OpenEXR::OpenEXR PkgConfig::TinyGltf ${CMAKE_DL_LIBS} ${OCIO_LIBRARY}
        ${VTK_LIBRARIES}
)
target_link_libraries(brisance_render PRIVATE brisance_add_on)
# Release 0.1 had the writers of export/ in brisance_core, so a program that links only that still gets them.
target_link_libraries(brisance_core INTERFACE $<LINK_ONLY:brisance_render>)
add_dependencies(brisance_render brisance_oiio)
vtk_module_autoinit(TARGETS brisance_render MODULES ${VTK_LIBRARIES})
