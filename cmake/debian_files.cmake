# CPack runs this script on the staged files. It adds what Debian's policy asks of a package, and
# `cmake --install` does not need.
set(share "${CPACK_TEMPORARY_DIRECTORY}/usr/share")
set(debian "${CMAKE_CURRENT_LIST_DIR}/../deploy/debian")

configure_file("${debian}/copyright" "${share}/doc/takt/copyright" COPYONLY NO_SOURCE_PERMISSIONS)
configure_file("${debian}/changelog" "${share}/doc/takt/changelog" @ONLY NO_SOURCE_PERMISSIONS)
execute_process(COMMAND gzip -9 --no-name "${share}/doc/takt/changelog" "${share}/man/man1/takt.1"
                COMMAND_ERROR_IS_FATAL ANY)
# The modes of the folders must not depend on the builder's umask.
execute_process(COMMAND chmod -R u=rwX,go=rX "${CPACK_TEMPORARY_DIRECTORY}"
                COMMAND_ERROR_IS_FATAL ANY)
