/* The small problem of the fixture, with rules. */

#include "fixture.h"

#define ARRAY(type, ...) (const type[]){__VA_ARGS__}, sizeof((type[]){__VA_ARGS__}) / sizeof(type)
#define SET(...) {ARRAY(uint32_t, 0, sizeof((uint32_t[]){__VA_ARGS__}) / 4), ARRAY(uint32_t, __VA_ARGS__)}
#define RULES(...) (&(gapfit_rules){.struct_size = sizeof(gapfit_rules), __VA_ARGS__})

static uint8_t large[GAPFIT_AUTO_WORKSPACE_RECOMMENDED_WITH_LIMITS(AGENTS, 2 * JOBS, 1, 4, 12, 4)];
static gapfit_error_detail detail = {.struct_size = sizeof detail};

/* With room for everything, the cheapest plan costs 2 + 1 + 3, and has two jobs on agent 0. */
static gapfit_extended_problem roomy(const gapfit_rules *rules) {
    static const int64_t plenty[] = {6, 6};
    gapfit_extended_problem problem = {.base = small};
    problem.base.struct_size = sizeof problem;
    problem.base.capacity = plenty;
    if (rules) OK(gapfit_problem_attach_rules(&problem, rules));
    return problem;
}

static gapfit_solver *solve(const gapfit_extended_problem *problem) {
    gapfit_solver *solver;
    size_t size;
    OK(gapfit_auto_workspace_size_for(NULL, &problem->base, NULL, &size));
    CHECK(size <= sizeof large);
    OK(gapfit_auto_set_up(large, size, &problem->base, NULL, NULL, &solver, NULL));
    OK(gapfit_solver_solve(solver, NULL, NULL));
    return solver;
}

static int64_t optimum(gapfit_extended_problem problem) {
    gapfit_outcome outcome = {.struct_size = sizeof outcome};
    OK(gapfit_solver_outcome(solve(&problem), &outcome));
    CHECK(outcome.status == GAPFIT_STATUS_OPTIMAL);
    return outcome.objective;
}

static void check_refusal(gapfit_extended_problem problem, gapfit_error code, const char *field) {
    CHECK(gapfit_problem_check(&problem.base, &detail) == code);
    CHECK(strcmp(detail.field, field) == 0);
}
