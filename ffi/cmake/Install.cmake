# Installs the libraries, the headers, a CMake package and a pkg-config file. The prefix can be
# moved afterwards.

include(CMakePackageConfigHelpers)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/gapfit")
install(TARGETS ${libraries} EXPORT gapfit)
install(FILES include/gapfit.h include/gapfit.hpp TYPE INCLUDE)
install(EXPORT gapfit NAMESPACE gapfit:: FILE gapfit-targets.cmake DESTINATION "${package_folder}")
write_basic_package_version_file(gapfit-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ffi/cmake/gapfit-config.cmake "${PROJECT_BINARY_DIR}/gapfit-config-version.cmake"
    DESTINATION "${package_folder}")

file(RELATIVE_PATH include_from_lib
    "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(TRANSFORM system_libraries PREPEND -l OUTPUT_VARIABLE system_flags)
list(JOIN system_flags " " system_flags)
configure_file(ffi/cmake/gapfit.pc.in gapfit.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/gapfit.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
