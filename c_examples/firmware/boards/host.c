/* The host as a board, to compare results with. */

#include <stdio.h>

#include "board.h"

void board_print(const char *text) { fputs(text, stdout); }
