/* Every field and function reaches the core, and what comes back is right. */

#include "fixture.h"

static gapfit_outcome outcome_of(const gapfit_solver *solver) {
    gapfit_outcome outcome = {.struct_size = sizeof outcome};
    OK(gapfit_solver_outcome(solver, &outcome));
    return outcome;
}

static int64_t optimum(const gapfit_problem *problem) {
    gapfit_solver *solver = set_up(problem, NULL);
    OK(gapfit_solver_solve(solver, NULL, NULL));
    const gapfit_outcome outcome = outcome_of(solver);
    CHECK(outcome.has_objective);
    return outcome.objective;
}

static void every_table_counts(void) {
    static const int32_t leaving_out[] = {GAPFIT_FORBIDDEN, GAPFIT_FORBIDDEN, 1};
    static const uint16_t pins[] = {GAPFIT_NO_AGENT, GAPFIT_NO_AGENT, 0}, plan[] = {0, 1, 1};
    gapfit_problem problem = small;
    CHECK(optimum(&problem) == 1 + 6);
    problem.objective = GAPFIT_OBJECTIVE_MAX_PROFIT;
    CHECK(optimum(&problem) == 4 + 9);
    problem.objective = GAPFIT_OBJECTIVE_MIN_MAX_LOAD;
    CHECK(optimum(&problem) == 6);

    problem = small;
    problem.unassigned_cost = leaving_out, problem.unassigned_cost_length = JOBS;
    CHECK(optimum(&problem) == 2 + 1 + 1);

    problem = small;
    problem.pins = pins, problem.pins_length = JOBS;
    CHECK(optimum(&problem) == 3 + 7);

    /* The best plan is two moves away, and saves 6. */
    problem = small;
    problem.current_plan = plan, problem.current_plan_length = JOBS, problem.move_cost = 2;
    CHECK(optimum(&problem) == 7 + 2 * 2);
    problem.move_cost = 4;
    CHECK(optimum(&problem) == 13);

    CHECK(optimum(&(gapfit_problem){.struct_size = sizeof problem}) == 0);
}

static void starts_and_offers_are_kept_if_better(void) {
    const uint16_t worst[] = {0, 1, 1}, better[] = {1, 1, 0}, overloaded[] = {1, 0, 0};
    uint32_t taken;
    gapfit_solver *solver = set_up(&small, NULL);
    gapfit_outcome outcome = outcome_of(solver);
    CHECK(outcome.status == GAPFIT_STATUS_UNKNOWN && !outcome.has_objective && outcome.gap > 1e38f);

    OK(gapfit_solver_start_from(solver, worst, JOBS));
    CHECK(outcome_of(solver).status == GAPFIT_STATUS_FEASIBLE && outcome_of(solver).objective == 13);
    OK(gapfit_solver_offer(solver, overloaded, JOBS, &taken));
    CHECK(!taken);
    OK(gapfit_solver_offer(solver, better, JOBS, &taken));
    CHECK(taken && outcome_of(solver).objective == 10);
}

/* Every job's cheapest agent gives the bound 6, so a start at 13 is within 54% of it. The default
 * algorithm would have its proof before it has that bound. */
static void targets_stop_the_search(void) {
    const uint16_t worst[] = {0, 1, 1};
    gapfit_options options = {.struct_size = sizeof options, .target_gap_ppm = 540000};
    gapfit_solver *solver;
    OK(gapfit_local_search_set_up(workspace, sizeof workspace, &small, NULL, &options, &solver, NULL));
    OK(gapfit_solver_start_from(solver, worst, JOBS));
    OK(gapfit_solver_solve(solver, NULL, NULL));
    const gapfit_outcome outcome = outcome_of(solver);
    CHECK(outcome.stop == GAPFIT_STOP_TARGET_GAP && outcome.has_bound && outcome.bound == 6);
    CHECK(outcome.gap > 0.538f && outcome.gap < 0.539f);

    options = (gapfit_options){sizeof options, .has_target_objective = 1, .target_objective = 13};
    solver = set_up(&small, &options);
    OK(gapfit_solver_start_from(solver, worst, JOBS));
    OK(gapfit_solver_solve(solver, NULL, NULL));
    CHECK(outcome_of(solver).stop == GAPFIT_STOP_TARGET_OBJECTIVE);
}

static gapfit_infeasibility reason_of(gapfit_solver *solver) {
    gapfit_infeasibility reason = {.struct_size = sizeof reason};
    OK(gapfit_solver_solve(solver, NULL, NULL));
    OK(gapfit_solver_infeasibility(solver, &reason));
    const gapfit_outcome outcome = outcome_of(solver);
    CHECK(outcome.status == GAPFIT_STATUS_INFEASIBLE && outcome.stop == GAPFIT_STOP_PROVED);
    return reason;
}

static void infeasibility_comes_with_a_reason(void) {
    gapfit_problem problem = small;
    problem.demand = (const int32_t[]){2, 5, 2};
    gapfit_infeasibility reason = reason_of(set_up(&problem, NULL));
    CHECK(reason.kind == GAPFIT_INFEASIBILITY_JOB_FITS_NO_AGENT && reason.job == 1);

    problem = small;
    problem.capacity = (const int64_t[]){2, 3};
    gapfit_solver *solver = set_up(&problem, NULL);
    reason = reason_of(solver);
    CHECK(reason.kind == GAPFIT_INFEASIBILITY_SHORTAGE && reason.demand == 6 && reason.capacity == 5);
    uint32_t has_agent, has_job;
    OK(gapfit_solver_shortage_includes_agent(solver, 1, &has_agent));
    OK(gapfit_solver_shortage_includes_job(solver, 2, &has_job));
    CHECK(has_agent && has_job);

    uint16_t plan[JOBS];
    gapfit_violation overload;
    size_t count;
    OK(gapfit_solver_least_overloaded(solver, plan, JOBS));
    OK(gapfit_problem_violations(&problem, plan, JOBS, &overload, 1, &count));
    CHECK(count == 1 && overload.agent == 1 && overload.excess == 1);
}

static void any_assignment_can_be_evaluated(void) {
    const int32_t costs[] = {4, 1, 3, 2, GAPFIT_FORBIDDEN, 4};
    const uint16_t pins[] = {GAPFIT_NO_AGENT, GAPFIT_NO_AGENT, 0}, plan[] = {GAPFIT_NO_AGENT, 1, 1};
    gapfit_problem problem = small;
    problem.cost = costs, problem.capacity = (const int64_t[]){2, 1};
    problem.pins = pins, problem.pins_length = JOBS;

    gapfit_evaluation evaluation = {.struct_size = sizeof evaluation};
    OK(gapfit_problem_evaluate(&problem, plan, JOBS, &evaluation));
    CHECK(!evaluation.is_feasible && evaluation.objective == 4);

    const gapfit_violation expected[] = {
        {.kind = GAPFIT_VIOLATION_UNASSIGNED, .job = 0},
        {.kind = GAPFIT_VIOLATION_FORBIDDEN, .job = 1, .agent = 1},
        {.kind = GAPFIT_VIOLATION_PIN_BROKEN, .job = 2},
        {.kind = GAPFIT_VIOLATION_OVERLOAD, .agent = 1, .excess = 3},
    };
    gapfit_violation found[4];
    size_t count;
    OK(gapfit_problem_violations(&problem, plan, JOBS, NULL, 0, &count));
    CHECK(count == 4);
    OK(gapfit_problem_violations(&problem, plan, JOBS, found, 4, &count));
    CHECK(memcmp(found, expected, sizeof found) == 0);

    int64_t sums[AGENTS];
    OK(gapfit_problem_loads(&small, plan, JOBS, sums, AGENTS));
    CHECK(sums[0] == 0 && sums[1] == 5 + 4);
    OK(gapfit_problem_used(&small, plan, JOBS, sums, AGENTS));
    CHECK(sums[0] == 0 && sums[1] == 2 + 2);
}

/* A problem that takes more than WORK to prove: costs fall as demands rise. */
enum { MANY_AGENTS = 10, MANY_JOBS = 100, PAIRS = MANY_AGENTS * MANY_JOBS, WORK = 3000000 };

static gapfit_problem hard_problem(void) {
    static int32_t costs[PAIRS], demands[PAIRS];
    static int64_t capacities[MANY_AGENTS];
    uint32_t random = 1;
    for (int pair = 0; pair < PAIRS; pair++) {
        random = random * 1664525u + 1013904223u;
        demands[pair] = 1 + (int32_t)(random >> 8) % 100;
        costs[pair] = 101 - demands[pair] + (int32_t)(random >> 16) % 21;
        capacities[pair / MANY_JOBS] = 400;
    }
    return (gapfit_problem){
        sizeof(gapfit_problem), .agents = MANY_AGENTS, .jobs = MANY_JOBS, .resources = 1,
        .cost = costs, .cost_length = PAIRS, .demand = demands, .demand_length = PAIRS,
        .capacity = capacities, .capacity_length = MANY_AGENTS};
}

static int32_t stop_and_look(void *solver, const gapfit_outcome *outcome) {
    CHECK(outcome->stop == GAPFIT_STOP_NONE && outcome->work == outcome_of(solver).work);
    return 1;
}

static void neither_alignment_nor_interruptions_change_the_result(void) {
    const gapfit_problem problem = hard_problem();
    const size_t size = GAPFIT_AUTO_WORKSPACE_RECOMMENDED(MANY_AGENTS, MANY_JOBS, 1);
    uint16_t first[MANY_JOBS], plan[MANY_JOBS];
    for (uint32_t offset = 0; offset < 16; offset++) {
        const gapfit_options options = {sizeof options, .work_limit = WORK, .portable = offset % 2};
        uint8_t *memory = malloc(offset + size);
        gapfit_solver *solver;
        OK(gapfit_auto_set_up(memory + offset, size, &problem, NULL, &options, &solver, NULL));
        for (uint32_t interruption = 0; interruption < offset; interruption++) {
            OK(gapfit_solver_solve(solver, stop_and_look, solver));
            CHECK(outcome_of(solver).stop == GAPFIT_STOP_INTERRUPTED);
        }
        OK(gapfit_solver_solve(solver, NULL, NULL));
        const gapfit_outcome outcome = outcome_of(solver);
        CHECK(outcome.stop == GAPFIT_STOP_WORK_LIMIT && outcome.work == WORK);
        CHECK(outcome.methods & GAPFIT_METHOD_LOCAL_SEARCH);
        OK(gapfit_solver_assignment(solver, offset == 0 ? first : plan, MANY_JOBS));
        CHECK(offset == 0 || memcmp(first, plan, sizeof plan) == 0);
        free(memory);
    }
}

int main(void) {
    every_table_counts();
    starts_and_offers_are_kept_if_better();
    targets_stop_the_search();
    infeasibility_comes_with_a_reason();
    any_assignment_can_be_evaluated();
    neither_alignment_nor_interruptions_change_the_result();
    return 0;
}
