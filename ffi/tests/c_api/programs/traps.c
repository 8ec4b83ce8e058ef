/* A host that traps floating-point exceptions, or rounds its own way, gets the usual results. */

#define _GNU_SOURCE
#include <fenv.h>
#include <math.h>

#include "fixture.h"

#ifdef __x86_64__
enum { TRAPPED = FE_ALL_EXCEPT };
#else
enum { TRAPPED = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW };
#endif
enum { PLACES = 8, TASKS = 40 };

static int32_t costs[PLACES * TASKS], demands[PLACES * TASKS];
static int64_t room[PLACES];
static uint8_t large[1 << 18];
static int callers_rounding = FE_TONEAREST, gaps;

static int32_t in_the_callers_mode(void *context, const gapfit_outcome *outcome) {
    (void)context, (void)outcome;
    CHECK(fegetround() == callers_rounding);
    return 0;
}

/* Some pairs are forbidden, one agent has no room and another no limit. */
static gapfit_problem generate(uint32_t objective) {
    uint32_t state = 7;
    for (int pair = 0; pair < PLACES * TASKS; pair++) {
        state = state * 1664525 + 1013904223;
        costs[pair] = state % 11 == 0 ? GAPFIT_FORBIDDEN : (int32_t)(state >> 25);
        demands[pair] = 130 - (int32_t)(state >> 25);
        room[pair % PLACES] = 250;
    }
    room[0] = 0, room[1] = INT64_MAX;
    return (gapfit_problem){
        .struct_size = sizeof(gapfit_problem), .objective = objective,
        .agents = PLACES, .jobs = TASKS, .resources = 1,
        .cost = costs, .cost_length = PLACES * TASKS,
        .demand = demands, .demand_length = PLACES * TASKS,
        .capacity = room, .capacity_length = PLACES,
    };
}

/* The calls that are no search shield their arithmetic too. */
static void hand_on_the_plan(gapfit_solver *solver, const gapfit_problem *problem) {
    uint16_t plan[TASKS];
    uint32_t number;
    gapfit_working *working;
    gapfit_outcome outcome = {.struct_size = sizeof outcome};
    OK(gapfit_solver_assignment(solver, plan, TASKS));
    OK(gapfit_solver_update(solver, problem, NULL, 0, NULL, NULL));
    OK(gapfit_solver_start_from(solver, plan, TASKS));
    for (int turn = 0; turn < 100; turn++) {
        OK(gapfit_solver_step(solver, 200, &number));
        OK(gapfit_solver_offer(solver, plan, TASKS, &number));
        OK(gapfit_solver_outcome(solver, &outcome));
        gaps += outcome.has_bound && outcome.bound != outcome.objective;
    }
    OK(gapfit_working_set_up(large, sizeof large, problem, &working, NULL));
    OK(gapfit_working_load(working, plan, TASKS));
}

static gapfit_outcome solve(uint32_t objective) {
    const gapfit_problem problem = generate(objective);
    const gapfit_options options = {.struct_size = sizeof options, .work_limit = 3000000};
    gapfit_outcome outcome = {.struct_size = sizeof outcome};
    gapfit_solver *solver;
    OK(gapfit_auto_set_up(large, sizeof large, &problem, NULL, &options, &solver, NULL));
    OK(gapfit_solver_outcome(solver, &outcome));
    OK(gapfit_solver_solve(solver, in_the_callers_mode, NULL));
    OK(gapfit_solver_outcome(solver, &outcome));
    hand_on_the_plan(solver, &problem);
    return outcome;
}

int main(void) {
    gapfit_outcome usual[3];
    for (uint32_t objective = 0; objective < 3; objective++) usual[objective] = solve(objective);
    CHECK(fetestexcept(TRAPPED) == 0 && gaps > 0);

#ifdef __x86_64__
    CHECK(feenableexcept(TRAPPED) == 0 && fesetround(callers_rounding = FE_UPWARD) == 0);
#endif
    for (uint32_t objective = 0; objective < 3; objective++) {
        const gapfit_outcome trapped = solve(objective);
        CHECK(trapped.objective == usual[objective].objective);
        CHECK(trapped.bound == usual[objective].bound && trapped.work == usual[objective].work);
        CHECK(memcmp(&trapped.gap, &usual[objective].gap, sizeof trapped.gap) == 0);
    }

    gapfit_tabu_parameters tabu;
    gapfit_solver *solver;
    OK(gapfit_tabu_defaults(&tabu, sizeof tabu));
    tabu.tenure = NAN;
    CHECK(gapfit_tabu_set_up(large, sizeof large, &small, &tabu, NULL, &solver, NULL) ==
          GAPFIT_ERROR_INVALID_PARAMETER);
    OK(gapfit_solver_solve(set_up(&small, NULL), NULL, NULL));
    return 0;
}
