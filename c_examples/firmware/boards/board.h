/* All that the firmware needs from a board: a console. */

#ifndef BOARD_H
#define BOARD_H

#include <stdint.h>

void board_print(const char *text);

/* Prints `label` and then `number`, without printf. */
void board_print_number(const char *label, int64_t number);

#endif
