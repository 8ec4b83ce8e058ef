#include "board.h"

void board_print_number(const char *label, int64_t number) {
    char digits[21] = {0};
    char *first = &digits[20];
    uint64_t rest = number < 0 ? 0 - (uint64_t)number : (uint64_t)number;
    do {
        *--first = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest > 0);
    if (number < 0) *--first = '-';
    board_print(label);
    board_print(first);
}
