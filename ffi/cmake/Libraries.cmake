# Each library is made from one object file, which holds all of the Rust code.
#
# Rust's own archive would add copies of memset and the float helpers, which replace a firmware's
# or clash with another Rust library's. The object leaves those to the C toolchain.

gapfit_rust_target(rust_target)
set(rust_flags "")
if(rust_target_softfp)
    # Every crate must be compiled again for the FPU, so this build gets a folder of its own.
    set(GAPFIT_CARGO_TARGET_DIR "${GAPFIT_CARGO_TARGET_DIR}/softfp")
    list(APPEND rust_flags -Ctarget-feature=+vfp4d16sp)
endif()
gapfit_cargo_command(cargo rustc "${rust_target}")
if(rust_target MATCHES "-none")
    set(bare_metal TRUE)
    set(optimize size)
    set(features firmware)
else()
    set(bare_metal FALSE)
    set(optimize speed)
    set(features full)
endif()
if(NOT GAPFIT_FEATURES STREQUAL "")
    set(features ${GAPFIT_FEATURES})
    list(REMOVE_ITEM features none)
endif()
if(GAPFIT_OPTIMIZE MATCHES "^(size|speed)$")
    set(optimize ${GAPFIT_OPTIMIZE})
elseif(NOT GAPFIT_OPTIMIZE STREQUAL "")
    message(FATAL_ERROR "gapfit: GAPFIT_OPTIMIZE is '${GAPFIT_OPTIMIZE}', not size or speed.")
endif()
if(bare_metal AND optimize STREQUAL size)
    # This saves 3% to 8% of the flash. Any lower, the hot loops slow down and the stack grows.
    list(APPEND rust_flags -Cllvm-args=-inline-threshold=30 -Cllvm-args=-inlinehint-threshold=30)
endif()
if(rust_target)
    message(STATUS "gapfit: building for ${rust_target}, optimised for ${optimize}")
endif()

cmake_path(SET rust_output NORMALIZE "${GAPFIT_CARGO_TARGET_DIR}/${rust_target}/c-${optimize}")
set(hide_symbols "${CMAKE_OBJCOPY}" --wildcard --keep-global-symbol=gapfit_*)

# Adds the target `name`_object, and sets `object` to the file that it builds with these features.
function(_gapfit_add_object name features)
    set(object "${PROJECT_BINARY_DIR}/${name}${CMAKE_C_OUTPUT_EXTENSION}")
    set(rust_object "${PROJECT_BINARY_DIR}/${name}_rust.o")
    set(helpers "")
    if(bare_metal)
        # Take from Rust's archive only the helpers that a C toolchain may lack, such as fmaximum_numf.
        set(helpers "${PROJECT_BINARY_DIR}/${name}_helpers.a")
        # Also take its conversions between floats and 64 bits, as libgcc's go through doubles.
        set(left_to_c mem* __aeabi_* __*sf* __*df* __*di3
            !__aeabi_f2*lz !__aeabi_*l2f !__fix*sfdi !__float*disf)
        list(TRANSFORM left_to_c PREPEND --localize-symbol=)
        set(linker "${CMAKE_LINKER}")
        if(rust_target MATCHES "^riscv32")
            list(APPEND linker -m elf32lriscv)
        endif()
        # The debug data of rustup's RISC-V helpers has relocations that binutils 2.40 cannot read.
        set(finish_object
            COMMAND "${CMAKE_OBJCOPY}" --wildcard ${left_to_c} --strip-debug --remove-section=.llvm*
                "${helpers}"
            COMMAND ${linker} -r "${rust_object}" "${helpers}" -o "${object}.new"
            COMMAND ${hide_symbols} --remove-section=.note.GNU-stack "${object}.new")
    elseif(CMAKE_EXECUTABLE_FORMAT STREQUAL ELF)
        # The group would merge a hidden symbol with another Rust library's.
        set(finish_object
            COMMAND ${hide_symbols} --remove-section=.group "${rust_object}" "${object}.new")
    else()
        set(finish_object COMMAND "${CMAKE_COMMAND}" -E copy "${rust_object}" "${object}.new")
    endif()

    string(JOIN "," features panic-handler ${features})
    list(APPEND cargo --package gapfit-ffi --profile c-${optimize} --crate-type staticlib
        --no-default-features --features ${features})
    add_custom_target(${name}_object
        COMMAND "${CMAKE_COMMAND}" "-DCARGO=${cargo}" "-DFLAGS=${rust_flags}"
            "-DRUST_TARGET=${rust_target}" "-DFOLDER=${rust_output}" "-DOBJECT=${rust_object}"
            "-DARCHIVE=${helpers}" -P "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/BuildObject.cmake"
        ${finish_object}
        COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${object}.new" "${object}"
        BYPRODUCTS "${rust_object}" ${helpers} "${object}" "${object}.new"
        WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
        USES_TERMINAL VERBATIM)
    set_source_files_properties("${object}" PROPERTIES EXTERNAL_OBJECT TRUE GENERATED TRUE)
    set(object "${object}" PARENT_SCOPE)
endfunction()

# The object holds no Rust runtime. It needs only the C library, and its mathematics.
set(system_libraries "")
if(UNIX AND NOT bare_metal)
    set(system_libraries m)
endif()

# Each function has a section of its own, so this drops the algorithms that a program never calls.
set(drop_unused "")
if(GAPFIT_DROP_UNUSED AND APPLE)
    set(drop_unused -dead_strip)
elseif(GAPFIT_DROP_UNUSED AND NOT MSVC)
    set(drop_unused --gc-sections)
endif()

# Adds gapfit::`name`, made of the last object. `file` names both that and the library's file.
function(_gapfit_add_library name kind file)
    add_library(gapfit_${name} ${kind} "${object}")
    add_library(gapfit::${name} ALIAS gapfit_${name})
    add_dependencies(gapfit_${name} ${file}_object)
    set_target_properties(gapfit_${name} PROPERTIES
        OUTPUT_NAME ${file} EXPORT_NAME ${name} LINKER_LANGUAGE C)
    target_include_directories(gapfit_${name} INTERFACE
        "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
        "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
    target_link_libraries(gapfit_${name} PRIVATE ${system_libraries})
    if(drop_unused AND kind STREQUAL STATIC)
        target_link_options(gapfit_${name} INTERFACE LINKER:${drop_unused})
    endif()
endfunction()

# It is built only for a program that links it, and is not installed.
_gapfit_add_object(gapfit_lite "")
_gapfit_add_library(lite STATIC gapfit_lite)
set_target_properties(gapfit_lite PROPERTIES EXCLUDE_FROM_ALL TRUE)

_gapfit_add_object(gapfit "${features}")
_gapfit_add_library(gapfit STATIC gapfit)
set(libraries gapfit_gapfit)
if(UNIX AND NOT bare_metal)
    _gapfit_add_library(shared SHARED gapfit)
    list(APPEND libraries gapfit_shared)
    # The ABI only grows, so the soname stays the same.
    set_target_properties(gapfit_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
    if(NOT GAPFIT_INSTALL)
        set_target_properties(gapfit_shared PROPERTIES EXCLUDE_FROM_ALL TRUE)
    endif()
endif()
