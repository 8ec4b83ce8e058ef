/* The least firmware that solves a problem with SET_UP. Its size less the size without SET_UP is
 * the flash that the solver adds, with all that it takes from the C library and libgcc. */

#include <gapfit.h>

int main(void) {
#ifdef SET_UP
    static uint8_t workspace[4096];
    static uint16_t assignment[1];
    static gapfit_extended_problem problem;
    static gapfit_outcome outcome;
    gapfit_solver *solver;
    uint32_t stop;
#ifdef ATTACH
    static gapfit_rules rules;
    if (ATTACH(&problem, &rules)) return 1;
#endif
    return SET_UP(workspace, sizeof workspace, &problem.base, NULL, NULL, &solver, NULL) ||
           gapfit_solver_step(solver, 1000, &stop) || gapfit_solver_outcome(solver, &outcome) ||
           gapfit_solver_assignment(solver, assignment, 1);
#else
    return 0;
#endif
}
