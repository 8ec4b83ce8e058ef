# The programs that `run` measures and checks with. Build them by name.

# RELEASES has a folder of examples for each release.
set(releases "")
if(RELEASES)
    file(GLOB releases RELATIVE "${RELEASES}" "${RELEASES}/*")
endif()
foreach(release ${releases})
    add_executable(firmware_${release} EXCLUDE_FROM_ALL "${RELEASES}/${release}/firmware/main.c" ${board})
endforeach()

if(NOT CMAKE_CROSSCOMPILING)
    add_executable(optima EXCLUDE_FROM_ALL figures/optima.c ${board})
    return()
endif()

add_executable(measure EXCLUDE_FROM_ALL figures/measure.c ${board})
include(figures/matching/Matching.cmake)
add_executable(footprint_none EXCLUDE_FROM_ALL figures/footprint.c ${board})
foreach(algorithm auto compact local_search matching)
    add_executable(footprint_${algorithm} EXCLUDE_FROM_ALL figures/footprint.c ${board})
    target_compile_definitions(footprint_${algorithm} PRIVATE SET_UP=gapfit_${algorithm}_set_up)
endforeach()
add_executable(footprint_rules EXCLUDE_FROM_ALL figures/footprint.c ${board})
target_compile_definitions(footprint_rules PRIVATE SET_UP=gapfit_auto_set_up
    ATTACH=gapfit_problem_attach_rules)
add_executable(footprint_compact_rules EXCLUDE_FROM_ALL figures/footprint.c ${board})
target_compile_definitions(footprint_compact_rules PRIVATE SET_UP=gapfit_compact_set_up
    ATTACH=gapfit_problem_attach_compact_rules)

# Linking it shows that no algorithm needs a helper that the board's toolchain lacks. It is never
# run, so it may have more flash than the board.
add_executable(every_function EXCLUDE_FROM_ALL main.c ${board})
target_compile_definitions(every_function PRIVATE WORKSPACE_SIZE=4096)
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
add_executable(firmware_with_neighbour EXCLUDE_FROM_ALL main.c ${board})
add_dependencies(firmware_with_neighbour rust_firmware)
target_link_libraries(firmware_with_neighbour "${neighbour}")
target_link_options(firmware_with_neighbour PRIVATE LINKER:--require-defined=neighbour_mean)
