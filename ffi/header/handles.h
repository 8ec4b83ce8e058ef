
/**
 * A solver. It lives in its workspace, and needs no clean-up.
 */
typedef struct gapfit_solver gapfit_solver;

/**
 * A problem that is filled and changed at run time. It lives in its buffer, and needs no clean-up.
 */
typedef struct gapfit_store gapfit_store;

/**
 * An assignment that keeps its totals exact as jobs move. It may break any limit, but never holds a
 * forbidden pair, and jobs that stay together move as one. It lives in its workspace.
 */
typedef struct gapfit_working gapfit_working;
