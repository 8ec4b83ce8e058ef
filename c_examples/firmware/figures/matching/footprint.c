/* The least firmware that finds a matching. */

#include "matching.h"

int main(void) {
    static cost_type cost[MOST_AGENTS * MOST_JOBS];
    static uint8_t workspace[GAPFIT_MATCH_WORKSPACE(MOST_AGENTS, MOST_JOBS)];
    static uint16_t assignment[MOST_JOBS];
    return MATCH(workspace, sizeof workspace, cost, MOST_AGENTS, MOST_JOBS, MOST_JOBS, 9, assignment);
}
