# What `cmake --install` and the Debian package carry.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS wardrop-track)
install(TARGETS wardrop EXPORT wardrop)
install(FILES src/wardrop.h TYPE INCLUDE)
install(PROGRAMS scripts/sweep TYPE BIN RENAME wardrop-sweep)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/wardrop)
install(EXPORT wardrop NAMESPACE wardrop:: FILE wardrop-config.cmake DESTINATION ${package_folder})
write_basic_package_version_file(wardrop-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/wardrop-config-version.cmake DESTINATION ${package_folder})

# The pkg-config file finds the header from its own place, so the prefix may move.
file(RELATIVE_PATH include_from_pkgconfig ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(packaging/wardrop.pc.in wardrop.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/wardrop.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

# The manual page takes its options from --help, so that the two cannot differ.
add_custom_command(
  OUTPUT wardrop-track.1.gz
  COMMAND bash ${PROJECT_SOURCE_DIR}/packaging/manual.sh $<TARGET_FILE:wardrop-track> wardrop-track.1.gz
  DEPENDS wardrop-track packaging/manual.sh)
add_custom_target(manual ALL DEPENDS wardrop-track.1.gz)
install(FILES ${PROJECT_BINARY_DIR}/wardrop-track.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

install(FILES packaging/completion.bash RENAME wardrop-track
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(DIRECTORY networks scenarios examples DESTINATION ${CMAKE_INSTALL_DATADIR}/wardrop-track)
install(DIRECTORY docs TYPE DOC)
install(DIRECTORY plots TYPE DOC FILES_MATCHING PATTERN *.png)
install(FILES README.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The wardrop-track maintainers")
set(CPACK_PACKAGE_DESCRIPTION
    "Static traffic assignment to a tight gap, tracking through the day, scenario comparison
and forecasts from counts. Holds the program, the C library and the Python package.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
wardrop_late_packages(depends)
list(APPEND depends "gnuplot-nox | gnuplot-x11 | gnuplot-qt" fonts-dejavu-core tzdata)
list(JOIN depends ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "python3-pandas, gdal-bin")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_SOURCE_DIR}/packaging/prerm)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "parallel, bash-completion")
include(CPack)
