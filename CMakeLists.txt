# Builds gapfit for C and C++: gapfit::gapfit and gapfit::lite (static) and, on hosts, gapfit::shared.
# It works as a top-level project, and through add_subdirectory or FetchContent.

cmake_minimum_required(VERSION 3.21)

file(STRINGS Cargo.toml version_line REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(gapfit VERSION ${version} LANGUAGES C
    DESCRIPTION "A solver for the generalized assignment problem that never allocates")

set(GAPFIT_RUST_TARGET "" CACHE STRING
    "The Rust target to build for. If empty, it follows from the C compiler and its flags")
set(GAPFIT_OPTIMIZE "" CACHE STRING
    "size or speed. If empty: size on bare metal, and speed elsewhere")
set(GAPFIT_FEATURES "" CACHE STRING
    "Those of docs/embedded.md, or none. If empty: firmware on bare metal, and full elsewhere")
set(GAPFIT_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH
    "Where cargo builds. Several build trees may share one")
option(GAPFIT_DROP_UNUSED "Link programs that use the static library with --gc-sections" ON)
option(GAPFIT_INSTALL "Generate gapfit's install rules" ${PROJECT_IS_TOP_LEVEL})

include(GNUInstallDirs)
include(ffi/cmake/RustTarget.cmake)
include(ffi/cmake/Cargo.cmake)
include(ffi/cmake/Libraries.cmake)
if(GAPFIT_INSTALL)
    include(ffi/cmake/Install.cmake)
endif()
