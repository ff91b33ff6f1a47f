/* Uses the library as firmware would. tests/tests/device/c.rs checks each line against Rust. */
#include "board.h"

/* From the C library, or from start.c. */
int puts(const char *line);
void exit(int code);

float workspace[LOTWISE_OPTIMIZER_FLOATS(13)];

void say(const char *text) {
    static char line[640];
    static size_t length;
    for (; *text; text++) {
        if (*text != '\n' && length + 1 < sizeof line) {
            line[length++] = *text;
            continue;
        }
        line[length] = 0;
        length = 0;
        puts(line);
    }
}

void say_word(uint32_t word) {
    char digits[10] = {0}, *first = &digits[9];
    do *--first = "0123456789abcdef"[word % 16];
    while (word /= 16);
    *--first = ' ';
    say(first);
}

void say_words(const void *words, size_t bytes) {
    for (size_t at = 0; at < bytes; at += 4) {
        uint32_t word;
        __builtin_memcpy(&word, (const char *)words + at, 4);
        say_word(word);
    }
}

void expect(int32_t wanted, int32_t found, const char *file, uint32_t line) {
    if (found == wanted) return;
    say("\nfailed in ");
    say(file);
    say("; in hex, the line and the value:");
    say_word(line);
    say(found < 0 ? " minus" : "");
    say_word((uint32_t)(found < 0 ? -found : found));
    say("\n");
    exit(1);
}

int main(void) {
    say_results();
    say_controller_results();
    say_bin_results();
    check_refusals();
    check_bin_refusals();
    check_workspaces();
    check_controller_refusals();
    check_saved_state();
    return 0;
}
