/* Each kind of misuse gets its own error code, and harms nothing. */

#include "fixture.h"

#define REFUSED(code, call) CHECK((call) == GAPFIT_ERROR_##code)
#define MISALIGN(pointer) ((void *)((uintptr_t)(pointer) + 1))

static gapfit_error_detail detail = {.struct_size = sizeof detail};

/* Applies `change` to the small problem, and expects both checking and set-up to refuse it. */
#define PROBLEM_REFUSED(code, name, change)                                                        \
    do {                                                                                           \
        gapfit_problem p = small;                                                                  \
        change;                                                                                    \
        REFUSED(code, gapfit_problem_check(&p, NULL));                                             \
        REFUSED(code, try_set_up(workspace, sizeof workspace, &p, NULL));                          \
        CHECK(strcmp(detail.field, name) == 0);                                                    \
    } while (0)

static gapfit_error try_set_up(void *memory, size_t size, const gapfit_problem *problem,
                               const gapfit_options *options) {
    gapfit_solver *solver = (gapfit_solver *)workspace;
    gapfit_error error = gapfit_auto_set_up(memory, size, problem, NULL, options, &solver, &detail);
    CHECK((solver == NULL) == (error != GAPFIT_OK));
    return error;
}

static void bad_problems(void) {
    static const int32_t negative[] = {2, 2, -1}, forbidding[] = {4, GAPFIT_FORBIDDEN, 3, 2, 5, 4};
    static const uint16_t on_first[] = {0, 0, 0}, on_third[] = {0, 2, 0};

    REFUSED(NULL_POINTER, gapfit_problem_check(NULL, NULL));
    REFUSED(MISALIGNED, gapfit_problem_check(MISALIGN(&small), NULL));
    PROBLEM_REFUSED(STRUCT_SIZE, "problem", p.struct_size = 0);
    PROBLEM_REFUSED(STRUCT_SIZE, "problem", p.struct_size += 8);
    PROBLEM_REFUSED(INVALID_PARAMETER, "objective", p.objective = 99);
    PROBLEM_REFUSED(NEEDS_RULES, "objective", p.objective = GAPFIT_OBJECTIVE_MAX_MIN_LOAD);
    PROBLEM_REFUSED(NEEDS_RULES, "objective", p.objective = GAPFIT_OBJECTIVE_MIN_MAX_UTILISATION);
    PROBLEM_REFUSED(NO_CURRENT_PLAN, "move_cost", p.move_cost = 1);
    PROBLEM_REFUSED(TOO_LARGE, "problem", p.agents = UINT32_MAX);
    PROBLEM_REFUSED(TOO_LARGE, "problem", p.resources = GAPFIT_MAX_RESOURCES + 1);
    PROBLEM_REFUSED(NULL_POINTER, "cost", p.cost = NULL);
    PROBLEM_REFUSED(NULL_POINTER, "pins", p.pins_length = JOBS);
    PROBLEM_REFUSED(MISALIGNED, "capacity", p.capacity = MISALIGN(capacity));
    PROBLEM_REFUSED(WRONG_LENGTH, "cost", p.cost_length = SIZE_MAX);
    PROBLEM_REFUSED(WRONG_LENGTH, "pins", p.pins = on_first);
    PROBLEM_REFUSED(WRONG_LENGTH, "capacity", p.capacity_length = 1);
    CHECK(detail.expected == 2 && detail.found == 1);
    PROBLEM_REFUSED(NEGATIVE, "demand", p.demand = negative);
    CHECK(detail.index == 2);
    PROBLEM_REFUSED(UNKNOWN_AGENT, "current_plan",
                    (p.current_plan = on_third, p.current_plan_length = JOBS));
    CHECK(detail.index == 1);
    PROBLEM_REFUSED(FORBIDDEN_PIN, "pins",
                    (p.cost = forbidding, p.pins = on_first, p.pins_length = JOBS));
    PROBLEM_REFUSED(MOVE_COST_OUT_OF_RANGE, "move_cost", p.move_cost = -1);
    PROBLEM_REFUSED(OPTIONAL_JOBS_WITH_PEAK_LOAD, "unassigned_cost",
                    (p.objective = GAPFIT_OBJECTIVE_MIN_MAX_LOAD, p.unassigned_cost = demand,
                     p.unassigned_cost_length = JOBS));

    OK(gapfit_problem_check(&small, &detail));
    CHECK(detail.field[0] == 0);
    REFUSED(STRUCT_SIZE, gapfit_problem_check(&small, &(gapfit_error_detail){0}));
}

static void bad_set_ups(void) {
    const size_t size = sizeof workspace, minimum = GAPFIT_AUTO_WORKSPACE_MINIMUM(AGENTS, JOBS, 1);
    const size_t short_sizes[] = {0, 100, minimum / 2, minimum - 1};
    for (size_t index = 0; index < 4; index++) {
        REFUSED(WORKSPACE_TOO_SMALL, try_set_up(workspace, short_sizes[index], &small, NULL));
        CHECK(detail.expected == minimum && detail.found == short_sizes[index]);
    }
    REFUSED(NULL_POINTER, try_set_up(NULL, size, &small, NULL));
    REFUSED(NULL_POINTER, try_set_up(workspace, size, NULL, NULL));
    REFUSED(NULL_POINTER, gapfit_auto_set_up(workspace, size, &small, NULL, NULL, NULL, NULL));

    int32_t *shared = calloc(size, 1);
    gapfit_problem inside = small;
    inside.cost = shared + 100;
    REFUSED(OVERLAP, try_set_up(shared, size, &inside, NULL));
    free(shared);

    gapfit_options options = {0};
    REFUSED(STRUCT_SIZE, try_set_up(workspace, size, &small, &options));
    options = (gapfit_options){.struct_size = sizeof options, .has_target_objective = 2};
    REFUSED(INVALID_PARAMETER, try_set_up(workspace, size, &small, &options));
    CHECK(strcmp(detail.field, "has_target_objective") == 0);
    options = (gapfit_options){.struct_size = sizeof options, .target_objective = 9};
    REFUSED(SWITCHED_OFF, try_set_up(workspace, size, &small, &options));

    gapfit_auto_parameters parameters = {0};
    size_t bytes;
    REFUSED(STRUCT_SIZE, gapfit_auto_workspace_size(&parameters, 1, 1, 1, &bytes, NULL));
    REFUSED(MISALIGNED, gapfit_auto_workspace_size(NULL, 1, 1, 1, NULL, MISALIGN(&bytes)));
    REFUSED(STRUCT_SIZE, gapfit_auto_defaults(&parameters, sizeof parameters - 1));
    REFUSED(NULL_POINTER, gapfit_auto_defaults(NULL, sizeof parameters));
}

static void all_calls_give(gapfit_error error, gapfit_solver *solver) {
    uint16_t plan[JOBS] = {0};
    uint32_t number;
    gapfit_outcome outcome = {.struct_size = sizeof outcome};
    gapfit_infeasibility reason = {.struct_size = sizeof reason};
    CHECK(gapfit_solver_start_from(solver, plan, JOBS) == error);
    CHECK(gapfit_solver_offer(solver, plan, JOBS, &number) == error);
    CHECK(gapfit_solver_step(solver, 1, &number) == error);
    CHECK(gapfit_solver_solve(solver, NULL, NULL) == error);
    CHECK(gapfit_solver_outcome(solver, &outcome) == error);
    CHECK(gapfit_solver_assignment(solver, plan, JOBS) == error);
    CHECK(gapfit_solver_least_overloaded(solver, plan, JOBS) == error);
    CHECK(gapfit_solver_infeasibility(solver, &reason) == error);
    CHECK(gapfit_solver_shortage_includes_agent(solver, 0, &number) == error);
    CHECK(gapfit_solver_shortage_includes_job(solver, 0, &number) == error);
}

static void bad_handles(void) {
    all_calls_give(GAPFIT_ERROR_NULL_POINTER, NULL);

    void *elsewhere = calloc(sizeof workspace, 1);
    all_calls_give(GAPFIT_ERROR_NOT_SET_UP, elsewhere);
    gapfit_solver *solver = set_up(&small, NULL);
    memcpy(elsewhere, solver, GAPFIT_SOLVER_SIZE);
    all_calls_give(GAPFIT_ERROR_NOT_SET_UP, elsewhere);
    free(elsewhere);

    all_calls_give(GAPFIT_ERROR_MISALIGNED, MISALIGN(solver));
    REFUSED(WORKSPACE_TOO_SMALL, try_set_up(workspace, 100, &small, NULL));
    all_calls_give(GAPFIT_ERROR_NOT_SET_UP, solver);
}

/* Its tables have changed, so whatever the old solver knew may be false. */
static void a_refused_set_up_ends_the_old_solver(void) {
    const gapfit_options unsized = {0};
    gapfit_problem bad = small;
    bad.cost_length = 5;
    for (int fault = 0; fault < 6; fault++) {
        gapfit_solver *solver = set_up(&small, NULL), *other;
        OK(gapfit_solver_solve(solver, NULL, NULL));
        CHECK(gapfit_auto_set_up(workspace, fault == 0 ? 100 : sizeof workspace,
                                 fault == 1 ? &bad : fault == 2 ? NULL : &small, NULL,
                                 fault == 3 ? &unsized : NULL, fault == 4 ? NULL : &other,
                                 fault == 5 ? &(gapfit_error_detail){0} : NULL) != GAPFIT_OK);
        all_calls_give(GAPFIT_ERROR_NOT_SET_UP, solver);
    }

    /* A table that is mistaken for the workspace is never written. */
    static const int32_t read_only[1000] = {1, 2, 3};
    bad = small;
    bad.cost = read_only;
    REFUSED(OVERLAP, try_set_up((void *)(uintptr_t)read_only, sizeof read_only, &bad, NULL));
}

static void bad_calls_leave_a_solver_working(void) {
    gapfit_solver *solver = set_up(&small, NULL);
    uint16_t plan[JOBS + 1] = {0, 0, 2};
    uint32_t number;
    REFUSED(NO_ASSIGNMENT, gapfit_solver_assignment(solver, plan, JOBS));
    REFUSED(UNKNOWN_AGENT, gapfit_solver_start_from(solver, plan, JOBS));
    REFUSED(UNKNOWN_AGENT, gapfit_solver_offer(solver, plan, JOBS, &number));
    plan[2] = 0;
    REFUSED(WRONG_LENGTH, gapfit_solver_start_from(solver, plan, JOBS - 1));
    REFUSED(MISALIGNED, gapfit_solver_start_from(solver, MISALIGN(plan), JOBS));
    const uint16_t *inside = (const uint16_t *)(void *)solver + 1000;
    REFUSED(OVERLAP, gapfit_solver_start_from(solver, inside, JOBS));
    REFUSED(OVERLAP, gapfit_solver_offer(solver, inside, JOBS, &number));
    REFUSED(NULL_POINTER, gapfit_solver_step(solver, 1, NULL));
    OK(gapfit_solver_step(solver, 1, &number));
    REFUSED(ALREADY_STARTED, gapfit_solver_start_from(solver, plan, JOBS));
    REFUSED(STRUCT_SIZE, gapfit_solver_outcome(solver, &(gapfit_outcome){0}));
    REFUSED(STRUCT_SIZE, gapfit_solver_infeasibility(solver, &(gapfit_infeasibility){0}));
    REFUSED(INVALID_PARAMETER, gapfit_solver_shortage_includes_agent(solver, AGENTS, &number));
    REFUSED(INVALID_PARAMETER, gapfit_solver_shortage_includes_job(solver, JOBS, &number));

    OK(gapfit_solver_step(solver, 1000000, &number));
    REFUSED(WRONG_LENGTH, gapfit_solver_assignment(solver, plan, JOBS - 1));
    REFUSED(WRONG_LENGTH, gapfit_solver_assignment(solver, plan, JOBS + 1));
    REFUSED(NULL_POINTER, gapfit_solver_assignment(solver, NULL, JOBS));
    REFUSED(NO_ASSIGNMENT, gapfit_solver_least_overloaded(solver, plan, JOBS));
    OK(gapfit_solver_assignment(solver, plan, JOBS));
    CHECK(plan[0] == 1 && plan[1] == 0 && plan[2] == 1);
}

static void bad_evaluations(void) {
    const uint16_t plan[JOBS] = {0};
    gapfit_evaluation evaluation = {.struct_size = sizeof evaluation};
    int64_t sums[AGENTS];
    size_t count;
    REFUSED(WRONG_LENGTH, gapfit_problem_evaluate(&small, plan, JOBS - 1, &evaluation));
    REFUSED(NULL_POINTER, gapfit_problem_evaluate(&small, plan, JOBS, NULL));
    REFUSED(NULL_POINTER, gapfit_problem_violations(&small, plan, JOBS, NULL, 1, &count));
    REFUSED(WRONG_LENGTH, gapfit_problem_loads(&small, plan, JOBS, sums, AGENTS - 1));
    REFUSED(MISALIGNED, gapfit_problem_used(&small, plan, JOBS, MISALIGN(sums), AGENTS));
}

static void every_code_has_its_own_text(void) {
    for (gapfit_error code = GAPFIT_OK; code <= GAPFIT_ERROR_SWITCHED_OFF; code++) {
        for (gapfit_error other = -1; other < code; other++) {
            CHECK(strcmp(gapfit_error_text(code), gapfit_error_text(other)) != 0);
        }
    }
    CHECK(strcmp(gapfit_status_text(99), "invalid") == 0);
    CHECK(strcmp(gapfit_stop_text(99), "invalid") == 0);
}

int main(void) {
    bad_problems();
    bad_set_ups();
    bad_handles();
    a_refused_set_up_ends_the_old_solver();
    bad_calls_leave_a_solver_working();
    bad_evaluations();
    every_code_has_its_own_text();
    return 0;
}
