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
set_source_files_properties(volume/March.cpp images/OcioView.cpp contents/ShockSurface.cpp
    PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_source_files_properties(volume/March.cpp PROPERTIES COMPILE_DEFINITIONS HWY_DISABLED_TARGETS=HWY_SSSE3)

# OpenVDB's header takes longer than the rest of its folder, so it is not recompiled with it.
set_source_files_properties(export/VdbExport.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_library(brisance_internal_render STATIC)
brisance_add_sources(brisance_internal_render optics camera contents images UNIT contents)
brisance_add_sources(brisance_internal_render raytracer/air raytracer/lights raytracer/surfaces UNIT world)
target_precompile_headers(brisance_internal_render PRIVATE ${common_headers} <QImage>)
brisance_add_sources(brisance_internal_render .)
# Qt's lower-case keywords collide with TBB's names.
target_compile_definitions(brisance_internal_render PUBLIC QT_NO_KEYWORDS)
target_link_libraries(brisance_internal_render
    PUBLIC brisance_internal_core Qt6::Gui
    PRIVATE brisance_openvdb embree hwy::hwy OpenEXR::OpenEXR PkgConfig::TinyGltf ${CMAKE_DL_LIBS} ${OCIO_LIBRARY}
        ${VTK_LIBRARIES}
)
target_link_libraries(brisance_internal_render PRIVATE brisance_add_on)
add_dependencies(brisance_internal_render brisance_oiio)
vtk_module_autoinit(TARGETS brisance_internal_render MODULES ${VTK_LIBRARIES})
