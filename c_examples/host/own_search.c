/* A search of one's own on gapfit's working assignment: a descent by shifts and swaps, with random
 * ejection chains that are undone unless they lead to something better. */

#include <gapfit.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { AGENTS = 3, JOBS = 8, PAIRS = AGENTS * JOBS, KICKS = 200, LONGEST_TRAIL = 64 };

/* What a unit of overload costs: more than any move can save. */
enum { PENALTY = 100 };

static const int32_t cost[PAIRS] = {
    17, 21, 22, 18, 24, 15, 20, 18,
    23, 16, 21, 16, 17, 16, 19, 25,
    16, 20, 16, 25, 24, 16, 17, 19,
};
static const int32_t demand[JOBS] = {8, 15, 14, 23, 8, 16, 8, 25};
static const int64_t capacity[AGENTS] = {39, 41, 40};
static uint8_t workspace[GAPFIT_LOCAL_SEARCH_WORKSPACE_MINIMUM(AGENTS, JOBS, 1)];

static gapfit_working *working;

/* The moves that undo all since the last assignment that was kept. */
static gapfit_move trail[LONGEST_TRAIL];
static size_t trail_length;

static void require(gapfit_error error) {
    if (error) {
        fprintf(stderr, "gapfit: %s\n", gapfit_error_text(error));
        exit(EXIT_FAILURE);
    }
}

static int64_t penalised(gapfit_totals totals) {
    return totals.objective + PENALTY * totals.overload;
}

static gapfit_totals totals_now(void) {
    gapfit_totals totals = {.struct_size = sizeof totals};
    require(gapfit_working_totals(working, &totals));
    return totals;
}

static void make(gapfit_move move) {
    trail[trail_length].struct_size = sizeof move;
    require(gapfit_working_apply(working, &move, &trail[trail_length++]));
}

static int make_if_better(gapfit_move move) {
    gapfit_totals change = {.struct_size = sizeof change};
    const gapfit_error error = gapfit_working_change(working, &move, &change);
    if (error == GAPFIT_ERROR_FORBIDDEN_MOVE) return 0;
    require(error);
    if (penalised(change) >= 0 || trail_length == LONGEST_TRAIL) return 0;
    make(move);
    return 1;
}

static void descend(void) {
    for (int improved = 1; improved;) {
        improved = 0;
        for (uint32_t job = 0; job < JOBS; job++) {
            for (uint32_t agent = 0; agent < AGENTS; agent++) {
                improved |= make_if_better((gapfit_move){
                    sizeof(gapfit_move), .jobs = {job}, .length = 1, .last_agent = agent});
            }
            for (uint32_t other = 0; other < job; other++) {
                improved |= make_if_better((gapfit_move){
                    sizeof(gapfit_move), .jobs = {job, other}, .length = 2,
                    .last_agent = GAPFIT_AGENT_OF_FIRST_JOB});
            }
        }
    }
}

static uint32_t random_below(uint32_t count) {
    static uint32_t state = 1;
    state = state * 1664525 + 1013904223;
    return (state >> 16) % count;
}

/* One job ejects another, which goes to any agent. */
static void kick(void) {
    const uint32_t job = random_below(JOBS), other = (job + 1 + random_below(JOBS - 1)) % JOBS;
    make((gapfit_move){sizeof(gapfit_move), .jobs = {job, other}, .length = 2,
                       .last_agent = random_below(AGENTS)});
}

int main(void) {
    const gapfit_problem problem = {
        .struct_size = sizeof problem, .objective = GAPFIT_OBJECTIVE_MIN_COST,
        .agents = AGENTS, .jobs = JOBS, .resources = 1,
        .cost = cost, .cost_length = PAIRS,
        .demand = demand, .demand_length = JOBS,
        .capacity = capacity, .capacity_length = AGENTS,
    };
    uint16_t plan[JOBS] = {0};
    require(gapfit_working_set_up(workspace, sizeof workspace, &problem, &working, NULL));
    require(gapfit_working_load(working, plan, JOBS));
    descend();

    for (int round = 0; round < KICKS; round++) {
        const int64_t before = penalised(totals_now());
        trail_length = 0;
        kick();
        descend();
        if (penalised(totals_now()) <= before) continue;
        while (trail_length > 0) require(gapfit_working_apply(working, &trail[--trail_length], NULL));
    }

    const gapfit_totals totals = totals_now();
    require(gapfit_working_assignment(working, plan, JOBS));
    printf("cost %" PRId64 ", overload %" PRId64 ", agents", totals.objective, totals.overload);
    for (int job = 0; job < JOBS; job++) printf(" %d", plan[job]);
    puts("");
    return 0;
}
