/* A build solves what it has, and refuses what it lacks by the feature's name. Each feature that it
 * has is a macro, such as HAS_PEAKS. This also runs on a board, so it uses no C library. */

#include <gapfit.h>

#include "board.h"

#define SPELLING(macro) #macro
#define IS_DEFINED(macro) (SPELLING(macro)[0] == '1')
#define HAS(feature) IS_DEFINED(HAS_##feature)

/* Agent 0 holds one job and agent 1 the other two. With job 0, 1 or 2 on agent 0, the agents'
 * costs are 4 + 9, 1 + 6 or 3 + 7. */
enum { AGENTS = 2, JOBS = 3 };
static const int32_t cost[] = {4, 1, 3, 2, 5, 4}, demand[] = {2, 2, 2};
static const int64_t capacity[] = {2, 4};
static const uint32_t one_set[] = {0, 2}, first_and_last[] = {0, 2}, first_two[] = {0, 1};
static uint8_t workspace[GAPFIT_AUTO_WORKSPACE_RECOMMENDED_WITH_LIMITS(AGENTS, JOBS, 1, 1, JOBS, AGENTS)];

static gapfit_extended_problem problem;
static gapfit_extended_rules rules;
static gapfit_solver *solver;
static int failures;

static void start_anew(void) {
    problem = (gapfit_extended_problem){.base = {
        .struct_size = sizeof problem, .agents = AGENTS, .jobs = JOBS, .resources = 1,
        .cost = cost, .cost_length = AGENTS * JOBS, .demand = demand, .demand_length = JOBS,
        .capacity = capacity, .capacity_length = AGENTS,
    }};
    rules = (gapfit_extended_rules){.base = {.struct_size = sizeof rules}};
}

static void check(int is_right, const char *what) {
    board_print(what);
    board_print(is_right ? ": ok\n" : ": FAILED\n");
    failures += !is_right;
    start_anew();
}

static int is_same_text(const char *one, const char *other) {
    while (*one && *one == *other) one++, other++;
    return *one == *other;
}

/* If the feature is built, the answer is `objective`, or none for -1. */
static int is_solved_or_refused(int is_built, const char *feature, int64_t objective) {
    const gapfit_options options = {.struct_size = sizeof options, .work_limit = 200000};
    gapfit_error_detail detail = {.struct_size = sizeof detail};
    gapfit_outcome outcome = {.struct_size = sizeof outcome};
    const gapfit_error error =
        gapfit_auto_set_up(workspace, sizeof workspace, &problem.base, NULL, &options, &solver, &detail);
    const char *cause = HAS(DIAGNOSIS) ? feature : "";
    if (!is_built) return error == GAPFIT_ERROR_NOT_BUILT && is_same_text(detail.field, cause);
    if (error || gapfit_solver_solve(solver, NULL, NULL) || gapfit_solver_outcome(solver, &outcome)) return 0;
    return objective < 0 ? outcome.status == GAPFIT_STATUS_INFEASIBLE
                         : outcome.has_objective && outcome.objective == objective;
}

static void check_feature(int is_built, const char *feature, int64_t objective) {
    check(is_solved_or_refused(is_built, feature, objective), feature);
}

static void check_rules(int is_built, const char *feature, int64_t objective) {
    failures += gapfit_problem_attach_rules(&problem, &rules.base) != GAPFIT_OK;
    check_feature(is_built, feature, objective);
}

static void every_build_has_the_common_rules(void) {
    static const uint16_t pins[] = {GAPFIT_NO_AGENT, GAPFIT_NO_AGENT, 0}, plan[] = {0, 1, 1};
    static const int32_t opening_cost[] = {10, 20};
    check_feature(1, "dense tables", 7);
    problem.base.pins = pins, problem.base.pins_length = JOBS;
    check_feature(1, "pins", 10);
    problem.base.current_plan = plan, problem.base.current_plan_length = JOBS;
    rules.base.has_max_moves = 1, rules.base.max_moves = 1;
    check_rules(1, "max_moves", 13);
    rules.base.apart = (gapfit_job_sets){one_set, 2, first_and_last, 2};
    check_rules(1, "apart", 10);
    rules.base.opening_cost = opening_cost, rules.base.opening_cost_length = AGENTS;
    check_rules(1, "opening_cost", 37);
}

static void max_jobs_needs_no_code_of_rules(void) {
    static const uint32_t most[] = {0, 3}, plenty[] = {2, 2};
    static const int64_t ample[] = {6, 6};
    problem.base.capacity = ample;
    rules.base.max_jobs = most, rules.base.max_jobs_length = AGENTS;
    failures += gapfit_problem_attach_max_jobs(&problem, &rules.base) != GAPFIT_OK;
    check_feature(1, "max_jobs alone", 11);
    rules.base.min_jobs = plenty, rules.base.min_jobs_length = AGENTS;
    failures += gapfit_problem_attach_max_jobs(&problem, &rules.base) != GAPFIT_OK;
    check(gapfit_problem_check(&problem.base, NULL) == GAPFIT_ERROR_UNSUPPORTED_RULE, "no other rule");
}

static void pairs_and_objectives(void) {
    static const uint32_t starts[] = {0, 1, 2, 3};
    static const uint16_t agents[] = {1, 0, 1};
    problem.pairs = GAPFIT_PAIRS_PER_JOB, problem.base.cost_length = JOBS;
    check_feature(HAS(PAIR_FORMS), "pair-forms", 8);
    problem.pairs = GAPFIT_PAIRS_LISTED, problem.base.cost_length = JOBS;
    problem.pair_starts = starts, problem.pair_starts_length = JOBS + 1;
    problem.pair_agents = agents, problem.pair_agents_length = JOBS;
    check_feature(HAS(PAIR_FORMS), "pair-forms", 8);

    problem.base = (gapfit_problem){.struct_size = sizeof problem, .agents = 2000, .jobs = 2000};
    problem.pairs = GAPFIT_PAIRS_PER_JOB;
    const gapfit_error expected = HAS(PAIR_FORMS) && HAS(LARGE) ? GAPFIT_OK : GAPFIT_ERROR_NOT_BUILT;
    check(gapfit_problem_check(&problem.base, NULL) == expected, "large");

    problem.base.objective = GAPFIT_OBJECTIVE_MIN_MAX_LOAD;
    check_feature(HAS(PEAKS), "peaks", 6);
    problem.base.objective = GAPFIT_OBJECTIVE_MAX_MIN_LOAD;
    check_rules(HAS(PEAKS), "peaks", 4);
}

static void further_rules(void) {
    static const uint16_t copies[] = {1, 1, 1};
    rules.base.together = (gapfit_job_sets){one_set, 2, first_two, 2};
    check_rules(HAS(BUNDLES), "bundles", 10);
    rules.base.copies = copies, rules.base.copies_length = JOBS;
    check_rules(HAS(BUNDLES), "bundles", 7);

    /* Agent 1 pays for its second job. */
    static const gapfit_limit soft = {.flags = GAPFIT_LIMIT_MAX | GAPFIT_LIMIT_PRICE, .max = 1, .price = 5};
    rules.limits.each = &soft, rules.limits.each_length = 1;
    check_rules(HAS(LIMITS), "limits", 7 + 5);
    rules.limits.each = &soft, rules.limits.each_length = 1;
    failures += gapfit_problem_attach_compact_extended_rules(&problem, &rules.base) != GAPFIT_OK;
    check_feature(HAS(LIMITS), "limits", 7 + 5);
    rules.limits.each = &soft, rules.limits.each_length = 1;
    failures += gapfit_problem_attach_compact_rules(&problem, &rules.base) != GAPFIT_OK;
    const gapfit_error refusal = HAS(LIMITS) ? GAPFIT_ERROR_UNSUPPORTED_RULE : GAPFIT_ERROR_NOT_BUILT;
    check(gapfit_problem_check(&problem.base, NULL) == refusal, "no limits in compact rules");

    /* Any cost is good enough, so the greatest profit decides. */
    static const gapfit_goal goals[] = {{.flags = GAPFIT_GOAL_ENOUGH, .enough = 99},
                                        {.objective = GAPFIT_OBJECTIVE_MAX_PROFIT}};
    rules.goals = goals, rules.goals_length = 2;
    check_rules(HAS(GOALS), "goals", 13);
}

static void what_does_not_fit(void) {
    static const int64_t too_little[] = {2, 3};
    uint16_t plan[JOBS];
    problem.base.capacity = too_little;
    const int is_proved = is_solved_or_refused(1, "", -1);
    const gapfit_error expected = HAS(DIAGNOSIS) ? GAPFIT_OK : GAPFIT_ERROR_NOT_BUILT;
    check(is_proved && gapfit_solver_least_overloaded(solver, plan, JOBS) == expected, "diagnosis");
}

int main(void) {
    start_anew();
    every_build_has_the_common_rules();
    max_jobs_needs_no_code_of_rules();
    pairs_and_objectives();
    further_rules();
    what_does_not_fit();
    return failures;
}
