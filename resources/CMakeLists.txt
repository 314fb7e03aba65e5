# What is installed, and the Debian package made of it.
include(GNUInstallDirs)
set(data ${CMAKE_INSTALL_DATADIR})

install(TARGETS brisance)
# Where meshReaderPath() looks, whatever the system's own name for libexec.
install(TARGETS brisance-mesh-reader DESTINATION libexec/brisance)
install(FILES desktop/brisance.desktop DESTINATION ${data}/applications)
install(FILES desktop/brisance.svg DESTINATION ${data}/icons/hicolor/scalable/apps)
install(FILES desktop/brisance.xml DESTINATION ${data}/mime/packages)
add_subdirectory(blender)
install(DIRECTORY ../examples DESTINATION ${data}/brisance REGEX "\\.(cache|wedge)$|-(export|render)$" EXCLUDE)
install(DIRECTORY ../docs DESTINATION ${data}/doc/brisance)
install(FILES ../README.md DESTINATION ${data}/doc/brisance OPTIONAL)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME brisance)
set(CPACK_PACKAGE_CONTACT "The Brisance developers <brisance@localhost>" CACHE STRING "The package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "explosion simulator for effects artists")
set(CPACK_PACKAGE_DESCRIPTION "Stage an explosion, simulate it as compressible flow, and export it as
OpenVDB, PLY, glTF and USD. An add-on for Blender is included.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
# The libraries that are linked are found by dpkg-shlibdeps. These are loaded at run time.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "qt6-qpa-plugins, libqt6svg6, libgl1-mesa-dri, fonts-dejavu-core")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "ffmpeg, hicolor-icon-theme, shared-mime-info")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "blender, slurm-client")
include(CPack)
