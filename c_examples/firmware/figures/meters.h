/* Counts instructions and stack bytes on QEMU's mps2-an386, run with `-icount shift=0`. */

#include <stdint.h>

/* An instruction takes a nanosecond of emulated time, and SysTick runs at 25 MHz. */
enum { INSTRUCTIONS_PER_TICK = 40, TICK_MASK = 0xFFFFFF };
#define SYSTICK ((volatile uint32_t *)0xE000E010)

static uint32_t ticks(void) { return SYSTICK[2]; }

static uint32_t instructions_since(uint32_t earlier_ticks) {
    return ((earlier_ticks - ticks()) & TICK_MASK) * INSTRUCTIONS_PER_TICK;
}

/* Returns whether the counter reads a loop of a million instructions rightly. */
static int start_counter(void) {
    SYSTICK[1] = TICK_MASK;
    SYSTICK[2] = 0;
    SYSTICK[0] = 5;
    uint32_t turns = 500000;
    const uint32_t before = ticks();
    __asm__ volatile("1: subs %0, #1\n bne 1b" : "+r"(turns) : : "cc");
    const uint32_t counted = instructions_since(before);
    return counted > 999900 && counted < 1000100;
}

extern uint32_t stack_bottom[];
#define PAINT 0xA5C3E187u

/* Paints the free stack, and returns the caller's stack pointer. */
__attribute__((always_inline)) static inline uint32_t *paint_stack(void) {
    uint32_t *top;
    __asm__ volatile("mov %0, sp" : "=r"(top));
    for (volatile uint32_t *word = stack_bottom; word < top; word++) *word = PAINT;
    return top;
}

static uint32_t stack_used_below(const uint32_t *top) {
    const volatile uint32_t *word = stack_bottom;
    while (word < top && *word == PAINT) word++;
    return (uint32_t)(top - word) * sizeof *word;
}
