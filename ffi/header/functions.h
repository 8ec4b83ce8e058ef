/**
 * Fills `parameters` with the defaults. `struct_size` is its `sizeof`.
 */
gapfit_error gapfit_@_defaults(
    gapfit_@_parameters *parameters, size_t struct_size);

/**
 * The bytes of workspace that the algorithm wants for a dense problem of this size, without rules.
 *
 * A workspace below `minimum` is refused. With `recommended`, the algorithm uses all of its
 * methods. `parameters` may be null, for the defaults, and so may either output.
 */
gapfit_error gapfit_@_workspace_size(
    const gapfit_@_parameters *parameters,
    uint32_t agents, uint32_t jobs, uint32_t resources, size_t *minimum, size_t *recommended);

/**
 * The same for `problem`, whatever its form of pairs and its rules.
 */
gapfit_error gapfit_@_workspace_size_for(
    const gapfit_@_parameters *parameters,
    const gapfit_problem *problem, size_t *minimum, size_t *recommended);

/**
 * Sets up the algorithm in `workspace`, which needs no alignment and no initial value.
 *
 * The structs are copied, but the problem's tables are not: like the workspace, they must stay
 * in place and unchanged while the solver is in use. `parameters` and `options` may be null, for
 * the defaults. `solver` receives the handle, or null on an error. `detail`, which may be null,
 * receives the cause of an error. Setting a workspace up again ends the solver that it held,
 * even if the call is refused.
 */
gapfit_error gapfit_@_set_up(
    void *workspace, size_t workspace_size, const gapfit_problem *problem,
    const gapfit_@_parameters *parameters, const gapfit_options *options,
    gapfit_solver **solver, gapfit_error_detail *detail);
