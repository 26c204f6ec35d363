# The component `calculix`: our build of CalculiX as bin/ccx-logplast, with its licence and its whole source.

set(logplast_calculix_dir "${PROJECT_BINARY_DIR}/calculix")
add_custom_target(logplast_calculix ALL
  COMMAND "${PROJECT_SOURCE_DIR}/scripts/calculix" --stage "${logplast_calculix_dir}"
  USES_TERMINAL VERBATIM)

install(PROGRAMS "${logplast_calculix_dir}/ccx-logplast" DESTINATION "${CMAKE_INSTALL_BINDIR}" COMPONENT calculix)
install(DIRECTORY "${logplast_calculix_dir}/doc/"
  DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/logplast-calculix" COMPONENT calculix)
