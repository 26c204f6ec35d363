# The installed tree. It holds no absolute path, so it may be moved.

include(CMakePackageConfigHelpers)
set(logplast_package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/logplast")

install(PROGRAMS "${logplast_shared}" DESTINATION "${CMAKE_INSTALL_LIBDIR}")
install(FILES "${logplast_static}" ${logplast_links} DESTINATION "${CMAKE_INSTALL_LIBDIR}")
install(FILES include/logplast.h DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
add_custom_target(logplast_shims ALL
  COMMAND "${PROJECT_SOURCE_DIR}/scripts/shims" "${PROJECT_BINARY_DIR}/fortran_shim" VERBATIM)
install(DIRECTORY "${PROJECT_BINARY_DIR}/fortran_shim" examples DESTINATION "${CMAKE_INSTALL_DATADIR}/logplast"
  PATTERN __pycache__ EXCLUDE PATTERN "*.rs" EXCLUDE)
install(FILES README.md LICENSE-MIT LICENSE-APACHE DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/logplast")
install(DIRECTORY docs DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/logplast")

if(LOGPLAST_COMMAND)
  install(PROGRAMS "${LOGPLAST_CARGO_DIR}/release/logplast" DESTINATION "${CMAKE_INSTALL_BINDIR}")
  install(FILES "${LOGPLAST_CARGO_DIR}/release/liblogplast_behaviour.so" DESTINATION "${CMAKE_INSTALL_LIBDIR}")
endif()
if(LOGPLAST_FORTRAN)
  install(TARGETS logplast_umat EXPORT logplast-shim)
  install(EXPORT logplast-shim NAMESPACE logplast:: DESTINATION "${logplast_package_dir}")
  install(FILES "${logplast_module_dir}/logplast.mod" DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/logplast")
endif()

configure_package_config_file(cmake/logplast-config.cmake.in logplast-config.cmake
  INSTALL_DESTINATION "${logplast_package_dir}" PATH_VARS CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file(logplast-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/logplast-config.cmake" "${PROJECT_BINARY_DIR}/logplast-config-version.cmake"
  DESTINATION "${logplast_package_dir}")

file(RELATIVE_PATH logplast_pc_to_include "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(cmake/logplast.pc.in logplast.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/logplast.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
