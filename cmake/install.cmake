# The layout is that of meson's install. No installed file names the prefix, so it can be moved.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package "${CMAKE_INSTALL_LIBDIR}/cmake/bulkflux")
install(
  TARGETS bulkflux EXPORT bulkflux
  INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}" "${CMAKE_INSTALL_INCLUDEDIR}/bulkflux"
)
install(DIRECTORY "${headers}/" TYPE INCLUDE FILES_MATCHING PATTERN "*.h" PATTERN "*.mod")
install(EXPORT bulkflux NAMESPACE bulkflux:: FILE bulkfluxTargets.cmake DESTINATION "${package}")
write_basic_package_version_file(bulkfluxConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(
  FILES cmake/bulkfluxConfig.cmake "${PROJECT_BINARY_DIR}/bulkfluxConfigVersion.cmake"
  DESTINATION "${package}"
)
