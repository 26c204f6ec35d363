# logplast::umat: a shared library with the Fortran UMAT and the module logplast.

add_library(logplast_umat SHARED fortran_shim/umat.f fortran_shim/logplast.f90)
add_library(logplast::umat ALIAS logplast_umat)
set(logplast_module_dir "${PROJECT_BINARY_DIR}/modules")
file(MAKE_DIRECTORY "${logplast_module_dir}")
set_target_properties(logplast_umat PROPERTIES
  EXPORT_NAME umat
  VERSION ${PROJECT_VERSION}
  SOVERSION ${LOGPLAST_SOVERSION}
  LIBRARY_OUTPUT_DIRECTORY "${logplast_lib_dir}"
  Fortran_MODULE_DIRECTORY "${logplast_module_dir}"
  INSTALL_RPATH "$ORIGIN")
target_link_libraries(logplast_umat PUBLIC logplast::logplast)
target_include_directories(logplast_umat INTERFACE
  "$<BUILD_INTERFACE:${logplast_module_dir}>"
  "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/logplast>")
