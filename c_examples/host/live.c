/* Keeps a plan up to date while tasks come and go and a node drops out. The problem lives in a
 * store, which keeps its rules right. Each update resumes from the last plan, and moves little. */

#include <gapfit.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { NODES = 3, MOST_TASKS = 6, CPU = 0, RESOURCES = 1 };
enum { REPLICAS = 0, SETS = 1, MEMBERS = 2 };

static uint8_t tables[GAPFIT_STORE_SIZE_WITH_SETS(NODES, MOST_TASKS, RESOURCES, SETS, MEMBERS)];
static uint8_t workspace[GAPFIT_AUTO_WORKSPACE_RECOMMENDED_WITH_RULES(NODES, MOST_TASKS, RESOURCES,
                                                                      SETS, MEMBERS)];
static gapfit_rules rules = {.struct_size = sizeof rules, .has_max_moves = 1, .max_moves = 2};
static gapfit_extended_problem problem = {.base = {.struct_size = sizeof problem}};
static gapfit_store *store;
static gapfit_solver *solver;

static void require(gapfit_error error) {
    if (error) {
        fprintf(stderr, "gapfit: %s\n", gapfit_error_text(error));
        exit(EXIT_FAILURE);
    }
}

static void solve(const char *event) {
    gapfit_outcome outcome = {.struct_size = sizeof outcome};
    uint16_t node_of[MOST_TASKS];
    require(gapfit_solver_solve(solver, NULL, NULL));
    require(gapfit_solver_outcome(solver, &outcome));
    require(gapfit_solver_assignment(solver, node_of, problem.base.jobs));

    printf("%s: energy %" PRId64 ", nodes", event, outcome.objective);
    for (uint32_t task = 0; task < problem.base.jobs; task++) printf(" %d", node_of[task]);
    puts("");
}

static void replan(const char *event) {
    require(gapfit_store_update(store, solver, &problem.base, NULL, NULL));
    solve(event);
}

/* Each node takes more energy per unit of CPU than the one before. */
static void add_task(int32_t cpu) {
    const int32_t energy[NODES] = {cpu, 2 * cpu, 3 * cpu};
    require(gapfit_store_add_job(store, energy, NODES, &cpu, RESOURCES));
}

int main(void) {
    require(gapfit_store_set_up(tables, sizeof tables, GAPFIT_OBJECTIVE_MIN_COST, NODES, MOST_TASKS,
                                RESOURCES, &store, NULL));
    require(gapfit_store_hold_sets(store, &rules, SETS, MEMBERS));
    require(gapfit_store_count_moves(store, 0));
    require(gapfit_problem_attach_rules(&problem, &rules));
    for (uint32_t node = 0; node < NODES; node++) {
        require(gapfit_store_set_capacity(store, CPU, node, 10));
    }
    add_task(6);
    add_task(4);
    add_task(3);
    require(gapfit_store_join(store, GAPFIT_SET_APART, REPLICAS, 1));
    require(gapfit_store_join(store, GAPFIT_SET_APART, REPLICAS, 2));

    const uint32_t *previous;
    require(gapfit_store_revise(store, &problem.base, &previous));
    require(gapfit_auto_set_up(workspace, sizeof workspace, &problem.base, NULL, NULL, &solver, NULL));
    solve("a task and two replicas");

    /* The replicas become tasks 0 and 1, and stay apart though node 0 has room for both. */
    require(gapfit_store_remove_job(store, 0));
    add_task(2);
    replan("one ends, one starts");

    require(gapfit_store_set_in_service(store, 0, 0));
    replan("node 0 drops out");

    require(gapfit_store_set_in_service(store, 0, 1));
    rules.max_moves = 1;
    replan("node 0 returns, and one task may move");
    return 0;
}
