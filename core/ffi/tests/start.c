/* Starts an emulated board with no C library, and talks to QEMU by semihosting. */
#include <stdint.h>

enum { WRITE_TEXT = 0x04, EXIT_WITH_CODE = 0x20, APPLICATION_EXIT = 0x20026 };

int main(void);
extern char stack_top[];

static void semihost(uintptr_t operation, const void *argument) {
#ifdef __arm__
    register uintptr_t first __asm__("r0") = operation;
    register const void *second __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xab" : "+r"(first) : "r"(second) : "memory");
#else
    register uintptr_t first __asm__("a0") = operation;
    register const void *second __asm__("a1") = argument;
    /* The three instructions must be full-size, and share a page. */
    __asm__ volatile(".balign 16\n.option push\n.option norvc\n"
                     "slli zero, zero, 31\nebreak\nsrai zero, zero, 7\n.option pop"
                     : "+r"(first) : "r"(second) : "memory");
#endif
}

int puts(const char *line) {
    semihost(WRITE_TEXT, line);
    semihost(WRITE_TEXT, "\n");
    return 0;
}

void exit(int code) {
    const uintptr_t reason[] = {APPLICATION_EXIT, (uintptr_t)code};
    for (;;) semihost(EXIT_WITH_CODE, reason);
}

void reset(void) {
#ifdef __ARM_FP
    /* The floating-point unit is off after a reset. */
    *(volatile uint32_t *)0xe000ed88 |= 0xfu << 20;
    __asm__ volatile("dsb\nisb" ::: "memory");
#endif
    exit(main());
}

#ifdef __arm__
static void fault(void) {
    puts("the processor faulted");
    exit(1);
}

__attribute__((section(".start"), used)) static const struct {
    char *stack;
    void (*handlers[3])(void);
} vectors = {stack_top, {reset, fault, fault}};
#else
__asm__(".pushsection .start, \"ax\"\nla sp, stack_top\nj reset\n.popsection");
#endif
