include(CMakePackageConfigHelpers)

set(config_dir ${SCHEMEGEN_LIBDIR}/cmake/schemegen)
configure_package_config_file(../cmake/schemegenConfig.cmake.in schemegenConfig.cmake
  INSTALL_DESTINATION ${config_dir} PATH_VARS SCHEMEGEN_SCHEMEDIR)
write_basic_package_version_file(schemegenConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT schemegen NAMESPACE schemegen:: FILE schemegenTargets.cmake DESTINATION ${config_dir})
install(FILES ../cmake/SchemegenAddScheme.cmake ../cmake/SchemegenFind.cmake
              ${CMAKE_CURRENT_BINARY_DIR}/schemegenConfig.cmake
              ${CMAKE_CURRENT_BINARY_DIR}/schemegenConfigVersion.cmake
        DESTINATION ${config_dir})

file(RELATIVE_PATH PREFIX_FROM_PKGCONFIG /prefix/${SCHEMEGEN_LIBDIR}/pkgconfig /prefix)
string(REGEX REPLACE "/$" "" PREFIX_FROM_PKGCONFIG ${PREFIX_FROM_PKGCONFIG})
list(JOIN SCHEMEGEN_GMP_CFLAGS " " gmp_cflags)
list(JOIN SCHEMEGEN_GMP_LDFLAGS " " gmp_ldflags)
foreach(library schemegen schemegen-shared)
  configure_file(schemegen.pc.in ${library}.pc @ONLY)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${library}.pc DESTINATION ${SCHEMEGEN_LIBDIR}/pkgconfig)
endforeach()

file(ARCHIVE_CREATE OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/schemegen.1.gz
     PATHS ${CMAKE_CURRENT_SOURCE_DIR}/schemegen.1 FORMAT raw COMPRESSION GZip)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS schemegen.1)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/schemegen.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES completion.bash RENAME schemegen
        DESTINATION ${SCHEMEGEN_DATADIR}/bash-completion/completions)

install(FILES ../README.md ../CITATION.cff DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES ../LICENSE RENAME copyright DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY ../docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY ../cluster ../examples DESTINATION ${SCHEMEGEN_DATADIR}/schemegen
        USE_SOURCE_PERMISSIONS)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The schemegen maintainers")
set(CPACK_PACKAGE_DESCRIPTION
    "Turns a short scheme file into a C program and library that count, list,
rank, unrank and uniformly sample unlabelled trees, and the graph classes
that such trees decompose.")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# `build` and `run` compile C against GMP.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gcc | c-compiler, libc6-dev, libgmp-dev")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "graphviz, pkg-config")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, cmake, nauty, parallel")
include(CPack)
