/* Firmware that shares tasks among nodes while it keeps up its other work. It has no heap: the
 * problem's tables are in flash, and the workspace is static. */

#include <gapfit.h>

#include "board.h"
#include "problem.h" /* From `gapfit convert --to c`: ten nodes and sixty tasks, drawn at random. */

/* A smaller workspace means fewer methods, not an error, down to the minimum. */
#ifndef WORKSPACE_SIZE
#define WORKSPACE_SIZE PROBLEM_WORKSPACE_RECOMMENDED
#endif

enum { WORK_PER_TURN = 5000, WORK_IN_ALL = 5000000 };

static uint8_t workspace[WORKSPACE_SIZE];
static uint16_t node_of[PROBLEM_JOBS];

/* The other work: a thermostat, with a model of the room in place of a sensor. */
static int32_t millidegrees = 15000;

static void regulate_temperature(void) {
    const int32_t heating = millidegrees < 21000 ? 120 : 0;
    millidegrees += heating - (millidegrees - 10000) / 200;
}

static gapfit_error plan(gapfit_outcome *outcome) {
    const gapfit_options options = {.struct_size = sizeof options, .work_limit = WORK_IN_ALL};
    gapfit_solver *solver;
    gapfit_error error =
        gapfit_auto_set_up(workspace, sizeof workspace, &problem, NULL, &options, &solver, NULL);

    for (uint32_t stop = GAPFIT_STOP_NONE; !error && stop == GAPFIT_STOP_NONE;) {
        regulate_temperature();
        error = gapfit_solver_step(solver, WORK_PER_TURN, &stop);
    }

    if (!error) error = gapfit_solver_outcome(solver, outcome);
    if (!error) error = gapfit_solver_assignment(solver, node_of, PROBLEM_JOBS);
    return error;
}

int main(void) {
    gapfit_outcome outcome = {.struct_size = sizeof outcome};
    const gapfit_error error = plan(&outcome);
    if (error) {
        board_print(gapfit_error_text(error));
        return 1;
    }

    board_print(gapfit_status_text(outcome.status));
    board_print_number(", objective ", outcome.objective);
    board_print_number(", bound ", outcome.bound);
    board_print_number(", work ", (int64_t)outcome.work);
    board_print_number(", methods ", outcome.methods);
    board_print("\nassignment:");
    for (int task = 0; task < PROBLEM_JOBS; task++) board_print_number(" ", node_of[task]);
    board_print_number("\nmillidegrees: ", millidegrees);
    board_print("\n");
    return 0;
}
