# 32-bit RISC-V without an FPU or atomics: QEMU's virt, with part of its RAM as flash.
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
set(CMAKE_C_COMPILER riscv64-unknown-elf-gcc)
set(CMAKE_C_FLAGS_INIT "-march=rv32imc -mabi=ilp32 --specs=picolibc.specs")
set(BOARD_MEMORY flash_origin=0x80000000 flash_length=1M ram_origin=0x80100000 ram_length=1M)
