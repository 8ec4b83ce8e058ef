/* Problems of the same kind as the OR-Library's gap12: costs from 15 to 25, demands from 5 to 25,
 * and capacities of 0.8 times an agent's summed demands over the number of agents. Even numbers
 * maximise, and odd ones minimise. */

#include <gapfit.h>

enum { PROBLEMS = 20, AGENTS = 10, JOBS = 60, PAIRS = AGENTS * JOBS };
enum { CHANGED_JOBS = 3, SIDE = 32 };

/* A problem's tables last until the next is generated. */
static int32_t cost[SIDE * SIDE], demand[PAIRS];
static int64_t capacity[SIDE];

static int32_t draw(uint64_t *state, int32_t least, int32_t most) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return least + (int32_t)(*state >> 33) % (most - least + 1);
}

static uint64_t seed(int number) { return 0x9E3779B97F4A7C15u * (uint64_t)(number + 1); }

static void draw_pair(uint64_t *state, int pair) {
    cost[pair] = draw(state, 15, 25);
    demand[pair] = draw(state, 5, 25);
}

static gapfit_problem generate(int number) {
    uint64_t state = seed(number);
    for (int agent = 0; agent < AGENTS; agent++) {
        int32_t total = 0;
        for (int pair = agent * JOBS; pair < (agent + 1) * JOBS; pair++) {
            draw_pair(&state, pair);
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

/* In the last problem, draws three jobs anew and cuts one capacity by a tenth. */
static inline void change(int number) {
    uint64_t state = seed(PROBLEMS + number);
    for (int count = 0; count < CHANGED_JOBS; count++) {
        const int job = count * JOBS / CHANGED_JOBS + draw(&state, 0, JOBS / CHANGED_JOBS - 1);
        for (int agent = 0; agent < AGENTS; agent++) draw_pair(&state, agent * JOBS + job);
    }
    int64_t *cut = &capacity[draw(&state, 0, AGENTS - 1)];
    *cut -= *cut / 10;
}

/* One job for each agent, at costs from 1 to 1000. */
static inline gapfit_problem generate_one_to_one(int number) {
    uint64_t state = seed(number);
    for (int pair = 0; pair < SIDE * SIDE; pair++) cost[pair] = draw(&state, 1, 1000);
    for (int index = 0; index < SIDE; index++) capacity[index] = demand[index] = 1;
    return (gapfit_problem){
        .struct_size = sizeof(gapfit_problem), .agents = SIDE, .jobs = SIDE, .resources = 1,
        .cost = cost, .cost_length = SIDE * SIDE,
        .demand = demand, .demand_length = SIDE,
        .capacity = capacity, .capacity_length = SIDE,
    };
}

enum { RIVAL_SETS = 10, RIVALS = 3, MOST_MOVES = 20 };

/* The same problem, with a current plan that looks only at demands, a cap on the moves from it, and
 * sets of jobs that must be apart. */
static gapfit_extended_problem generate_with_rules(int number) {
    static uint32_t starts[RIVAL_SETS + 1], rivals[RIVAL_SETS * RIVALS];
    static uint16_t plan[JOBS];
    static const gapfit_rules rules = {
        .struct_size = sizeof rules, .has_max_moves = 1, .max_moves = MOST_MOVES,
        .apart = {starts, RIVAL_SETS + 1, rivals, RIVAL_SETS * RIVALS},
    };
    gapfit_extended_problem problem = {.base = generate(number), .rules = &rules};
    problem.base.struct_size = sizeof problem;
    problem.base.current_plan = plan, problem.base.current_plan_length = JOBS;
    problem.rule_code = gapfit_rule_code;

    for (uint32_t member = 0; member < RIVAL_SETS * RIVALS; member++) {
        rivals[member] = member;
        starts[member / RIVALS + 1] = member + 1;
    }
    for (int job = 0; job < JOBS; job++) {
        plan[job] = 0;
        for (uint16_t agent = 1; agent < AGENTS; agent++) {
            if (demand[agent * JOBS + job] < demand[plan[job] * JOBS + job]) plan[job] = agent;
        }
    }
    return problem;
}
