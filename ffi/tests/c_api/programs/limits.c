/* Limits, set-ups, goals and move costs per job, each on the small problem of the fixture. */

#include "rules.h"

#define MORE(...) (&(gapfit_extended_rules){.base.struct_size = sizeof(gapfit_extended_rules), __VA_ARGS__}.base)
#define LIMIT(...) .limits.each = (const gapfit_limit[]){{__VA_ARGS__}}, .limits.each_length = 1
#define GOALS(...) .goals = ARRAY(gapfit_goal, __VA_ARGS__)

enum { MAX = GAPFIT_LIMIT_MAX, PRICE = GAPFIT_LIMIT_PRICE };

/* It costs 2 + 1 + 3. */
static const uint16_t cheapest[] = {1, 0, 0}, all_on_second[] = {1, 1, 1};

static gapfit_tally tally_of(gapfit_extended_problem problem) {
    gapfit_tally tally = {.struct_size = sizeof tally};
    OK(gapfit_problem_tally(&problem.base, cheapest, JOBS, &tally));
    return tally;
}

static gapfit_extended_problem moving(const gapfit_rules *rules) {
    gapfit_extended_problem problem = roomy(rules);
    problem.base.current_plan = all_on_second, problem.base.current_plan_length = JOBS;
    return problem;
}

static void check_flaw(const gapfit_rules *rules, const char *field, uint32_t index, uint32_t flaw) {
    check_refusal(roomy(rules), GAPFIT_ERROR_MALFORMED, field);
    CHECK(detail.index == index && detail.found == flaw);
}

static void limits_are_judged(void) {
    gapfit_violation found[2];
    size_t count;
    gapfit_extended_problem problem = roomy(MORE(LIMIT(.of = GAPFIT_OF_RESOURCE, .flags = MAX, .max = 3)));
    OK(gapfit_problem_violations(&problem.base, cheapest, JOBS, found, 2, &count));
    CHECK(count == 1 && found[0].kind == GAPFIT_VIOLATION_ABOVE_LIMIT && found[0].excess == 1);
    OK(gapfit_problem_soft_violations(&problem.base, cheapest, JOBS, found, 2, &count));
    CHECK(count == 0);

    problem = roomy(MORE(.base.zone = ARRAY(uint16_t, 1, 0), .limits.lists = ARRAY(int64_t, 0, 1, 9),
                         LIMIT(.of = GAPFIT_OF_COST, .per = GAPFIT_PER_ZONE,
                               .flags = GAPFIT_LIMIT_MIN_LIST | PRICE, .min = 1, .price = 3)));
    OK(gapfit_problem_soft_violations(&problem.base, cheapest, JOBS, found, 2, &count));
    CHECK(count == 1 && found[0].kind == GAPFIT_VIOLATION_BELOW_LIMIT);
    CHECK(found[0].job == 0 && found[0].agent == 1 && found[0].excess == 9 - 4);
    CHECK(tally_of(problem).penalty == 15 && tally_of(problem).ties == 0);
}

static void goals_are_judged(void) {
    int64_t values[3];
    gapfit_extended_problem problem =
        moving(MORE(.setups = {SET(0, 1), ARRAY(int32_t, 10), ARRAY(int32_t, 1)},
                    .move_cost = ARRAY(int32_t, 100, 200, 300),
                    GOALS({.objective = GAPFIT_OBJECTIVE_MIN_COST}, {.objective = GAPFIT_OBJECTIVE_MIN_MOVES},
                          {.objective = GAPFIT_OBJECTIVE_MIN_MAX_UTILISATION})));
    OK(gapfit_problem_goals(&problem.base, cheapest, JOBS, values, 3));
    CHECK(values[0] == 6 + 20 + 500 && values[1] == 2 && values[2] == 833334);
    CHECK(gapfit_problem_goals(&problem.base, cheapest, JOBS, values, 2) == GAPFIT_ERROR_WRONG_LENGTH);

    problem = moving(RULES(.opening_cost = ARRAY(int32_t, 30, 40)));
    problem.base.objective = GAPFIT_OBJECTIVE_MIN_MAX_LOAD;
    const gapfit_tally tally = tally_of(problem);
    CHECK(tally.ties == (GAPFIT_TIE_CHARGES | GAPFIT_TIE_MOVES) && tally.charges == 70 && tally.moves == 2);
}

static void copies_keep_pins_and_a_plan(void) {
    static const uint16_t before[] = {0, 0, 1, 0}, after[] = {1, 1, 0, 0};
    gapfit_evaluation evaluation = {.struct_size = sizeof evaluation};
    gapfit_extended_problem problem = roomy(RULES(.copies = ARRAY(uint16_t, 1, 2, 1)));
    problem.base.current_plan = before, problem.base.current_plan_length = 4;
    problem.base.pins = (const uint16_t[]){GAPFIT_NO_AGENT, 0, GAPFIT_NO_AGENT, 0};
    problem.base.pins_length = 4, problem.base.move_cost = 100;
    OK(gapfit_problem_evaluate(&problem.base, after, 4, &evaluation));
    CHECK(evaluation.is_feasible && evaluation.objective == 2 + 5 + 1 + 3 + 100);
    problem.base.pins = (const uint16_t[]){0, 1, 1, 0};
    check_refusal(problem, GAPFIT_ERROR_REPEATED_PIN, "pins");
    CHECK(detail.index == 1);
}

static void flaws_are_named(void) {
    check_flaw(MORE(LIMIT(.flags = MAX, .price = 1)), "limits", 0, GAPFIT_FLAW_CODES);
    check_flaw(MORE(LIMIT(.flags = MAX, .per = 3)), "limits", 0, GAPFIT_FLAW_CODES);
    check_flaw(MORE(LIMIT(.flags = MAX | GAPFIT_LIMIT_MAX_LIST)), "limits", 0, GAPFIT_FLAW_CODES);
    check_flaw(MORE(LIMIT(.flags = MAX | 128)), "limits", 0, GAPFIT_FLAW_CODES);
    check_flaw(MORE(GOALS({.objective = 7})), "goals", 0, GAPFIT_FLAW_CODES);
    check_flaw(MORE(GOALS({.objective = 0}, {.enough = 1})), "goals", 1, GAPFIT_FLAW_CODES);
    check_flaw(MORE(LIMIT(.of = GAPFIT_OF_RESOURCE + 1, .flags = MAX)), "limits", 0, GAPFIT_FLAW_RESOURCE);
    check_flaw(MORE(LIMIT(.per = GAPFIT_PER_ZONE, .flags = MAX)), "limits", 0, GAPFIT_FLAW_NO_ZONES);
    check_flaw(MORE(.setups.sets = SET(0, 3)), "setups", 0, GAPFIT_FLAW_JOBS);
    check_flaw(MORE(LIMIT(.flags = PRICE)), "limits", 0, GAPFIT_FLAW_NO_BOUND);
    check_flaw(MORE(LIMIT(.flags = GAPFIT_LIMIT_MAX_LIST)), "limits", 0, GAPFIT_FLAW_LIST);
    check_flaw(MORE(LIMIT(.flags = MAX | PRICE, .price = -1)), "limits", 0, GAPFIT_FLAW_NEGATIVE);
    check_flaw(MORE(LIMIT(.flags = MAX | PRICE, .price = INT64_MAX)), "limits", 0, GAPFIT_FLAW_TOO_LARGE);
    check_flaw(MORE(GOALS({.objective = 1})), "goals", 0, GAPFIT_FLAW_NOT_THE_OBJECTIVE);
    static const gapfit_goal many[GAPFIT_MAX_GOALS + 1];
    check_flaw(MORE(.goals = many, .goals_length = 9), "goals", 8, GAPFIT_FLAW_TOO_MANY);
}

static void misuse_is_refused(void) {
    check_refusal(roomy(MORE(.goals_length = 1)), GAPFIT_ERROR_NULL_POINTER, "goals");
    check_refusal(roomy(MORE(.setups = {SET(0), cost, 0, NULL, 0})), GAPFIT_ERROR_WRONG_LENGTH, "setups");
    check_refusal(roomy(MORE(.move_cost = cost, .move_cost_length = JOBS)), GAPFIT_ERROR_NO_CURRENT_PLAN, "move_cost");
    check_refusal(roomy(MORE(LIMIT(.flags = MAX | GAPFIT_LIMIT_MOVED))), GAPFIT_ERROR_NO_CURRENT_PLAN, "limits");

    gapfit_extended_problem problem = roomy(MORE(LIMIT(.flags = MAX | PRICE)));
    problem.base.objective = GAPFIT_OBJECTIVE_MIN_MAX_LOAD;
    check_refusal(problem, GAPFIT_ERROR_GOALS_NEEDED, "goals");

    gapfit_solver *solver;
    problem = roomy(MORE(.setups.sets = SET(0)));
    CHECK(gapfit_mth_set_up(large, sizeof large, &problem.base, NULL, NULL, &solver, &detail) ==
          GAPFIT_ERROR_UNSUPPORTED_RULE);
    CHECK(strcmp(detail.field, "setups") == 0);
    static int64_t both[sizeof large / 8];
    problem = roomy(MORE(.limits.lists = both + 9, .limits.lists_length = 1));
    CHECK(gapfit_auto_set_up(both, sizeof both, &problem.base, NULL, NULL, &solver, NULL) == GAPFIT_ERROR_OVERLAP);
}

static void the_objective_is_the_first_goal(void) {
    gapfit_goal_outcome goal = {.struct_size = sizeof goal};
    const gapfit_extended_problem problem = roomy(MORE(.goals = NULL));
    const gapfit_solver *solver = solve(&problem);
    OK(gapfit_solver_goal(solver, 0, &goal));
    CHECK(goal.has_value && goal.has_bound && goal.value == optimum(problem) && goal.bound == 6);
    CHECK(gapfit_solver_goal(solver, 1, &goal) == GAPFIT_ERROR_INVALID_PARAMETER);
    OK(gapfit_solver_goal(set_up(&small, NULL), 0, &goal));
    CHECK(!goal.has_value);
}

static void goals_are_reached_in_their_order(void) {
    /* Job 1 alone saves 4 of the 11 by its move, and job 2 the fifth. */
    gapfit_goal_outcome goal = {.struct_size = sizeof goal};
    const gapfit_extended_problem problem =
        moving(MORE(GOALS({.flags = GAPFIT_GOAL_ENOUGH, .enough = 7}, {.objective = GAPFIT_OBJECTIVE_MIN_MOVES})));
    CHECK(optimum(problem) == 7);
    OK(gapfit_solver_goal(solve(&problem), 1, &goal));
    CHECK(goal.objective == GAPFIT_OBJECTIVE_MIN_MOVES && goal.value == 1 && goal.bound == 1);
    CHECK(optimum(roomy(MORE(.setups = {SET(0, 1, 2), ARRAY(int32_t, 5), NULL, 0}))) == 8 + 5);
}

static void a_conflict_names_its_limits(void) {
    gapfit_infeasibility reason = {.struct_size = sizeof reason};
    gapfit_conflicting_limit found[4];
    size_t count;
    const gapfit_extended_problem problem =
        roomy(MORE(.limits.each = ARRAY(gapfit_limit, {.flags = MAX, .max = 3},
                                        {.of = GAPFIT_OF_COST, .per = GAPFIT_PER_PLAN, .flags = MAX, .max = 5})));
    const gapfit_solver *solver = solve(&problem);
    OK(gapfit_solver_infeasibility(solver, &reason));
    OK(gapfit_solver_conflicting_limits(solver, found, 4, &count));
    CHECK(reason.kind == GAPFIT_INFEASIBILITY_CONFLICT && count == 1);
    CHECK(found[0].rule == GAPFIT_RULE_LIMIT && found[0].index == 1 && found[0].scope == 0);
}

int main(void) {
    limits_are_judged();
    goals_are_judged();
    copies_keep_pins_and_a_plan();
    flaws_are_named();
    misuse_is_refused();
    the_objective_is_the_first_goal();
    goals_are_reached_in_their_order();
    a_conflict_names_its_limits();
    return 0;
}
