add_library(brisance_ui STATIC)
brisance_add_sources(brisance_ui)
set_target_properties(brisance_ui PROPERTIES AUTOMOC ON)
target_link_libraries(brisance_ui PUBLIC brisance_render Qt6::Widgets Qt6::OpenGLWidgets)

set(patterns icons/*.svg presets/*.brisance *.qss)
list(TRANSFORM patterns PREPEND ${PROJECT_SOURCE_DIR}/resources/)
file(GLOB resources CONFIGURE_DEPENDS ${patterns})
qt_add_resources(brisance_ui look PREFIX / BASE ${PROJECT_SOURCE_DIR}/resources FILES ${resources})
