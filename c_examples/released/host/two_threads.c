/* Two solvers in two threads place virtual machines on servers. They read the same tables, search
 * from different seeds, and swap their best answers between slices of work. */

#include <gapfit.h>
#include <inttypes.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

enum { SERVERS = 6, GUESTS = 48, RESOURCES = 2, THREADS = 2 };
enum { WORK_PER_THREAD = 20000000, WORK_PER_SLICE = 1000000 };

static int32_t latency[SERVERS * GUESTS];
static int32_t cores_then_gigabytes[RESOURCES * GUESTS];
static int64_t capacity[RESOURCES * SERVERS];

static const gapfit_problem problem = {
    .struct_size = sizeof problem, .objective = GAPFIT_OBJECTIVE_MIN_COST,
    .agents = SERVERS, .jobs = GUESTS, .resources = RESOURCES,
    .cost = latency, .cost_length = SERVERS * GUESTS,
    .demand = cores_then_gigabytes, .demand_length = RESOURCES * GUESTS,
    .capacity = capacity, .capacity_length = RESOURCES * SERVERS,
};

/* The best plan of either thread, and the only thing that both write. */
static struct {
    pthread_mutex_t lock;
    int exists;
    uint16_t server_of[GUESTS];
} best = {.lock = PTHREAD_MUTEX_INITIALIZER};

static void require(gapfit_error error) {
    if (error) {
        fprintf(stderr, "gapfit: %s\n", gapfit_error_text(error));
        exit(EXIT_FAILURE);
    }
}

static void describe_data_centre(void) {
    for (int guest = 0; guest < GUESTS; guest++) {
        cores_then_gigabytes[guest] = 1 << (guest % 4);
        cores_then_gigabytes[GUESTS + guest] = 4 + guest * 7 % 29;
        for (int server = 0; server < SERVERS; server++) {
            latency[server * GUESTS + guest] = 10 + 3 * server + (guest + 3) * (server + 5) % 23;
        }
    }
    for (int server = 0; server < SERVERS; server++) {
        capacity[server] = 36;
        capacity[SERVERS + server] = 160;
    }
}

/* After the offer, the solver's plan is the better of the two. */
static void swap_plans(gapfit_solver *solver) {
    uint32_t taken;
    pthread_mutex_lock(&best.lock);
    if (best.exists) require(gapfit_solver_offer(solver, best.server_of, GUESTS, &taken));
    best.exists = gapfit_solver_assignment(solver, best.server_of, GUESTS) == GAPFIT_OK;
    pthread_mutex_unlock(&best.lock);
}

static void *search(void *seed) {
    const gapfit_options options = {
        .struct_size = sizeof options, .seed = *(uint64_t *)seed, .work_limit = WORK_PER_THREAD};
    size_t size;
    require(gapfit_auto_workspace_size(NULL, SERVERS, GUESTS, RESOURCES, NULL, &size));
    void *workspace = malloc(size);

    gapfit_solver *solver;
    require(gapfit_auto_set_up(workspace, size, &problem, NULL, &options, &solver, NULL));
    for (uint32_t stop = GAPFIT_STOP_NONE; stop == GAPFIT_STOP_NONE;) {
        require(gapfit_solver_step(solver, WORK_PER_SLICE, &stop));
        swap_plans(solver);
    }
    free(workspace);
    return NULL;
}

int main(void) {
    pthread_t threads[THREADS];
    uint64_t seeds[THREADS] = {1, 2};
    describe_data_centre();
    for (int index = 0; index < THREADS; index++) {
        if (pthread_create(&threads[index], NULL, search, &seeds[index]) != 0) {
            fputs("cannot start a thread\n", stderr);
            return EXIT_FAILURE;
        }
    }
    for (int index = 0; index < THREADS; index++) pthread_join(threads[index], NULL);

    if (!best.exists) {
        puts("no plan was found");
        return EXIT_FAILURE;
    }
    gapfit_evaluation evaluation = {.struct_size = sizeof evaluation};
    require(gapfit_problem_evaluate(&problem, best.server_of, GUESTS, &evaluation));
    printf("%s plan: total latency %" PRId64 "\n",
           evaluation.is_feasible ? "feasible" : "overloaded", evaluation.objective);
    return EXIT_SUCCESS;
}
