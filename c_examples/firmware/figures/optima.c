/* On the host: proves the optimum of each generated problem, and prints one per line. */

#include "board.h"
#include "problems.h"

static uint8_t workspace[1 << 22];

static int print_optimum(const char *label, const gapfit_problem *problem) {
    gapfit_outcome outcome = {.struct_size = sizeof outcome};
    const gapfit_options options = {sizeof options, .work_limit = 20000000000};
    gapfit_solver *solver;
    if (gapfit_exact_set_up(workspace, sizeof workspace, problem, NULL, &options, &solver, NULL) ||
        gapfit_solver_solve(solver, NULL, NULL) || gapfit_solver_outcome(solver, &outcome) ||
        outcome.status != GAPFIT_STATUS_OPTIMAL) {
        board_print("a problem has no proof\n");
        return 0;
    }
    board_print_number(label, outcome.objective);
    board_print("\n");
    return 1;
}

int main(void) {
    for (int number = 0; number < PROBLEMS; number++) {
        const gapfit_problem problem = generate(number);
        if (!print_optimum("optimum original ", &problem)) return 1;
        change(number);
        if (!print_optimum("optimum changed ", &problem)) return 1;
        const gapfit_extended_problem ruled = generate_with_rules(number);
        if (!print_optimum("optimum ruled ", &ruled.base)) return 1;
    }
    return 0;
}
