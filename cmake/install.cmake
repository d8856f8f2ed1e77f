# What `cmake --install` copies. The libraries and headers are no interface, so they stay behind.
include(GNUInstallDirs)

install(TARGETS takt)
install(DIRECTORY examples DESTINATION "${CMAKE_INSTALL_DATADIR}/takt" PATTERN __pycache__ EXCLUDE
        PATTERN *.sh PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE
                                 WORLD_READ WORLD_EXECUTE)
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
# Debian demands an address. This one is a placeholder, for whoever publishes the package to replace.
set(CPACK_PACKAGE_CONTACT "The Takt maintainers <takt@example.org>"
    CACHE STRING "The maintainer of the Debian package")
set(CPACK_PACKAGE_DESCRIPTION
    "Takt decides which order enters the floor, which machine gets each job\nand which job goes next, so that orders finish on their due dates.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION misc)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS tzdata)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "systemd, python3-venv")
foreach(script postinst prerm postrm)
  list(APPEND CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA "${PROJECT_SOURCE_DIR}/deploy/debian/${script}")
endforeach()
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_PRE_BUILD_SCRIPTS "${PROJECT_SOURCE_DIR}/cmake/debian_files.cmake")
include(CPack)
