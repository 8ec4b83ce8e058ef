# Builds the firmware for the board of a toolchain file in boards/, or for the host without one.

cmake_minimum_required(VERSION 3.21)
project(gapfit_firmware LANGUAGES C)

# Either way, the library suits the C compiler's flags. Set gapfit_DIR to use a release bundle.
if(gapfit_DIR)
    find_package(gapfit 0.1 REQUIRED)
else()
    add_subdirectory(../.. gapfit)
endif()

set(CMAKE_C_STANDARD 99)
add_compile_options(-Os -Wall -Wextra -Wconversion -Wshadow -Werror -ffunction-sections
    -fdata-sections)
include_directories(boards)

if(CMAKE_CROSSCOMPILING)
    set(board boards/emulated.c boards/number.c)
    list(TRANSFORM BOARD_MEMORY PREPEND LINKER:--defsym=)
    add_compile_options(-ffreestanding)
    add_link_options(-nostartfiles ${BOARD_MEMORY} "-T${PROJECT_SOURCE_DIR}/boards/firmware.ld"
        LINKER:--gc-sections)
else()
    set(board boards/host.c boards/number.c)
endif()

# add_program(NAME SOURCE LIBRARY [DEFINITION...])
function(add_program name source library)
    add_executable(${name} ${source} ${board})
    target_link_libraries(${name} PRIVATE gapfit::${library})
    target_compile_definitions(${name} PRIVATE ${ARGN})
endfunction()

add_program(firmware_12k main.c gapfit WORKSPACE_SIZE=12288)
add_program(firmware_lite main.c lite WORKSPACE_SIZE=12288)
if(NOT BOARD_HAS_LITTLE_RAM)
    add_program(firmware main.c gapfit)
endif()

if(NOT gapfit_DIR)
    include(figures/Figures.cmake)
endif()
