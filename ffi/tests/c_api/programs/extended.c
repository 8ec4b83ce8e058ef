/* The other forms of pairs, and the rules, each on the small problem of the fixture. */

#include "rules.h"

static const uint16_t cheapest[] = {1, 0, 1}, all_on_second[] = {1, 1, 1};

static gapfit_infeasibility reason_of(gapfit_extended_problem problem) {
    gapfit_infeasibility reason = {.struct_size = sizeof reason};
    OK(gapfit_solver_infeasibility(solve(&problem), &reason));
    return reason;
}

static void forms_of_pairs(void) {
    CHECK(optimum(roomy(NULL)) == 6);

    gapfit_extended_problem problem = roomy(NULL);
    problem.pairs = GAPFIT_PAIRS_PER_JOB;
    problem.base.objective = GAPFIT_OBJECTIVE_MIN_MAX_LOAD;
    problem.base.cost_length = JOBS;
    CHECK(optimum(problem) == 4); /* 4, and 1 + 3 */
    problem.base.cost_length = 0;
    check_refusal(problem, GAPFIT_ERROR_WRONG_LENGTH, "cost");
    problem.base.cost = NULL;
    CHECK(optimum(problem) == 0);

    /* Job 0 suits only agent 0, which then has no room for job 1 unless that needs none. */
    static const uint32_t starts[] = {0, 1, 3, 4};
    static const int32_t costs[] = {4, 1, 5, 4}, demands[] = {2, 0, 2, 2};
    uint16_t agents[] = {0, 0, 1, 1};
    problem = roomy(NULL);
    problem.base.capacity = capacity;
    problem.base.cost = costs, problem.base.cost_length = 4;
    problem.pair_starts = starts, problem.pair_starts_length = JOBS + 1;
    problem.pair_agents = agents, problem.pair_agents_length = 4;
    check_refusal(problem, GAPFIT_ERROR_INVALID_PARAMETER, "pairs");
    problem.pairs = GAPFIT_PAIRS_LISTED;
    CHECK(optimum(problem) == 13);
    problem.pairs = GAPFIT_PAIRS_LISTED_WITH_DEMANDS;
    problem.base.demand = demands, problem.base.demand_length = 4;
    CHECK(optimum(problem) == 9);

    agents[1] = 1;
    check_refusal(problem, GAPFIT_ERROR_DUPLICATE_PAIR, "pair_agents");
    CHECK(detail.index == 1 && detail.found == 1);
    agents[2] = 0;
    check_refusal(problem, GAPFIT_ERROR_UNSORTED_PAIRS, "pair_agents");
    agents[3] = AGENTS;
    check_refusal(problem, GAPFIT_ERROR_OUT_OF_RANGE, "pair_agents");
    CHECK(detail.index == 3);
}

/* The optimum under the rules, which the plan {1, 0, 0} must break in one way. */
static void check_rule(const gapfit_rules *rules, int64_t expected, uint32_t kind) {
    static const uint16_t unruly[] = {1, 0, 0};
    gapfit_extended_problem problem = roomy(rules);
    problem.base.current_plan = all_on_second, problem.base.current_plan_length = JOBS;
    gapfit_violation violation;
    size_t count;
    OK(gapfit_problem_violations(&problem.base, unruly, JOBS, &violation, 1, &count));
    CHECK(count == 1 && violation.kind == kind);
    CHECK(optimum(problem) == expected);

    const gapfit_options options = {.struct_size = sizeof options, .work_limit = 100000};
    gapfit_outcome outcome = {.struct_size = sizeof outcome};
    gapfit_solver *solver;
    OK(gapfit_problem_attach_compact_rules(&problem, rules));
    for (int is_auto = 0; is_auto < 2; is_auto++) {
        OK(is_auto ? gapfit_auto_set_up(large, sizeof large, &problem.base, NULL, &options, &solver, NULL)
                   : gapfit_compact_set_up(large, sizeof large, &problem.base, NULL, &options, &solver, NULL));
        OK(gapfit_solver_solve(solver, NULL, NULL));
        OK(gapfit_solver_outcome(solver, &outcome));
        CHECK(outcome.has_objective && outcome.objective == expected);
    }
}

static void each_rule(void) {
    /* These are met by `cheapest`, which costs 7. */
    check_rule(RULES(.max_jobs = ARRAY(uint32_t, 1, 3)), 7, GAPFIT_VIOLATION_TOO_MANY_JOBS);
    check_rule(RULES(.min_jobs = ARRAY(uint32_t, 0, 2)), 7, GAPFIT_VIOLATION_TOO_FEW_JOBS);
    check_rule(RULES(.min_use = ARRAY(int64_t, 0, 3)), 7, GAPFIT_VIOLATION_UNDERUSE);
    check_rule(RULES(.has_max_moves = 1, .max_moves = 1), 7, GAPFIT_VIOLATION_TOO_MANY_MOVES);
    check_rule(RULES(.apart = SET(1, 2)), 7, GAPFIT_VIOLATION_NOT_APART);
    check_rule(RULES(.together = SET(0, 2)), 7, GAPFIT_VIOLATION_SEPARATED);
    check_rule(RULES(.agent_spread = {SET(1, 2), ARRAY(uint32_t, 1)}), 7,
               GAPFIT_VIOLATION_CROWDED_AGENT);
    check_rule(RULES(.zone = ARRAY(uint16_t, 1, 0), .zone_spread = {SET(1, 2), ARRAY(uint32_t, 1)}),
               7, GAPFIT_VIOLATION_CROWDED_ZONE);
    /* All on agent 0. */
    check_rule(RULES(.has_max_open = 1, .max_open = 1), 8, GAPFIT_VIOLATION_TOO_MANY_OPEN);
}

static void objectives_and_copies(void) {
    CHECK(optimum(roomy(RULES(.opening_cost = ARRAY(int32_t, 10, 1)))) == 12); /* all on agent 1 */

    gapfit_extended_problem problem = roomy(RULES(.reserved = 0));
    problem.base.objective = GAPFIT_OBJECTIVE_MAX_MIN_LOAD;
    CHECK(optimum(problem) == 5); /* 4 + 3, and 5 */
    problem.base.objective = GAPFIT_OBJECTIVE_MIN_MAX_UTILISATION;
    CHECK(optimum(problem) == 666667);

    uint16_t plan[JOBS + 1];
    problem = roomy(RULES(.copies = ARRAY(uint16_t, 1, 2, 1)));
    OK(gapfit_solver_assignment(solve(&problem), plan, JOBS + 1));
    CHECK(plan[0] == 1 && plan[1] + plan[2] == 1 && plan[3] == 0);
}

static void reasons(void) {
    gapfit_infeasibility reason = reason_of(roomy(RULES(.max_jobs = ARRAY(uint32_t, 1, 1))));
    CHECK(reason.kind == GAPFIT_INFEASIBILITY_TOO_MANY_JOBS);
    CHECK(reason.demand == 3 && reason.capacity == 2);
    reason = reason_of(roomy(RULES(.min_jobs = ARRAY(uint32_t, 2, 2))));
    CHECK(reason.kind == GAPFIT_INFEASIBILITY_MIN_JOBS && reason.job == GAPFIT_NO_AGENT);
    CHECK(reason.demand == 4 && reason.capacity == 3);
    reason = reason_of(roomy(RULES(.apart = SET(0, 1, 2))));
    CHECK(reason.kind == GAPFIT_INFEASIBILITY_NOT_APART && reason.demand == 3);
    reason = reason_of(roomy(RULES(.copies = ARRAY(uint16_t, 1, 3, 1))));
    CHECK(reason.kind == GAPFIT_INFEASIBILITY_TOO_FEW_AGENTS && reason.job == 1);
}

static void matching_takes_only_equal_demands(void) {
    static const int32_t uneven[] = {2, 2, 1};
    gapfit_problem problem = small;
    gapfit_outcome outcome = {.struct_size = sizeof outcome};
    gapfit_solver *solver;
    OK(gapfit_matching_set_up(large, sizeof large, &problem, NULL, NULL, &solver, NULL));
    OK(gapfit_solver_solve(solver, NULL, NULL));
    OK(gapfit_solver_outcome(solver, &outcome));
    CHECK(outcome.status == GAPFIT_STATUS_OPTIMAL && outcome.objective == 7);
    problem.demand = uneven;
    CHECK(gapfit_matching_set_up(large, sizeof large, &problem, NULL, NULL, &solver, NULL) ==
          GAPFIT_ERROR_UNEVEN_DEMANDS);
}

static void refusals(void) {
    check_refusal(roomy(RULES(.apart = SET(0, JOBS))), GAPFIT_ERROR_OUT_OF_RANGE, "apart");
    check_refusal(roomy(RULES(.zone = cheapest)), GAPFIT_ERROR_WRONG_LENGTH, "zone");
    check_refusal(roomy(RULES(.zone_length = AGENTS)), GAPFIT_ERROR_NULL_POINTER, "zone");
    check_refusal(roomy(RULES(.has_max_open = 2)), GAPFIT_ERROR_INVALID_PARAMETER, "has_max_open");
    check_refusal(roomy(RULES(.max_open = 1)), GAPFIT_ERROR_SWITCHED_OFF, "has_max_open");
    check_refusal(roomy(RULES(.max_moves = 1)), GAPFIT_ERROR_SWITCHED_OFF, "has_max_moves");
    check_refusal(roomy(RULES(.has_max_moves = 1)), GAPFIT_ERROR_NO_CURRENT_PLAN, "max_moves");

    const gapfit_rules *copies = RULES(.copies = ARRAY(uint16_t, 1, 2, 1));
    gapfit_extended_problem problem = roomy(copies);
    gapfit_solver *solver;
    CHECK(gapfit_mth_set_up(large, sizeof large, &problem.base, NULL, NULL, &solver, &detail) ==
          GAPFIT_ERROR_UNSUPPORTED_RULE);
    CHECK(strcmp(detail.field, "copies") == 0);
    problem.base.pins = cheapest, problem.base.pins_length = JOBS;
    check_refusal(problem, GAPFIT_ERROR_WRONG_LENGTH, "pins");
    problem.rule_code = NULL;
    check_refusal(problem, GAPFIT_ERROR_NULL_POINTER, "rule_code");

    problem = roomy(RULES(.zone = (const uint16_t *)(void *)(large + 4000), .zone_length = AGENTS));
    memset(large, 0, sizeof large);
    CHECK(gapfit_auto_set_up(large, sizeof large, &problem.base, NULL, NULL, &solver, NULL) ==
          GAPFIT_ERROR_OVERLAP);
}

int main(void) {
    (void)set_up;
    matching_takes_only_equal_demands();
    forms_of_pairs();
    each_rule();
    objectives_and_copies();
    reasons();
    refusals();
    return 0;
}
