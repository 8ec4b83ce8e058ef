#include <gapfit.h>
#include <stdio.h>

enum { AGENTS = 2, JOBS = 3 };
static const int32_t cost[AGENTS * JOBS] = {4, 1, 3, /* agent 1 */ 2, 5, 4};
static const int32_t demand[JOBS] = {2, 2, 2}; /* the same on both agents */
static const int64_t capacity[AGENTS] = {2, 4};
static uint8_t workspace[GAPFIT_AUTO_WORKSPACE_RECOMMENDED(AGENTS, JOBS, 1)];

int main(void) {
    const gapfit_problem problem = {
        .struct_size = sizeof problem, .objective = GAPFIT_OBJECTIVE_MIN_COST,
        .agents = AGENTS, .jobs = JOBS, .resources = 1,
        .cost = cost, .cost_length = AGENTS * JOBS,
        .demand = demand, .demand_length = JOBS,
        .capacity = capacity, .capacity_length = AGENTS,
    };
    gapfit_solver *solver;
    uint16_t agent_of[JOBS];

    gapfit_error error =
        gapfit_auto_set_up(workspace, sizeof workspace, &problem, NULL, NULL, &solver, NULL);
    if (!error) error = gapfit_solver_solve(solver, NULL, NULL);
    if (!error) error = gapfit_solver_assignment(solver, agent_of, JOBS);
    if (error) {
        fprintf(stderr, "%s\n", gapfit_error_text(error));
        return 1;
    }
    for (int job = 0; job < JOBS; job++) printf("job %d: agent %d\n", job, agent_of[job]);
    return 0;
}
