/* Problems of the same kind as the OR-Library's gap12: costs from 15 to 25, demands from 5 to 25,
 * and capacities of 0.8 times an agent's summed demands over the number of agents. Even numbers
 * maximise, and odd ones minimise. */

#include <gapfit.h>

enum { PROBLEMS = 20, AGENTS = 10, JOBS = 60, PAIRS = AGENTS * JOBS };

static int32_t draw(uint64_t *state, int32_t least, int32_t most) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return least + (int32_t)(*state >> 33) % (most - least + 1);
}

/* The tables last until the next call. */
static gapfit_problem generate(int number) {
    static int32_t cost[PAIRS], demand[PAIRS];
    static int64_t capacity[AGENTS];
    uint64_t state = 0x9E3779B97F4A7C15u * (uint64_t)(number + 1);
    for (int agent = 0; agent < AGENTS; agent++) {
        int32_t total = 0;
        for (int pair = agent * JOBS; pair < (agent + 1) * JOBS; pair++) {
            cost[pair] = draw(&state, 15, 25);
            demand[pair] = draw(&state, 5, 25);
            total += demand[pair];
        }
        capacity[agent] = total * 8 / (10 * AGENTS);
    }
    return (gapfit_problem){
        .struct_size = sizeof(gapfit_problem),
        .objective = number % 2 ? GAPFIT_OBJECTIVE_MIN_COST : GAPFIT_OBJECTIVE_MAX_PROFIT,
        .agents = AGENTS, .jobs = JOBS, .resources = 1,
        .cost = cost, .cost_length = PAIRS,
        .demand = demand, .demand_length = PAIRS,
        .capacity = capacity, .capacity_length = AGENTS,
    };
}
