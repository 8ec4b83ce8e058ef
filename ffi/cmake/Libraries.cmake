# Both libraries are made from one object file, which holds all of the Rust code.
#
# Rust's own archive would add copies of memset and the float helpers, which replace a firmware's
# or clash with another Rust library's. The object leaves those to the C toolchain.

gapfit_rust_target(rust_target)
gapfit_cargo_command(cargo rustc "${rust_target}")
if(rust_target MATCHES "-none")
    set(bare_metal TRUE)
    set(optimize size)
else()
    set(bare_metal FALSE)
    set(optimize speed)
endif()
if(GAPFIT_OPTIMIZE MATCHES "^(size|speed)$")
    set(optimize ${GAPFIT_OPTIMIZE})
elseif(NOT GAPFIT_OPTIMIZE STREQUAL "")
    message(FATAL_ERROR "gapfit: GAPFIT_OPTIMIZE is '${GAPFIT_OPTIMIZE}', not size or speed.")
endif()
if(rust_target)
    message(STATUS "gapfit: building for ${rust_target}, optimised for ${optimize}")
endif()

# It lies in cargo's folder so that it is there whenever cargo finds nothing to do.
cmake_path(SET rust_object NORMALIZE
    "${GAPFIT_CARGO_TARGET_DIR}/${rust_target}/c-${optimize}/gapfit.o")
set(object "${PROJECT_BINARY_DIR}/gapfit${CMAKE_C_OUTPUT_EXTENSION}")

if(CMAKE_EXECUTABLE_FORMAT STREQUAL ELF AND NOT bare_metal)
    # A few symbols of Rust's runtime are still global. The group would merge one of them with
    # another Rust library's.
    set(hide_symbols "${CMAKE_OBJCOPY}" --wildcard --keep-global-symbol=gapfit_*
        --remove-section=.group)
else()
    set(hide_symbols "${CMAKE_COMMAND}" -E copy)
endif()

add_custom_target(gapfit_object
    COMMAND ${cargo} --package gapfit-ffi --profile c-${optimize} --crate-type staticlib
        -- "--emit=obj=${rust_object}"
    COMMAND ${hide_symbols} "${rust_object}" "${object}.new"
    COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${object}.new" "${object}"
    BYPRODUCTS "${object}" "${object}.new"
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    USES_TERMINAL VERBATIM)
set_source_files_properties("${object}" PROPERTIES EXTERNAL_OBJECT TRUE GENERATED TRUE)

# What Rust's standard library needs from a host.
set(system_libraries "")
if(CMAKE_SYSTEM_NAME STREQUAL Linux AND NOT bare_metal)
    set(system_libraries pthread dl m)
endif()

function(_gapfit_add_library name kind)
    add_library(gapfit_${name} ${kind} "${object}")
    add_library(gapfit::${name} ALIAS gapfit_${name})
    add_dependencies(gapfit_${name} gapfit_object)
    set_target_properties(gapfit_${name} PROPERTIES
        OUTPUT_NAME gapfit EXPORT_NAME ${name} LINKER_LANGUAGE C)
    target_include_directories(gapfit_${name} INTERFACE
        "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
        "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
    target_link_libraries(gapfit_${name} PRIVATE ${system_libraries})
    set(libraries ${libraries} gapfit_${name} PARENT_SCOPE)
endfunction()

set(libraries "")
_gapfit_add_library(gapfit STATIC)
if(UNIX AND NOT bare_metal)
    _gapfit_add_library(shared SHARED)
    # The ABI only grows, so the soname stays the same.
    set_target_properties(gapfit_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
    if(NOT GAPFIT_INSTALL)
        set_target_properties(gapfit_shared PROPERTIES EXCLUDE_FROM_ALL TRUE)
    endif()
endif()
