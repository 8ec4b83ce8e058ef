# Installs the libraries, the headers, a CMake package and a pkg-config file. The prefix can be
# moved afterwards.

include(CMakePackageConfigHelpers)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/gapfit")
install(TARGETS ${libraries} EXPORT gapfit)
install(FILES include/gapfit.h include/gapfit.hpp TYPE INCLUDE)
install(FILES README.md LICENSE-APACHE LICENSE-MIT TYPE DOC)
install(EXPORT gapfit NAMESPACE gapfit:: FILE gapfit-targets.cmake DESTINATION "${package_folder}")
write_basic_package_version_file(gapfit-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ffi/cmake/gapfit-config.cmake "${PROJECT_BINARY_DIR}/gapfit-config-version.cmake"
    DESTINATION "${package_folder}")

file(RELATIVE_PATH include_from_lib
    "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(TRANSFORM system_libraries PREPEND -l OUTPUT_VARIABLE static_flags)
if(drop_unused)
    list(APPEND static_flags -Wl,${drop_unused})
endif()
list(JOIN static_flags " " static_flags)

# Given both libraries, a linker takes the shared one. With --static, pkg-config must therefore name
# the archive before it, and only a package that is required comes after a package's private flags.
set(pc_files gapfit.pc)
if(TARGET gapfit_shared AND CMAKE_EXECUTABLE_FORMAT STREQUAL ELF)
    set(link_lines "Requires: gapfit-shared
Libs: -L\${libdir}
Libs.private: -l:libgapfit.a ${static_flags}")
    configure_file(ffi/cmake/gapfit.pc.in gapfit.pc @ONLY)
    set(link_lines "Libs: -L\${libdir} -Wl,--push-state,--as-needed -lgapfit -Wl,--pop-state")
    configure_file(ffi/cmake/gapfit.pc.in gapfit-shared.pc @ONLY)
    list(APPEND pc_files gapfit-shared.pc)
else()
    set(link_lines "Libs: -L\${libdir} -lgapfit ${static_flags}")
    configure_file(ffi/cmake/gapfit.pc.in gapfit.pc @ONLY)
endif()
list(TRANSFORM pc_files PREPEND "${PROJECT_BINARY_DIR}/")
install(FILES ${pc_files} DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
