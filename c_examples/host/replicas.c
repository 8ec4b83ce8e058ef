/* Spreads the replicas of each shard over racks, with even loads. Then a machine fails, and the plan
 * is repaired with the fewest moves that keep the loads bearable. */

#include <gapfit.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MACHINES = 6, SHARDS = 9, REPLICAS = 2, ENTRIES = SHARDS * REPLICAS, FAILED_MACHINE = 0 };

static const uint16_t rack[MACHINES] = {0, 0, 1, 1, 2, 2};
static const int32_t requests[SHARDS] = {90, 70, 65, 50, 45, 40, 30, 25, 20};
static const int32_t gigabytes[SHARDS] = {30, 45, 20, 35, 25, 40, 15, 30, 20};
static const uint16_t replicas[SHARDS] = {2, 2, 2, 2, 2, 2, 2, 2, 2};

/* Each shard is a set of its own, of which a rack takes one copy. */
static const uint32_t numbers[SHARDS + 1] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9};
static const uint32_t most_per_rack[SHARDS] = {1, 1, 1, 1, 1, 1, 1, 1, 1};

static const gapfit_goal repair_goals[] = {
    {.objective = GAPFIT_OBJECTIVE_MIN_MAX_LOAD, .flags = GAPFIT_GOAL_ENOUGH, .enough = 220},
    {.objective = GAPFIT_OBJECTIVE_MIN_MOVES},
};

static int64_t disk[MACHINES] = {130, 130, 130, 130, 130, 130};
static uint16_t plan[ENTRIES], next_plan[ENTRIES];
static uint8_t workspace[GAPFIT_AUTO_WORKSPACE_RECOMMENDED_WITH_LIMITS(
    MACHINES, ENTRIES, 1, SHARDS + ENTRIES, 2 * ENTRIES, 0)];

static gapfit_extended_rules rules = {
    .base = {
        .struct_size = sizeof rules,
        .zone = rack, .zone_length = MACHINES,
        .copies = replicas, .copies_length = SHARDS,
        .zone_spread = {{numbers, SHARDS + 1, numbers, SHARDS}, most_per_rack, SHARDS},
    },
};

static gapfit_extended_problem cluster = {
    .base = {
        .struct_size = sizeof cluster, .objective = GAPFIT_OBJECTIVE_MIN_MAX_LOAD,
        .agents = MACHINES, .jobs = SHARDS, .resources = 1,
        .cost = requests, .cost_length = SHARDS,
        .demand = gigabytes, .demand_length = SHARDS,
        .capacity = disk, .capacity_length = MACHINES,
    },
    .pairs = GAPFIT_PAIRS_PER_JOB,
};

static void require(gapfit_error error) {
    if (error) {
        fprintf(stderr, "gapfit: %s\n", gapfit_error_text(error));
        exit(EXIT_FAILURE);
    }
}

/* Fills `next_plan`, and prints it with the value of each goal. */
static void solve(void) {
    const gapfit_options options = {.struct_size = sizeof options, .work_limit = 20000000};
    gapfit_goal_outcome goal = {.struct_size = sizeof goal};
    gapfit_solver *solver;
    require(gapfit_auto_set_up(workspace, sizeof workspace, &cluster.base, NULL, &options, &solver,
                               NULL));
    if (cluster.base.current_plan) require(gapfit_solver_start_from(solver, plan, ENTRIES));
    require(gapfit_solver_solve(solver, NULL, NULL));
    require(gapfit_solver_assignment(solver, next_plan, ENTRIES));

    for (uint32_t index = 0; gapfit_solver_goal(solver, index, &goal) == GAPFIT_OK; index++) {
        printf("%s %" PRId64 ", ", index == 0 ? "peak load" : "moves", goal.value);
    }
    printf("machines");
    for (int at = 0; at < ENTRIES; at++) printf("%c%d", at % REPLICAS ? '+' : ' ', next_plan[at]);
    puts("");
}

int main(void) {
    require(gapfit_problem_attach_rules(&cluster, &rules.base));
    solve();

    printf("machine %d fails\n", FAILED_MACHINE);
    disk[FAILED_MACHINE] = 0;
    memcpy(plan, next_plan, sizeof plan);
    cluster.base.current_plan = plan;
    cluster.base.current_plan_length = ENTRIES;
    rules.goals = repair_goals;
    rules.goals_length = 2;
    solve();
    return EXIT_SUCCESS;
}
