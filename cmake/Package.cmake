# cpack makes a tarball and a Debian package. CalculiX is GPL, and gets a pair of its own.

set(CPACK_GENERATOR TGZ DEB)
set(CPACK_PACKAGE_CONTACT "The logplast developers")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
if(LOGPLAST_CALCULIX)
  set(CPACK_ARCHIVE_COMPONENT_INSTALL ON)
  set(CPACK_ARCHIVE_LIBRARY_FILE_NAME logplast-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME})
  set(CPACK_ARCHIVE_CALCULIX_FILE_NAME logplast-calculix-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME})
  set(CPACK_DEB_COMPONENT_INSTALL ON)
  set(CPACK_DEBIAN_LIBRARY_PACKAGE_NAME logplast)
  set(CPACK_DEBIAN_CALCULIX_PACKAGE_DEPENDS "logplast (>= ${PROJECT_VERSION})")
  set(CPACK_DEBIAN_CALCULIX_DESCRIPTION
    "CalculiX with logplast, as ccx-logplast\nGPL version 2. Its source is in /usr/share/doc/logplast-calculix.")
endif()
include(CPack)
