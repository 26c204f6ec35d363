# Builds the Rust library through cargo, and offers it as logplast::logplast.

find_program(LOGPLAST_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" REQUIRED)
set(LOGPLAST_CARGO_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds")

set(logplast_lib_dir "${PROJECT_BINARY_DIR}/lib")
set(logplast_soname liblogplast.so.${LOGPLAST_SOVERSION})
set(logplast_shared "${logplast_lib_dir}/liblogplast.so.${PROJECT_VERSION}")
set(logplast_static "${logplast_lib_dir}/liblogplast.a")
set(logplast_cargo_flags --release --locked --manifest-path "${PROJECT_SOURCE_DIR}/Cargo.toml" --package logplast)
if(LOGPLAST_COMMAND)
  # In the same call, or each build would compile the kernel twice.
  list(APPEND logplast_cargo_flags --package logplast-cli --package logplast-behaviour)
endif()

# CalculiX upper-cases the library's name.
set(logplast_links ${logplast_soname} liblogplast.so libLOGPLAST.so)
list(TRANSFORM logplast_links PREPEND "${logplast_lib_dir}/")
set(logplast_link_commands)
foreach(link IN LISTS logplast_links)
  list(APPEND logplast_link_commands
    COMMAND ${CMAKE_COMMAND} -E create_symlink liblogplast.so.${PROJECT_VERSION} "${link}")
endforeach()

file(MAKE_DIRECTORY "${logplast_lib_dir}")
add_custom_target(logplast_cargo ALL
  COMMAND ${CMAKE_COMMAND} -E env LOGPLAST_SONAME=${logplast_soname}
    "${LOGPLAST_CARGO}" build ${logplast_cargo_flags} --target-dir "${LOGPLAST_CARGO_DIR}"
  COMMAND ${CMAKE_COMMAND} -E copy_if_different "${LOGPLAST_CARGO_DIR}/release/liblogplast.so" "${logplast_shared}"
  COMMAND ${CMAKE_COMMAND} -E copy_if_different "${LOGPLAST_CARGO_DIR}/release/liblogplast.a" "${logplast_static}"
  ${logplast_link_commands}
  BYPRODUCTS "${logplast_shared}" "${logplast_static}" ${logplast_links}
  USES_TERMINAL VERBATIM)

add_library(logplast::logplast SHARED IMPORTED GLOBAL)
set_target_properties(logplast::logplast PROPERTIES
  IMPORTED_LOCATION "${logplast_shared}"
  IMPORTED_SONAME ${logplast_soname}
  INTERFACE_INCLUDE_DIRECTORIES "${PROJECT_SOURCE_DIR}/include")
add_dependencies(logplast::logplast logplast_cargo)

if(LOGPLAST_COMMAND)
  # A name that projects may build or depend on.
  add_custom_target(logplast_command)
  add_dependencies(logplast_command logplast_cargo)
endif()
