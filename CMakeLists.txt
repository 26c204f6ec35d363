cmake_minimum_required(VERSION 3.20)

file(STRINGS Cargo.toml logplast_version REGEX "^version = ")
string(REGEX MATCH "[0-9.]+" logplast_version "${logplast_version}")
project(logplast VERSION ${logplast_version} LANGUAGES C
  DESCRIPTION "Large-strain anisotropic plasticity as a user material for finite element codes")

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" logplast_is_top_level)
option(LOGPLAST_FORTRAN "Build the Fortran shim" ON)
option(LOGPLAST_COMMAND "Build the logplast command" ${logplast_is_top_level})
option(LOGPLAST_CALCULIX "Build ccx-logplast, a CalculiX that knows logplast (GPL)" OFF)

# Released symbols never change, so neither does this.
set(LOGPLAST_SOVERSION 0)

include(GNUInstallDirs)
include(cmake/Cargo.cmake)
if(LOGPLAST_FORTRAN)
  enable_language(Fortran)
  include(cmake/Shim.cmake)
endif()
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME library)
include(cmake/Install.cmake)
if(LOGPLAST_CALCULIX)
  include(cmake/Calculix.cmake)
endif()
if(logplast_is_top_level)
  include(cmake/Package.cmake)
endif()
