/* On the Cortex-M4F: solves the generated problems, and prints a `name value` line per reading. */

#include "board.h"
#include "meters.h"
#include "problems.h"

enum { BUDGET = 50000000, SHORT_BUDGET = 3000000, UPDATE_BUDGET = 2000000 };
enum { RECOMMENDED = GAPFIT_AUTO_WORKSPACE_RECOMMENDED(AGENTS, JOBS, 1) };
enum { MINIMUM = GAPFIT_AUTO_WORKSPACE_MINIMUM(AGENTS, JOBS, 1) };

/* A step of FINE work does all that a step of 1 would do, so it is at least as long. Steps of 1
 * would spend most of the emulator's time in reading the counter. */
enum { FINE = 100, COARSE = 2000 };

#define WITH_RULES(size) size##_WITH_RULES(AGENTS, JOBS, 1, RIVAL_SETS, RIVAL_SETS * RIVALS)
static uint8_t workspace[WITH_RULES(GAPFIT_AUTO_WORKSPACE_RECOMMENDED)];

typedef struct {
    uint32_t first_feasible, proof, longest_step, stack;
    /* The best that was known before the budget ran out. */
    int64_t objective;
    uint32_t instructions_per_work;
} readings;

static int failed;

static gapfit_solver *solver;

/* Sets up or updates `solver`. */
typedef gapfit_error start(const gapfit_problem *problem, size_t size);

static const gapfit_options options = {sizeof options, .work_limit = GAPFIT_NO_WORK_LIMIT};

#define DEFINE_START(algorithm)                                                                    \
    static gapfit_error start_##algorithm(const gapfit_problem *problem, size_t size) {            \
        return gapfit_##algorithm##_set_up(workspace, size, problem, NULL, &options, &solver, NULL); \
    }
DEFINE_START(auto)
DEFINE_START(compact)
DEFINE_START(matching)

static gapfit_error update(const gapfit_problem *problem, size_t size) {
    (void)size;
    return gapfit_solver_update(solver, problem, NULL, 0, NULL, NULL);
}

/* Only the instructions in the start and in steps count. */
__attribute__((noinline)) static readings solve(start *begin, const gapfit_problem *problem,
                                                size_t size, uint32_t slice, uint32_t budget) {
    gapfit_outcome outcome = {.struct_size = sizeof outcome};
    readings read = {.first_feasible = budget};
    const uint32_t *stack_top = paint_stack();

    uint32_t before = ticks(), stop = GAPFIT_STOP_NONE;
    failed |= begin(problem, size);
    uint32_t spent = instructions_since(before);
    while (!failed && stop == GAPFIT_STOP_NONE) {
        before = ticks();
        failed |= gapfit_solver_step(solver, slice, &stop);
        const uint32_t step = instructions_since(before);
        if (step > read.longest_step) read.longest_step = step;
        if ((spent += step) > budget) break;
        failed |= gapfit_solver_outcome(solver, &outcome);
        if (outcome.has_objective && spent < read.first_feasible) read.first_feasible = spent;
        read.objective = outcome.objective;
    }
    read.proof = outcome.status == GAPFIT_STATUS_OPTIMAL ? spent : budget;
    read.instructions_per_work = spent / ((uint32_t)outcome.work + 1);
    read.stack = stack_used_below(stack_top);
    return read;
}

static void report(const char *name, int64_t value) {
    board_print(name);
    board_print_number(" ", value);
    board_print("\n");
}

/* Other kinds of problem run other code, which may go deeper. */
static void report_stack_of_other_kinds(void) {
    static const int64_t too_little[AGENTS] = {30, 30, 30, 30, 30, 30, 30, 30, 30, 30};
    gapfit_problem problem = generate(1);
    report("stack", solve(start_auto, &problem, MINIMUM, COARSE, BUDGET / 5).stack);
    problem.objective = GAPFIT_OBJECTIVE_MIN_MAX_LOAD;
    report("stack", solve(start_auto, &problem, RECOMMENDED, COARSE, BUDGET).stack);
    problem = generate(1);
    problem.capacity = too_little;
    report("stack", solve(start_auto, &problem, RECOMMENDED, COARSE, BUDGET / 5).stack);
    problem.unassigned_cost = problem.demand, problem.unassigned_cost_length = JOBS;
    report("stack", solve(start_auto, &problem, RECOMMENDED, COARSE, BUDGET).stack);
}

static void report_compact(int number) {
    const size_t size = GAPFIT_COMPACT_WORKSPACE_RECOMMENDED(AGENTS, JOBS, 1);
    const gapfit_problem problem = generate(number);
    const readings brief = solve(start_compact, &problem, size, FINE, SHORT_BUDGET);
    const readings whole = solve(start_compact, &problem, size, COARSE, BUDGET);
    change(number);
    const readings updated = solve(update, &problem, size, FINE, UPDATE_BUDGET);
    report("objective compact-gap-3m original", brief.objective);
    report("objective compact-gap-50m original", whole.objective);
    report("objective update-gap-2m changed", updated.objective);
    report("first-feasible", brief.first_feasible);
    report("longest-step", brief.longest_step);
    report("longest-step", updated.longest_step);
    report("stack", whole.stack);
    report("stack", updated.stack);
}

static void report_rules(int number) {
    gapfit_extended_problem problem = generate_with_rules(number);
    const readings by_auto = solve(start_auto, &problem.base, sizeof workspace, COARSE, BUDGET);
    problem.rule_code = gapfit_compact_rule_code;
    const size_t size = WITH_RULES(GAPFIT_COMPACT_WORKSPACE_RECOMMENDED);
    const readings by_compact = solve(start_compact, &problem.base, size, COARSE, BUDGET);
    report("objective compact-rules-gap-50m ruled", by_compact.objective);
    report("instructions-per-work-unit-rules", by_auto.instructions_per_work);
    report("instructions-per-work-unit-rules", by_compact.instructions_per_work);
    report("stack-rules", by_auto.stack);
    report("stack-rules", by_compact.stack);
}

static void report_matching(int number) {
    const size_t size = GAPFIT_MATCHING_WORKSPACE_MINIMUM(SIDE, SIDE, 1);
    const gapfit_problem problem = generate_one_to_one(number);
    const readings read = solve(start_matching, &problem, size, COARSE, BUDGET);
    report("matching-proof", read.proof);
    report("matching-workspace", size);
    report("stack", read.stack);
}

int main(void) {
    if (!start_counter()) {
        board_print("SysTick does not count instructions: run QEMU with -icount shift=0\n");
        return 1;
    }
    report("workspace-minimum", MINIMUM);
    report("workspace-recommended", RECOMMENDED);
    report("workspace-recommended-20x200", GAPFIT_AUTO_WORKSPACE_RECOMMENDED(20, 200, 1));
    for (int number = 0; number < PROBLEMS; number++) {
        const gapfit_problem problem = generate(number);
        const readings coarse = solve(start_auto, &problem, RECOMMENDED, COARSE, BUDGET);
        const readings fine = solve(start_auto, &problem, RECOMMENDED, FINE, BUDGET);
        report("objective auto-gap original", coarse.objective);
        report("instructions-per-work-unit", coarse.instructions_per_work);
        report("stack", coarse.stack);
        report("first-feasible", fine.first_feasible);
        report("longest-step", fine.longest_step);
        report_compact(number);
        report_rules(number);
        report_matching(number);
    }
    report_stack_of_other_kinds();
    return failed;
}
