/* Keeps a plan up to date while tasks come and go and a node drops out. The problem lives in a
 * store, and each update resumes from the last plan. */

#include <gapfit.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { NODES = 3, MOST_TASKS = 6, CPU = 0, RESOURCES = 1 };

static uint8_t tables[GAPFIT_STORE_SIZE(NODES, MOST_TASKS, RESOURCES)];
static uint8_t workspace[GAPFIT_AUTO_WORKSPACE_RECOMMENDED(NODES, MOST_TASKS, RESOURCES)];
static gapfit_store *store;
static gapfit_solver *solver;

static void require(gapfit_error error) {
    if (error) {
        fprintf(stderr, "gapfit: %s\n", gapfit_error_text(error));
        exit(EXIT_FAILURE);
    }
}

static void replan(const char *event) {
    gapfit_problem problem = {.struct_size = sizeof problem};
    gapfit_outcome outcome = {.struct_size = sizeof outcome};
    const uint32_t *previous;
    uint16_t node_of[MOST_TASKS];

    require(gapfit_store_revise(store, &problem, &previous));
    require(solver ? gapfit_solver_update(solver, &problem, previous, problem.jobs, NULL, NULL)
                   : gapfit_auto_set_up(workspace, sizeof workspace, &problem, NULL, NULL, &solver,
                                        NULL));
    require(gapfit_solver_solve(solver, NULL, NULL));
    require(gapfit_solver_outcome(solver, &outcome));
    require(gapfit_solver_assignment(solver, node_of, problem.jobs));

    printf("%s: energy %" PRId64 ", nodes", event, outcome.objective);
    for (uint32_t task = 0; task < problem.jobs; task++) printf(" %d", node_of[task]);
    puts("");
}

/* Each node takes more energy per unit of CPU than the one before. */
static void add_task(int32_t cpu) {
    const int32_t energy[NODES] = {cpu, 2 * cpu, 3 * cpu};
    require(gapfit_store_add_job(store, energy, NODES, &cpu, RESOURCES));
}

int main(void) {
    require(gapfit_store_set_up(tables, sizeof tables, GAPFIT_OBJECTIVE_MIN_COST, NODES, MOST_TASKS,
                                RESOURCES, &store, NULL));
    for (uint32_t node = 0; node < NODES; node++) {
        require(gapfit_store_set_capacity(store, CPU, node, 10));
    }
    add_task(6);
    add_task(5);
    add_task(3);
    replan("three tasks");

    require(gapfit_store_remove_job(store, 0));
    add_task(7);
    replan("one ends, one starts");

    require(gapfit_store_set_in_service(store, 0, 0));
    replan("node 0 drops out");

    require(gapfit_store_set_in_service(store, 0, 1));
    replan("node 0 returns");
    return 0;
}
