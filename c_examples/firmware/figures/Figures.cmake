# The programs that `run` measures and checks with. Build them by name.

function(add_check name source library)
    add_program(${ARGV})
    set_target_properties(${name} PROPERTIES EXCLUDE_FROM_ALL TRUE)
endfunction()

# What the lite archive solves, and what it refuses.
add_check(features_lite ../../ffi/tests/c_api/programs/features.c lite)

add_check(ruled figures/ruled.c gapfit)

# RELEASES has a folder of examples for each release.
set(releases "")
if(RELEASES)
    file(GLOB releases RELATIVE "${RELEASES}" "${RELEASES}/*")
endif()
foreach(release ${releases})
    add_check(firmware_${release} "${RELEASES}/${release}/firmware/main.c" gapfit)
endforeach()

if(NOT CMAKE_CROSSCOMPILING)
    add_check(optima figures/optima.c gapfit)
    return()
endif()

add_check(measure figures/measure.c gapfit)
include(figures/matching/Matching.cmake)

# add_footprints(NAME ALGORITHM [RULES]): footprint_NAME, and footprint_lite-NAME.
function(add_footprints name algorithm)
    set(definitions SET_UP=gapfit_${algorithm}_set_up)
    if(ARGN)
        list(APPEND definitions ATTACH=gapfit_problem_attach_${ARGN})
    endif()
    add_check(footprint_${name} figures/footprint.c gapfit ${definitions})
    add_check(footprint_lite-${name} figures/footprint.c lite ${definitions})
endfunction()

add_check(footprint_none figures/footprint.c gapfit)
add_footprints(local-search local_search)
add_footprints(matching matching)
add_footprints(matching-max-jobs matching max_jobs)
add_footprints(compact compact)
add_footprints(compact-rules compact compact_rules)
add_footprints(compact-extended-rules compact compact_extended_rules)
add_footprints(auto auto)
add_footprints(auto-rules auto rules)

# Linking it shows that no algorithm needs a helper that the board's toolchain lacks. It is never
# run, so it may have more flash than the board.
add_check(every_function main.c gapfit WORKSPACE_SIZE=4096)
target_link_options(every_function PRIVATE LINKER:--gc-keep-exported,--defsym=flash_length=1M)

# The Rust example, built with whichever toolchain builds gapfit.
gapfit_rust_target(rust_target)
gapfit_cargo_command(cargo rustc ${rust_target})
list(APPEND cargo --profile c-size)
set(rust_output "${GAPFIT_CARGO_TARGET_DIR}/${rust_target}/c-size")
set(neighbour "${rust_output}/examples/libneighbour.a")
# Debian's Rust does not come with rust-lld.
set(program --bin rust-firmware -- "-Clinker=${CMAKE_LINKER}")
set(copy_program_to "${CMAKE_COMMAND}" -E copy "${rust_output}/rust-firmware")
add_custom_target(rust_firmware
    COMMAND ${cargo} --example neighbour
    COMMAND ${cargo} ${program}
    COMMAND ${copy_program_to} "${PROJECT_BINARY_DIR}/rust_plain"
    COMMAND ${cargo} --features defmt ${program}
    COMMAND ${copy_program_to} "${PROJECT_BINARY_DIR}/rust_defmt"
    BYPRODUCTS "${neighbour}"
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}/rust"
    VERBATIM)

# Each release's Rust program, in a copy of today's package.
file(READ rust/Cargo.toml manifest)
string(REPLACE "../../../core" "${gapfit_SOURCE_DIR}/core" manifest "${manifest}")
foreach(release ${releases})
    set(package "${PROJECT_BINARY_DIR}/package_${release}")
    file(COPY rust/ DESTINATION "${package}" PATTERN target EXCLUDE PATTERN src EXCLUDE)
    file(COPY "${RELEASES}/${release}/firmware/rust/src" DESTINATION "${package}")
    file(WRITE "${package}/Cargo.toml" "${manifest}")
    add_custom_target(rust_${release}
        COMMAND ${cargo} ${program}
        COMMAND ${copy_program_to} "${PROJECT_BINARY_DIR}/rust_plain_${release}"
        WORKING_DIRECTORY "${package}"
        VERBATIM)
endforeach()

# The firmware again, with a second Rust library that has its own panic handler and helpers.
add_check(firmware_with_neighbour main.c gapfit)
add_dependencies(firmware_with_neighbour rust_firmware)
target_link_libraries(firmware_with_neighbour PRIVATE "${neighbour}")
target_link_options(firmware_with_neighbour PRIVATE LINKER:--require-defined=neighbour_mean)
