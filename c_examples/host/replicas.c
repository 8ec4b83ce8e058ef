/* Spreads the replicas of each shard over racks, with even loads. Then a machine fails, and the plan
 * is repaired within a cap on moves. */

#include <gapfit.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Each replica is a job of its own, because `copies` does not combine with a current plan. */
enum { MACHINES = 6, SHARDS = 9, REPLICAS = 2, JOBS = SHARDS * REPLICAS, FAILED_MACHINE = 0 };

static const uint16_t rack[MACHINES] = {0, 0, 1, 1, 2, 2};
static const int32_t shard_requests[SHARDS] = {90, 70, 65, 50, 45, 40, 30, 25, 20};
static const int32_t shard_gigabytes[SHARDS] = {30, 45, 20, 35, 25, 40, 15, 30, 20};

static int32_t requests[JOBS], gigabytes[JOBS];
static int64_t disk[MACHINES] = {130, 130, 130, 130, 130, 130};
static uint32_t shard_starts[SHARDS + 1], replicas[JOBS], most_per_rack[SHARDS];
static uint16_t plan[JOBS], next_plan[JOBS];
static uint8_t
    workspace[GAPFIT_AUTO_WORKSPACE_RECOMMENDED_WITH_RULES(MACHINES, JOBS, 1, SHARDS, JOBS)];

static gapfit_rules rules = {
    .struct_size = sizeof rules,
    .zone = rack, .zone_length = MACHINES,
    .zone_spread = {{shard_starts, SHARDS + 1, replicas, JOBS}, most_per_rack, SHARDS},
};

static gapfit_extended_problem cluster = {
    .base = {
        .struct_size = sizeof cluster, .objective = GAPFIT_OBJECTIVE_MIN_MAX_LOAD,
        .agents = MACHINES, .jobs = JOBS, .resources = 1,
        .cost = requests, .cost_length = JOBS,
        .demand = gigabytes, .demand_length = JOBS,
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

static void describe_shards(void) {
    for (uint32_t job = 0; job < JOBS; job++) {
        const uint32_t shard = job / REPLICAS;
        requests[job] = shard_requests[shard];
        gigabytes[job] = shard_gigabytes[shard];
        replicas[job] = job;
        shard_starts[shard + 1] = job + 1;
        most_per_rack[shard] = 1;
    }
}

/* Fills `next_plan` and prints it, or says why there is none. Returns whether there is one. */
static int solve(void) {
    const gapfit_options options = {.struct_size = sizeof options, .work_limit = 5000000};
    gapfit_outcome outcome = {.struct_size = sizeof outcome};
    gapfit_infeasibility reason = {.struct_size = sizeof reason};
    gapfit_solver *solver;
    require(gapfit_auto_set_up(workspace, sizeof workspace, &cluster.base, NULL, &options, &solver,
                               NULL));
    if (cluster.base.current_plan) require(gapfit_solver_start_from(solver, plan, JOBS));
    require(gapfit_solver_solve(solver, NULL, NULL));
    require(gapfit_solver_outcome(solver, &outcome));
    require(gapfit_solver_infeasibility(solver, &reason));

    if (reason.kind == GAPFIT_INFEASIBILITY_TOO_FEW_MOVES) {
        printf("no plan: at least %" PRId64 " replicas must move\n", reason.demand);
    } else if (!outcome.has_objective) {
        puts("no plan");
    } else {
        require(gapfit_solver_assignment(solver, next_plan, JOBS));
        printf("peak load %" PRId64 ", machines", outcome.objective);
        for (int job = 0; job < JOBS; job++) printf("%c%d", job % REPLICAS ? '+' : ' ', next_plan[job]);
        puts("");
    }
    return (int)outcome.has_objective;
}

static int repair_within(uint32_t moves) {
    printf("within %" PRIu32 " moves: ", moves);
    rules.has_max_moves = 1;
    rules.max_moves = moves;
    return solve();
}

int main(void) {
    describe_shards();
    require(gapfit_problem_attach_rules(&cluster, &rules));
    printf("first plan: ");
    if (!solve()) return EXIT_FAILURE;

    printf("machine %d fails\n", FAILED_MACHINE);
    disk[FAILED_MACHINE] = 0;
    memcpy(plan, next_plan, sizeof plan);
    cluster.base.current_plan = plan;
    cluster.base.current_plan_length = JOBS;
    repair_within(1);
    return repair_within(6) ? EXIT_SUCCESS : EXIT_FAILURE;
}
