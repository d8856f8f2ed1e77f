# What `cmake --install` copies. The libraries and headers are no interface, so they stay behind.
include(GNUInstallDirs)

install(TARGETS takt)
install(DIRECTORY examples DESTINATION "${CMAKE_INSTALL_DATADIR}/takt")
install(DIRECTORY proto DESTINATION "${CMAKE_INSTALL_DATADIR}/takt" FILES_MATCHING PATTERN *.proto)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md LICENSE TYPE DOC)
