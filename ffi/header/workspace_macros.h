
/*
 * Workspace sizes in bytes, as constant expressions for static arrays. Each equals what its
 * algorithm's gapfit_*_workspace_size gives for the default parameters, on every target.
 * Macros that end in an underscore are internal.
 */

#define GAPFIT_MIN_(a, b) ((a) < (b) ? (a) : (b))
#define GAPFIT_MAX_(a, b) ((a) < (b) ? (b) : (a))

/* Jobs, places (agents + 1) and rows (resources + 1), widened so that no product overflows. */
#define GAPFIT_SIZE_(formula, agents, jobs, resources) \
    (GAPFIT_SOLVER_SIZE + formula(((jobs) + 0ull), ((agents) + 1ull), ((resources) + 1ull)))

/* What every algorithm needs, and what each further group of methods adds. */
#define GAPFIT_SEARCH_BYTES_(jobs, places, rows) \
    (96 + 12 * jobs + 5 * places + 12 * places * rows + 8 * rows)
#define GAPFIT_LOCAL_BYTES_(jobs, places, rows) \
    (GAPFIT_SEARCH_BYTES_(jobs, places, rows) + 8 + jobs)
#define GAPFIT_PRICED_BYTES_(jobs, places, rows) \
    (GAPFIT_LOCAL_BYTES_(jobs, places, rows) + 16 + 12 * places * rows + 8 * rows)
#define GAPFIT_AUTO_BYTES_(jobs, places, rows) \
    (GAPFIT_PRICED_BYTES_(jobs, places, rows) + 1040 + 8 * rows + (48 + 76 * rows) * places + \
     106 * jobs + \
     GAPFIT_MAX_(jobs * (148 + 24 * rows + GAPFIT_MIN_(places, 48) * (7 + 2 * rows)), \
                 GAPFIT_MIN_(jobs * places, 144) * (108 + 10 * rows)))
#define GAPFIT_EXACT_BYTES_(jobs, places, rows) \
    (GAPFIT_PRICED_BYTES_(jobs, places, rows) + 930 + 8 * rows + (38 + 68 * rows) * places + \
     jobs * (90 + places * (70 + 4 * rows)))
#define GAPFIT_ROOMY_EXACT_BYTES_(jobs, places, rows) \
    (GAPFIT_EXACT_BYTES_(jobs, places, rows) + 65536)

/** The least workspace that the default algorithm accepts. */
#define GAPFIT_AUTO_WORKSPACE_MINIMUM(agents, jobs, resources) \
    GAPFIT_SIZE_(GAPFIT_PRICED_BYTES_, agents, jobs, resources)

/** The workspace with which the default algorithm uses all of its methods. */
#define GAPFIT_AUTO_WORKSPACE_RECOMMENDED(agents, jobs, resources) \
    GAPFIT_SIZE_(GAPFIT_AUTO_BYTES_, agents, jobs, resources)

/** The least workspace that branch and bound accepts. */
#define GAPFIT_EXACT_WORKSPACE_MINIMUM(agents, jobs, resources) \
    GAPFIT_SIZE_(GAPFIT_EXACT_BYTES_, agents, jobs, resources)

/** The workspace with which branch and bound uses all of its methods. */
#define GAPFIT_EXACT_WORKSPACE_RECOMMENDED(agents, jobs, resources) \
    GAPFIT_SIZE_(GAPFIT_ROOMY_EXACT_BYTES_, agents, jobs, resources)

/** The least workspace that local search accepts. */
#define GAPFIT_LOCAL_SEARCH_WORKSPACE_MINIMUM(agents, jobs, resources) \
    GAPFIT_SIZE_(GAPFIT_LOCAL_BYTES_, agents, jobs, resources)

/** The workspace with which local search uses all of its methods. */
#define GAPFIT_LOCAL_SEARCH_WORKSPACE_RECOMMENDED(agents, jobs, resources) \
    GAPFIT_SIZE_(GAPFIT_LOCAL_BYTES_, agents, jobs, resources)

/* The published algorithms each have one size, so their two macros are equal. */
#define GAPFIT_MTH_BYTES_(jobs, places, rows) \
    (GAPFIT_SEARCH_BYTES_(jobs, places, rows) + 16 + 10 * jobs)
#define GAPFIT_DESCENT_BYTES_(jobs, places, rows) \
    (GAPFIT_SEARCH_BYTES_(jobs, places, rows) + 32 + 18 * jobs)
#define GAPFIT_ANNEALING_BYTES_(jobs, places, rows) \
    (GAPFIT_SEARCH_BYTES_(jobs, places, rows) + 32 + 18 * jobs)
#define GAPFIT_TABU_BYTES_(jobs, places, rows) \
    (GAPFIT_SEARCH_BYTES_(jobs, places, rows) + 56 + 4 * places + jobs * (26 + 8 * places))
#define GAPFIT_CHAINED_SHIFT_BYTES_(jobs, places, rows) \
    (GAPFIT_SEARCH_BYTES_(jobs, places, rows) + 144 + 8 * places * rows + \
     jobs * (65 + 8 * jobs + 8 * rows + (5 + 4 * rows) * places))
#define GAPFIT_BEES_BYTES_(jobs, places, rows) \
    (GAPFIT_SEARCH_BYTES_(jobs, places, rows) + 344 + (8 + 48 * places) * rows + \
     jobs * (67 + 8 * rows + (8 + 4 * rows) * places))
#define GAPFIT_ITERATED_TABU_BYTES_(jobs, places, rows) \
    (GAPFIT_SEARCH_BYTES_(jobs, places, rows) + 664 + 24 * jobs + 8 * places)

/** The workspace for Martello and Toth's heuristic. */
#define GAPFIT_MTH_WORKSPACE_MINIMUM(agents, jobs, resources) \
    GAPFIT_SIZE_(GAPFIT_MTH_BYTES_, agents, jobs, resources)
#define GAPFIT_MTH_WORKSPACE_RECOMMENDED(agents, jobs, resources) \
    GAPFIT_MTH_WORKSPACE_MINIMUM(agents, jobs, resources)

/** The workspace for Osman's descent. */
#define GAPFIT_DESCENT_WORKSPACE_MINIMUM(agents, jobs, resources) \
    GAPFIT_SIZE_(GAPFIT_DESCENT_BYTES_, agents, jobs, resources)
#define GAPFIT_DESCENT_WORKSPACE_RECOMMENDED(agents, jobs, resources) \
    GAPFIT_DESCENT_WORKSPACE_MINIMUM(agents, jobs, resources)

/** The workspace for Osman's annealing. */
#define GAPFIT_ANNEALING_WORKSPACE_MINIMUM(agents, jobs, resources) \
    GAPFIT_SIZE_(GAPFIT_ANNEALING_BYTES_, agents, jobs, resources)
#define GAPFIT_ANNEALING_WORKSPACE_RECOMMENDED(agents, jobs, resources) \
    GAPFIT_ANNEALING_WORKSPACE_MINIMUM(agents, jobs, resources)

/** The workspace for Osman's tabu search. */
#define GAPFIT_TABU_WORKSPACE_MINIMUM(agents, jobs, resources) \
    GAPFIT_SIZE_(GAPFIT_TABU_BYTES_, agents, jobs, resources)
#define GAPFIT_TABU_WORKSPACE_RECOMMENDED(agents, jobs, resources) \
    GAPFIT_TABU_WORKSPACE_MINIMUM(agents, jobs, resources)

/** The workspace for the chained-shift search. */
#define GAPFIT_CHAINED_SHIFT_WORKSPACE_MINIMUM(agents, jobs, resources) \
    GAPFIT_SIZE_(GAPFIT_CHAINED_SHIFT_BYTES_, agents, jobs, resources)
#define GAPFIT_CHAINED_SHIFT_WORKSPACE_RECOMMENDED(agents, jobs, resources) \
    GAPFIT_CHAINED_SHIFT_WORKSPACE_MINIMUM(agents, jobs, resources)

/** The workspace for the bees algorithm. */
#define GAPFIT_BEES_WORKSPACE_MINIMUM(agents, jobs, resources) \
    GAPFIT_SIZE_(GAPFIT_BEES_BYTES_, agents, jobs, resources)
#define GAPFIT_BEES_WORKSPACE_RECOMMENDED(agents, jobs, resources) \
    GAPFIT_BEES_WORKSPACE_MINIMUM(agents, jobs, resources)

/** The workspace for iterated tabu search. */
#define GAPFIT_ITERATED_TABU_WORKSPACE_MINIMUM(agents, jobs, resources) \
    GAPFIT_SIZE_(GAPFIT_ITERATED_TABU_BYTES_, agents, jobs, resources)
#define GAPFIT_ITERATED_TABU_WORKSPACE_RECOMMENDED(agents, jobs, resources) \
    GAPFIT_ITERATED_TABU_WORKSPACE_MINIMUM(agents, jobs, resources)
