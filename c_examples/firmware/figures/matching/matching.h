/* The matching's figures are built twice: for floats, and with INTEGERS for int32_t. */

#include <gapfit.h>

enum { MOST_AGENTS = 24, MOST_JOBS = 32 };

#ifdef INTEGERS
typedef int32_t cost_type;
/* Enough for these tables. gapfit sums in 64 bits, to be exact on any. */
typedef int32_t sum_type;
#define TYPE "int32"
#define MATCH gapfit_match_int32
#define ENDLESS INT32_MAX
#define NO_PAIR GAPFIT_FORBIDDEN
#define CAPPED(cost, most) ((cost) != NO_PAIR && (cost) < (most) ? (cost) : (most))
#else
typedef float cost_type;
typedef float sum_type;
#define TYPE "float"
#define MATCH gapfit_match_float
#define ENDLESS __builtin_inff()
#define NO_PAIR ENDLESS
#define CAPPED(cost, most) ((cost) < (most) ? (cost) : (most))
#endif

void textbook_match(const cost_type *cost, int agents, int jobs, cost_type unassigned_cost,
                    uint16_t *assignment);
