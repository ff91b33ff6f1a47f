/* What the tests share, on the host or on an emulated board. */
#ifndef BOARD_H
#define BOARD_H

#include "lotwise.h"

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* Keeps large locals off the stack when they are not in use. */
#define OWN_FRAME __attribute__((noinline))

/* Ends the program unless a call gives this status. */
#define EXPECT(status, call) expect(status, call, __FILE__, __LINE__)
#define OK(call) EXPECT(LOTWISE_OK, call)
#define CHECK(condition) EXPECT(1, (condition))

/* Tries `call` with `p` null, and then a byte past `good`. */
#define BAD_POINTERS(good, call)                     \
    do {                                             \
        void *p = NULL;                              \
        EXPECT(LOTWISE_NULL_POINTER, call);          \
        p = (void *)((uintptr_t)(good) + 1);         \
        EXPECT(LOTWISE_MISALIGNED, call);            \
    } while (0)

/* Tries `call` with NaN, both infinities and a negative number in `field`. */
#define BAD_NUMBERS(field, status, call)                                                  \
    do {                                                                                  \
        const float good = field;                                                         \
        const float bad[] = {__builtin_nanf(""), __builtin_inff(), -__builtin_inff(), -1}; \
        for (size_t index = 0; index < COUNT(bad); index++) {                             \
            field = bad[index];                                                           \
            EXPECT(status, call);                                                         \
        }                                                                                 \
        field = good;                                                                     \
    } while (0)

void say(const char *text);
void say_word(uint32_t word);
/* Prints the bits of a float, or of a struct of 32-bit fields. */
void say_words(const void *words, size_t bytes);
void expect(int32_t wanted, int32_t found, const char *file, uint32_t line);

/* All tests share it, since the smallest board has 16 KiB. */
extern float workspace[LOTWISE_OPTIMIZER_FLOATS(13)];
#define WORKSPACE workspace, sizeof workspace

void say_results(void);
void say_controller_results(void);
void check_refusals(void);
void check_workspaces(void);
void check_controller_refusals(void);
void check_saved_state(void);
void say_bin_results(void);
void check_bin_refusals(void);

#endif
