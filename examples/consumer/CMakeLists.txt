# A project that uses logplast from C and from Fortran: an installed one, or one that it fetches.
cmake_minimum_required(VERSION 3.20)
project(consumer LANGUAGES C Fortran)

if(DEFINED LOGPLAST_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(logplast GIT_REPOSITORY ${LOGPLAST_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(logplast)
else()
  find_package(logplast 0.1 REQUIRED)
endif()

add_executable(shear ../c/shear.c)
target_link_libraries(shear PRIVATE logplast::logplast m)

add_executable(cyclic ../fortran/cyclic.f90)
target_link_libraries(cyclic PRIVATE logplast::umat)
