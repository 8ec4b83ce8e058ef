# A Cortex-M4 whose calls pass floats in integer registers: QEMU's mps2-an386.
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
set(CMAKE_C_COMPILER arm-none-eabi-gcc)
set(CMAKE_C_FLAGS_INIT "-mcpu=cortex-m4 -mthumb -mfloat-abi=softfp -mfpu=fpv4-sp-d16")
set(BOARD_MEMORY flash_origin=0 flash_length=4M ram_origin=0x20000000 ram_length=4M)
