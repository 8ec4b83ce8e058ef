/* Start-up code for Cortex-M and RISC-V. The console and the exit go through semihosting. */

#include "board.h"

enum { SYS_WRITE0 = 0x04, SYS_EXIT = 0x18, EXIT_OK = 0x20026, EXIT_ERROR = 0x20023 };

/* From firmware.ld. */
extern uint32_t stack_top[], data_image[], data_start[], data_end[], bss_end[];

int main(void);
void reset(void);
static void semihost(uintptr_t operation, uintptr_t argument);

void board_print(const char *text) { semihost(SYS_WRITE0, (uintptr_t)text); }

__attribute__((used)) static void start(void) {
    /* Volatile, or the compiler would call memcpy and memset, and hide their size from the
     * measurement of what the solver adds. */
    volatile uint32_t *word = data_start;
    for (const uint32_t *image = data_image; word < data_end;) *word++ = *image++;
    while (word < bss_end) *word++ = 0;
    semihost(SYS_EXIT, main() == 0 ? EXIT_OK : EXIT_ERROR);
}

__attribute__((used, aligned(4))) static void fault(void) {
    board_print("fault\n");
    semihost(SYS_EXIT, EXIT_ERROR);
}

#if defined(__arm__)

static void semihost(uintptr_t operation, uintptr_t argument) {
    register uintptr_t r0 __asm__("r0") = operation, r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
}

void reset(void) {
#if defined(__ARM_FP)
    /* The solver uses the FPU, which is off after a reset. */
    *(volatile uint32_t *)0xE000ED88 |= 0xFu << 20;
    __asm__ volatile("dsb\n isb" ::: "memory");
#endif
    start();
}

__attribute__((used, section(".boot"))) static const struct {
    uint32_t *stack;
    void (*reset)(void), (*nmi)(void), (*hard_fault)(void);
} vectors = {stack_top, reset, fault, fault};

#elif defined(__riscv)

static void semihost(uintptr_t operation, uintptr_t argument) {
    register uintptr_t a0 __asm__("a0") = operation, a1 __asm__("a1") = argument;
    /* The debugger knows the call by the two uncompressed instructions around it. */
    __asm__ volatile(".balign 16\n .option push\n .option norvc\n"
                     "slli zero, zero, 0x1f\n ebreak\n srai zero, zero, 7\n .option pop"
                     : "+r"(a0)
                     : "r"(a1)
                     : "memory");
}

__attribute__((naked, section(".boot"))) void reset(void) {
    __asm__(".option push\n .option arch, +zicsr\n"
            "la sp, stack_top\n la t0, fault\n csrw mtvec, t0\n j start\n .option pop");
}

#endif
