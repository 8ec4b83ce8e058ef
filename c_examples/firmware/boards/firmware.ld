/* The board's toolchain file defines the four symbols. There is no heap. */
MEMORY {
    FLASH (rx) : ORIGIN = flash_origin, LENGTH = flash_length
    RAM (rw) : ORIGIN = ram_origin, LENGTH = ram_length
}

ENTRY(reset)

SECTIONS {
    .text : {
        KEEP(*(.boot))
        *(.text .text.*)
    } > FLASH
    .rodata : { *(.rodata .rodata.* .srodata .srodata.*) } > FLASH

    /* First in RAM, so that an overflow cannot reach the data. */
    .stack (NOLOAD) : {
        stack_bottom = .;
        . += 3584;
        stack_top = .;
    } > RAM
    .data : ALIGN(8) {
        data_start = .;
        *(.data .data.* .sdata .sdata.*)
        . = ALIGN(8);
        data_end = .;
    } > RAM AT > FLASH
    data_image = LOADADDR(.data);
    .bss (NOLOAD) : {
        *(.bss .bss.* .sbss .sbss.* COMMON)
        . = ALIGN(4);
        bss_end = .;
    } > RAM

    /* Nothing unwinds. */
    /DISCARD/ : { *(.ARM.exidx* .ARM.extab* .eh_frame) }
}
