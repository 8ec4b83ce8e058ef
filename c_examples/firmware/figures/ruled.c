/* Solves a generated problem under rules, and prints what must be the same on every target. */

#include "board.h"
#include "problems.h"

static uint8_t workspace[GAPFIT_AUTO_WORKSPACE_RECOMMENDED_WITH_RULES(AGENTS, JOBS, 1, RIVAL_SETS,
                                                                      RIVAL_SETS * RIVALS)];

int main(void) {
    const gapfit_extended_problem problem = generate_with_rules(0);
    const gapfit_options options = {sizeof options, .work_limit = 3000000};
    gapfit_outcome outcome = {.struct_size = sizeof outcome};
    gapfit_solver *solver;
    uint16_t plan[JOBS];
    if (gapfit_auto_set_up(workspace, sizeof workspace, &problem.base, NULL, &options, &solver, NULL) ||
        gapfit_solver_solve(solver, NULL, NULL) || gapfit_solver_outcome(solver, &outcome) ||
        gapfit_solver_assignment(solver, plan, JOBS)) {
        return 1;
    }
    board_print_number("objective ", outcome.objective);
    board_print_number(", bound ", outcome.bound);
    board_print_number(", work ", (int64_t)outcome.work);
    board_print("\nassignment:");
    for (int job = 0; job < JOBS; job++) board_print_number(" ", plan[job]);
    board_print("\n");
    return 0;
}
