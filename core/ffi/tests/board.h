/* Lines of output, on the host or from an emulated board. */
#ifndef BOARD_H
#define BOARD_H

#include "lotwise.h"

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* Ends the program unless a call gives this status. */
#define EXPECT(status, call) expect(status, call, __FILE__, __LINE__)
#define OK(call) EXPECT(LOTWISE_OK, call)
#define CHECK(condition) EXPECT(1, (condition))

void say(const char *text);
void say_word(uint32_t word);
/* Prints the bits of a float, or of a struct of 32-bit fields. */
void say_words(const void *words, size_t bytes);
void expect(int32_t wanted, int32_t found, const char *file, uint32_t line);

/* All tests share it, since the smallest board has 16 KiB. */
extern float workspace[LOTWISE_OPTIMIZER_FLOATS(16)];

void say_results(void);
void say_controller_results(void);
void check_refusals(void);

#endif
