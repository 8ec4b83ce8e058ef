/* On the Cortex-M4F: solves the generated problems, and prints a `name value` line per reading. */

#include "board.h"
#include "meters.h"
#include "problems.h"

enum { BUDGET = 50000000, MINIMUM = GAPFIT_AUTO_WORKSPACE_MINIMUM(AGENTS, JOBS, 1) };

/* A step of FINE work does all that a step of 1 would do, so it is at least as long. Steps of 1
 * would spend most of the emulator's time in reading the counter. */
enum { FINE = 100, COARSE = 2000 };

static uint8_t workspace[GAPFIT_AUTO_WORKSPACE_RECOMMENDED(AGENTS, JOBS, 1)];

typedef struct {
    uint32_t first_feasible, longest_step, stack;
    /* The best that was known before the budget ran out. */
    int64_t objective;
    uint32_t instructions_per_work;
} readings;

static int failed;

/* Only the instructions in set-up and in steps count. */
__attribute__((noinline)) static readings solve(const gapfit_problem *problem, size_t size,
                                                uint32_t slice, uint32_t budget) {
    const gapfit_options options = {sizeof options, .work_limit = GAPFIT_NO_WORK_LIMIT};
    gapfit_outcome outcome = {.struct_size = sizeof outcome};
    gapfit_solver *solver;
    readings read = {.first_feasible = budget};
    const uint32_t *stack_top = paint_stack();

    uint32_t before = ticks(), stop = GAPFIT_STOP_NONE;
    failed |= gapfit_auto_set_up(workspace, size, problem, NULL, &options, &solver, NULL);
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
    report("stack", solve(&problem, MINIMUM, COARSE, BUDGET / 5).stack);
    problem.objective = GAPFIT_OBJECTIVE_MIN_MAX_LOAD;
    report("stack", solve(&problem, sizeof workspace, COARSE, BUDGET).stack);
    problem = generate(1);
    problem.capacity = too_little;
    report("stack", solve(&problem, sizeof workspace, COARSE, BUDGET / 5).stack);
    problem.unassigned_cost = problem.demand, problem.unassigned_cost_length = JOBS;
    report("stack", solve(&problem, sizeof workspace, COARSE, BUDGET).stack);
}

int main(void) {
    if (!start_counter()) {
        board_print("SysTick does not count instructions: run QEMU with -icount shift=0\n");
        return 1;
    }
    report("workspace-minimum", MINIMUM);
    report("workspace-recommended", sizeof workspace);
    report("workspace-recommended-20x200", GAPFIT_AUTO_WORKSPACE_RECOMMENDED(20, 200, 1));
    for (int number = 0; number < PROBLEMS; number++) {
        const gapfit_problem problem = generate(number);
        const readings coarse = solve(&problem, sizeof workspace, COARSE, BUDGET);
        const readings fine = solve(&problem, sizeof workspace, FINE, BUDGET);
        report("objective", coarse.objective);
        report("instructions-per-work-unit", coarse.instructions_per_work);
        report("stack", coarse.stack);
        report("first-feasible", fine.first_feasible);
        report("longest-step", fine.longest_step);
    }
    report_stack_of_other_kinds();
    return failed;
}
