/* Prints three lines, `stack`, a name and its bytes, whenever a call goes deeper than before. */
#include "board.h"

#define PAINT 0x5ca1ab1eu
#define MOST_NAMES 64

extern uint32_t stack_bottom[];
int puts(const char *line);

void paint_stack(void) {
    for (volatile uint32_t *word = stack_bottom; (uintptr_t)word < stack_pointer(); word++) *word = PAINT;
}

static OWN_FRAME void note(const char *name, uint32_t bytes) {
    static struct {
        const char *name;
        uint32_t bytes;
    } deepest[MOST_NAMES];
    size_t place = 0;
    while (deepest[place].name && deepest[place].name != name) place++;
    CHECK(place + 1 < MOST_NAMES);
    if (bytes <= deepest[place].bytes) return;
    deepest[place].name = name;
    deepest[place].bytes = bytes;

    char digits[8] = {0}, *first = &digits[7];
    do *--first = (char)('0' + bytes % 10);
    while (bytes /= 10);
    puts("stack");
    puts(name);
    puts(first);
}

lotwise_status note_stack(const char *name, uintptr_t top, lotwise_status status) {
    const volatile uint32_t *word = stack_bottom;
    while (*word == PAINT) word++;
    note(name, top - (uintptr_t)word);
    return status;
}
