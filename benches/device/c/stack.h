/* Put ahead of each of the C tests, with a macro for each function, to find the stack of its calls. */
#include "lotwise.h"

void paint_stack(void);
lotwise_status note_stack(const char *name, uintptr_t top, lotwise_status status);

static inline __attribute__((always_inline)) uintptr_t stack_pointer(void) {
    uintptr_t pointer;
#ifdef __arm__
    __asm__ volatile("mov %0, sp" : "=r"(pointer));
#else
    __asm__ volatile("mv %0, sp" : "=r"(pointer));
#endif
    return pointer;
}

#define MEASURED(name, ...) (paint_stack(), note_stack(#name, stack_pointer(), name(__VA_ARGS__)))
