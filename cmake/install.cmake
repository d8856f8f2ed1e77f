# What `cmake --install` copies. The libraries and headers are no interface, so they stay behind.
include(GNUInstallDirs)

install(TARGETS takt)
install(DIRECTORY examples DESTINATION "${CMAKE_INSTALL_DATADIR}/takt" PATTERN __pycache__ EXCLUDE)
install(DIRECTORY proto DESTINATION "${CMAKE_INSTALL_DATADIR}/takt" FILES_MATCHING PATTERN *.proto)
file(GLOB bridge CONFIGURE_DEPENDS deploy/opcua_*.py)
file(GLOB openapi CONFIGURE_DEPENDS node/http/pages/*openapi.json)
install(FILES deploy/alerts.yml ${bridge} deploy/takt_station.st ${openapi}
        DESTINATION "${CMAKE_INSTALL_DATADIR}/takt")
install(DIRECTORY schema DESTINATION "${CMAKE_INSTALL_DATADIR}/takt")
install(FILES deploy/takt@.service DESTINATION lib/systemd/system)
install(FILES deploy/takt.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES deploy/takt.bash RENAME takt
        DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
install(DIRECTORY docs TYPE DOC)
install(FILES README.md CONTRIBUTING.md LICENSE TYPE DOC)

# The same files as a Debian package, for `cpack`.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Takt maintainers")
set(CPACK_PACKAGE_DESCRIPTION
    "Takt decides which order enters the floor, which machine gets each job\nand which job goes next, so that orders finish on their due dates.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION misc)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS tzdata)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "systemd, python3-venv")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA "${PROJECT_SOURCE_DIR}/deploy/postinst")
include(CPack)
