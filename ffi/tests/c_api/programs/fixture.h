/* A problem small enough to solve in one's head, and checks that stop at the first fault. */

#include <gapfit.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition)                                                                           \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition);                        \
            exit(1);                                                                               \
        }                                                                                          \
    } while (0)

#define OK(call) CHECK((call) == GAPFIT_OK)

/* Agent 0 holds one job and agent 1 the other two. With job 0, 1 or 2 on agent 0, the agents'
 * costs are 4 + 9, 1 + 6 or 3 + 7. */
enum { AGENTS = 2, JOBS = 3 };
static const int32_t cost[] = {4, 1, 3, 2, 5, 4};
static const int32_t demand[] = {2, 2, 2};
static const int64_t capacity[] = {2, 4};
static uint8_t workspace[GAPFIT_AUTO_WORKSPACE_RECOMMENDED(AGENTS, JOBS, 1)];

#ifndef __cplusplus
static const gapfit_problem small = {
    .struct_size = sizeof small, .agents = AGENTS, .jobs = JOBS, .resources = 1,
    .cost = cost, .cost_length = 6, .demand = demand, .demand_length = 3,
    .capacity = capacity, .capacity_length = 2,
};

static gapfit_solver *set_up(const gapfit_problem *problem, const gapfit_options *options) {
    gapfit_solver *solver;
    OK(gapfit_auto_set_up(workspace, sizeof workspace, problem, NULL, options, &solver, NULL));
    return solver;
}
#endif
