# Debian's OpenImageIO loads some 250 libraries. In a module of its own, only a render that needs it waits for them.
find_library(OIIO_LIBRARY OpenImageIO REQUIRED)
find_library(OIIO_UTIL_LIBRARY OpenImageIO_Util REQUIRED)
find_package(Imath REQUIRED)

add_library(brisance_oiio MODULE Reader.cpp)
target_include_directories(brisance_oiio PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(brisance_oiio PRIVATE ${OIIO_LIBRARY} ${OIIO_UTIL_LIBRARY} Imath::Imath)
set_target_properties(brisance_oiio PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/modules)
install(TARGETS brisance_oiio DESTINATION lib/brisance)
