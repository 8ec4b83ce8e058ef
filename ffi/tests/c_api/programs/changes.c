/* Updates, stores and working assignments, each on the small problem of the fixture. */

#include "fixture.h"

#define REFUSED(code, call) CHECK((call) == GAPFIT_ERROR_##code)
#define MOVE(agent, ...)                                                                           \
    (&(gapfit_move){sizeof(gapfit_move), agent, sizeof((uint32_t[]){__VA_ARGS__}) / 4, {__VA_ARGS__}})

static gapfit_outcome outcome_of(const gapfit_solver *solver) {
    gapfit_outcome outcome = {.struct_size = sizeof outcome};
    OK(gapfit_solver_outcome(solver, &outcome));
    return outcome;
}

static void an_update_keeps_the_plan_and_drops_the_proof(void) {
    int32_t *costs = memcpy(malloc(sizeof cost), cost, sizeof cost);
    gapfit_problem problem = small;
    problem.cost = costs;
    gapfit_solver *solver = set_up(&problem, NULL);
    OK(gapfit_solver_solve(solver, NULL, NULL));
    free(costs);

    /* Jobs 1 and 2 trade places, and the latter has become free on agent 0. */
    static const int32_t changed[] = {4, -9, 1, 2, 4, 5};
    static const uint32_t previous[] = {0, 2, 1};
    uint16_t plan[JOBS];
    problem.cost = changed;
    OK(gapfit_solver_update(solver, &problem, previous, JOBS, NULL, NULL));
    gapfit_outcome outcome = outcome_of(solver);
    CHECK(outcome.status == GAPFIT_STATUS_FEASIBLE && outcome.objective == 7);
    CHECK(!outcome.has_bound && outcome.work == 0);
    OK(gapfit_solver_assignment(solver, plan, JOBS));
    CHECK(plan[0] == 1 && plan[1] == 1 && plan[2] == 0);
    OK(gapfit_solver_solve(solver, NULL, NULL));
    CHECK(outcome_of(solver).status == GAPFIT_STATUS_OPTIMAL && outcome_of(solver).objective == -2);

    static const uint32_t unknown[] = {0, 1, JOBS};
    gapfit_error_detail detail = {.struct_size = sizeof detail};
    REFUSED(OUT_OF_RANGE, gapfit_solver_update(solver, &problem, unknown, JOBS, NULL, &detail));
    CHECK(strcmp(detail.field, "previous_jobs") == 0 && detail.index == 2);
    REFUSED(NOT_SET_UP, gapfit_solver_outcome(solver, &outcome));
}

static void an_update_may_attach_rules_and_take_them_off(void) {
    static uint8_t large[GAPFIT_LOCAL_SEARCH_WORKSPACE_MINIMUM_WITH_RULES(AGENTS, JOBS, 1, 0, 0)];
    const gapfit_options options = {.struct_size = sizeof options, .work_limit = 100000};
    const gapfit_rules rules = {.struct_size = sizeof rules, .has_max_open = 1, .max_open = 2};
    gapfit_extended_problem ruled = {.base = small};
    ruled.base.struct_size = sizeof ruled;
    OK(gapfit_problem_attach_rules(&ruled, &rules));

    gapfit_solver *solver;
    OK(gapfit_local_search_set_up(large, sizeof large, &small, NULL, &options, &solver, NULL));
    OK(gapfit_solver_solve(solver, NULL, NULL));
    OK(gapfit_solver_update(solver, &ruled.base, NULL, 0, NULL, NULL));
    CHECK(outcome_of(solver).has_objective && outcome_of(solver).objective == 7);
    OK(gapfit_solver_update(solver, &small, NULL, 0, NULL, NULL));
    CHECK(outcome_of(solver).has_objective && outcome_of(solver).objective == 7);
}

static void a_store_holds_what_it_is_told(void) {
    const size_t size = GAPFIT_STORE_SIZE(AGENTS, JOBS, 1);
    uint8_t *buffer = malloc(size + 1);
    gapfit_store *store;
    REFUSED(WORKSPACE_TOO_SMALL, gapfit_store_set_up(buffer, size - 1, 0, AGENTS, JOBS, 1, &store, NULL));
    OK(gapfit_store_set_up(buffer + 1, size, 0, AGENTS, JOBS, 1, &store, NULL));
    for (uint32_t job = 0; job < JOBS; job++) {
        OK(gapfit_store_add_job(store, (int32_t[]){cost[job], cost[JOBS + job]}, AGENTS, demand, 1));
    }
    REFUSED(FULL, gapfit_store_add_job(store, cost, AGENTS, demand, 1));
    REFUSED(NEGATIVE, gapfit_store_set_capacity(store, 0, 0, -1));
    REFUSED(INVALID_PARAMETER, gapfit_store_set_cost(store, 0, JOBS, 1));

    gapfit_problem problem = {.struct_size = sizeof problem};
    const uint32_t *previous;
    OK(gapfit_store_revise(store, &problem, &previous));
    CHECK(problem.jobs == JOBS && memcmp(problem.cost, cost, sizeof cost) == 0);
    CHECK(previous[0] == GAPFIT_NEW_JOB);

    OK(gapfit_store_remove_job(store, 1));
    REFUSED(OVERLAP, gapfit_store_add_job(store, problem.cost + 2, AGENTS, demand, 1));
    REFUSED(OVERLAP, gapfit_store_add_job(store, cost, AGENTS, problem.demand, 1));
    OK(gapfit_store_set_demand(store, 0, 1, 1, 9));
    OK(gapfit_store_set_unassigned_cost(store, 1, 20));
    OK(gapfit_store_set_in_service(store, 0, 0));
    OK(gapfit_store_revise(store, &problem, &previous));
    OK(gapfit_problem_check(&problem, NULL));
    CHECK(previous[0] == 0 && previous[1] == 2);
    CHECK(problem.cost[1] == GAPFIT_FORBIDDEN && problem.cost[3] == 4);
    CHECK(problem.demand[3] == 9 && problem.unassigned_cost[1] == 20);

    static const uint32_t starts[] = {0, 2}, rivals[] = {0, 1};
    static const gapfit_rules rules = {.struct_size = sizeof rules, .apart = {starts, 2, rivals, 2}};
    gapfit_extended_problem ruled = {.base = {.struct_size = sizeof ruled}};
    gapfit_violation broken[4];
    size_t count;
    OK(gapfit_problem_attach_rules(&ruled, &rules));
    OK(gapfit_store_revise(store, &ruled.base, &previous));
    OK(gapfit_problem_violations(&ruled.base, (uint16_t[]){1, 1}, 2, broken, 4, &count));
    CHECK(count > 0 && broken[count - 1].kind == GAPFIT_VIOLATION_NOT_APART);
    free(buffer);
}

/* Solves after an update, and returns the objective, or -1 if nothing fits. */
static int64_t updated(gapfit_store *store, gapfit_solver *solver, gapfit_extended_problem *problem) {
    OK(gapfit_store_update(store, solver, &problem->base, NULL, NULL));
    OK(gapfit_solver_solve(solver, NULL, NULL));
    const gapfit_outcome outcome = outcome_of(solver);
    CHECK(outcome.stop == GAPFIT_STOP_PROVED);
    return outcome.has_objective ? outcome.objective : -1;
}

static void a_store_keeps_sets_pins_and_the_plan_right(void) {
    static uint8_t buffer[GAPFIT_STORE_SIZE_WITH_SETS(AGENTS, JOBS, 0, 2, 2)];
    static uint8_t large[GAPFIT_AUTO_WORKSPACE_RECOMMENDED_WITH_RULES(AGENTS, JOBS, 0, 2, 2)];
    gapfit_rules rules = {.struct_size = sizeof rules};
    gapfit_extended_problem problem = {.base = {.struct_size = sizeof problem}};
    gapfit_store *store;
    gapfit_solver *solver;
    const uint32_t *previous;
    OK(gapfit_store_set_up(buffer, sizeof buffer, 0, AGENTS, JOBS, 0, &store, NULL));
    for (int32_t job = 0; job < JOBS; job++) {
        OK(gapfit_store_add_job(store, (int32_t[]){0, 10 * (job + 1)}, AGENTS, NULL, 0));
    }
    REFUSED(FULL, gapfit_store_join(store, GAPFIT_SET_APART, 0, 1));
    REFUSED(WORKSPACE_TOO_SMALL, gapfit_store_hold_sets(store, &rules, 2, 3));
    OK(gapfit_store_hold_sets(store, &rules, 2, 2));
    REFUSED(INVALID_PARAMETER, gapfit_store_hold_sets(store, &rules, 2, 2));
    REFUSED(INVALID_PARAMETER, gapfit_store_join(store, GAPFIT_SET_LIMITS, 0, 1));
    REFUSED(FULL, gapfit_store_join(store, GAPFIT_SET_APART, 2, 1));
    OK(gapfit_store_open_set(store, GAPFIT_SET_APART, 0));
    CHECK(rules.apart.starts_length == 2 && rules.apart.jobs_length == 0);
    OK(gapfit_store_join(store, GAPFIT_SET_APART, 1, 1));
    OK(gapfit_store_join(store, GAPFIT_SET_APART, 1, 2));
    REFUSED(FULL, gapfit_store_join(store, GAPFIT_SET_APART, 1, 0));
    REFUSED(NEEDS_RULES, gapfit_store_revise(store, &problem.base, &previous));
    OK(gapfit_problem_attach_rules(&problem, &rules));
    OK(gapfit_store_count_moves(store, 3));
    OK(gapfit_store_revise(store, &problem.base, &previous));
    OK(gapfit_auto_set_up(large, sizeof large, &problem.base, NULL, NULL, &solver, NULL));
    CHECK(updated(store, solver, &problem) == 20);

    /* The rivals become jobs 0 and 1, on agents 1 and 0. A pin makes them trade places. */
    OK(gapfit_store_remove_job(store, 0));
    CHECK(updated(store, solver, &problem) == 20);
    OK(gapfit_store_set_pin(store, 1, 1));
    CHECK(updated(store, solver, &problem) == 30 + 2 * 3);
    CHECK(updated(store, solver, &problem) == 30);

    /* A plan of the caller's comes before the solver's, and outlasts a search that finds none. */
    OK(gapfit_store_set_current_plan(store, (uint16_t[]){1, 1}, 2));
    OK(gapfit_store_set_in_service(store, 1, 0));
    CHECK(updated(store, solver, &problem) == -1);
    OK(gapfit_store_set_in_service(store, 1, 1));
    CHECK(updated(store, solver, &problem) == 30 + 3);

    OK(gapfit_store_leave(store, GAPFIT_SET_APART, 1, 0));
    OK(gapfit_store_set_pin(store, 1, GAPFIT_NO_AGENT));
    CHECK(updated(store, solver, &problem) == 3);
}

static void moves_are_asked_made_and_undone(void) {
    static const uint16_t pins[] = {GAPFIT_NO_AGENT, GAPFIT_NO_AGENT, 1};
    gapfit_problem problem = small;
    problem.pins = pins, problem.pins_length = JOBS;
    gapfit_working *working;
    gapfit_totals totals = {.struct_size = sizeof totals};
    gapfit_move undo = {.struct_size = sizeof undo};
    uint16_t plan[JOBS] = {0, 1, 1};
    OK(gapfit_working_set_up(workspace, sizeof workspace, &problem, &working, NULL));
    OK(gapfit_working_totals(working, &totals));
    CHECK(totals.unassigned == JOBS);

    REFUSED(OVERLAP, gapfit_working_load(working, (uint16_t *)(void *)working + 500, JOBS));
    OK(gapfit_working_load(working, plan, JOBS));
    OK(gapfit_working_change(working, MOVE(0, 1), &totals));
    CHECK(totals.objective == 1 - 5 && totals.overload == 2 && totals.unassigned == 0);
    REFUSED(FORBIDDEN_MOVE, gapfit_working_apply(working, MOVE(0, 0, 2), NULL));
    REFUSED(INVALID_PARAMETER, gapfit_working_apply(working, MOVE(0, 1, 1), NULL));
    REFUSED(INVALID_PARAMETER, gapfit_working_apply(working, MOVE(AGENTS, 1), NULL));

    OK(gapfit_working_apply(working, MOVE(GAPFIT_AGENT_OF_FIRST_JOB, 0, 1), &undo));
    OK(gapfit_working_totals(working, &totals));
    CHECK(totals.objective == 7 && totals.overload == 0);
    OK(gapfit_working_apply(working, &undo, NULL));
    OK(gapfit_working_assignment(working, plan, JOBS));
    CHECK(plan[0] == 0 && plan[1] == 1 && plan[2] == 1);

    /* One kind of handle never passes for another. */
    REFUSED(NOT_SET_UP, gapfit_solver_solve((gapfit_solver *)working, NULL, NULL));
    set_up(&small, NULL);
    REFUSED(NOT_SET_UP, gapfit_working_totals(working, &totals));
}

int main(void) {
    an_update_keeps_the_plan_and_drops_the_proof();
    an_update_may_attach_rules_and_take_them_off();
    a_store_holds_what_it_is_told();
    a_store_keeps_sets_pins_and_the_plan_right();
    moves_are_asked_made_and_undone();
    return 0;
}
