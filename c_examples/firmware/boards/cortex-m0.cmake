# A Cortex-M0 with 16 KiB of RAM: QEMU's microbit.
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
set(CMAKE_C_COMPILER arm-none-eabi-gcc)
set(CMAKE_C_FLAGS_INIT "-mcpu=cortex-m0 -mthumb")
set(BOARD_MEMORY flash_origin=0 flash_length=256K ram_origin=0x20000000 ram_length=16K)
set(BOARD_HAS_LITTLE_RAM TRUE)
