# The Fortran and C library, as bulkflux::bulkflux. docs/building.md describes the options.
cmake_minimum_required(VERSION 3.21...3.31)

file(STRINGS meson.build version REGEX "^  version: ")
string(REGEX MATCH "[0-9]+(\\.[0-9]+)*" version "${version}")
project(bulkflux VERSION ${version} LANGUAGES Fortran C)

option(BULKFLUX_OPENMP "Share bulkflux's large calls among OpenMP threads" OFF)
option(BULKFLUX_SINGLE "Do the arithmetic in single precision" OFF)
option(BULKFLUX_INSTALL "Install bulkflux" ${PROJECT_IS_TOP_LEVEL})
set(BULKFLUX_INSTRUCTION_SET auto CACHE STRING "auto, baseline, or a value for -march")

file(STRINGS fortran/sources.mk sources REGEX "^BULKFLUX_FILES \\+= ")
list(TRANSFORM sources REPLACE "^.* ([^ ]+)$" "fortran/\\1.F90")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS fortran/sources.mk meson.build)

add_library(bulkflux ${sources} fortran/engine/prefetch.c)
add_library(bulkflux::bulkflux ALIAS bulkflux)
target_compile_definitions(bulkflux PRIVATE BULKFLUX_PREFETCH)
if(BULKFLUX_SINGLE)
  target_compile_definitions(bulkflux PRIVATE BULKFLUX_SINGLE)
endif()

# The header is copied, so that the private ones beside it stay off the host's path.
set(headers "${PROJECT_BINARY_DIR}/include")
configure_file(fortran/api/bulkflux.h "${headers}/bulkflux.h" COPYONLY)
file(MAKE_DIRECTORY "${headers}/bulkflux")
target_include_directories(
  bulkflux INTERFACE "$<BUILD_INTERFACE:${headers}>" "$<BUILD_INTERFACE:${headers}/bulkflux>"
)
set_target_properties(
  bulkflux PROPERTIES
  Fortran_FORMAT FREE
  Fortran_MODULE_DIRECTORY "${headers}/bulkflux"
  Fortran_PREPROCESS ON
  LINKER_LANGUAGE Fortran
  POSITION_INDEPENDENT_CODE ON
  SOVERSION ${PROJECT_VERSION_MAJOR}
  VERSION ${PROJECT_VERSION}
)

include(cmake/flags.cmake)
include(cmake/runtime.cmake)
if(BULKFLUX_INSTALL)
  include(cmake/install.cmake)
endif()
