/// Calls a macro for each algorithm, with its name in C, its type in the core, and the bytes that
/// hold its solver: a multiple of 16, and at most `GAPFIT_SOLVER_SIZE`. The build script reads this
/// list too.
macro_rules! for_each_algorithm {
    ($each:ident) => {
        $each!(auto, Auto, 1808);
        $each!(compact, Compact, 2064);
        $each!(exact, Exact, 2576);
        $each!(local_search, LocalSearch, 1152);
        $each!(matching, Matching, 1472);
        $each!(mth, Mth, 1152);
        $each!(descent, Descent, 1696);
        $each!(annealing, Annealing, 1696);
        $each!(tabu, Tabu, 1696);
        $each!(chained_shift, ChainedShift, 1696);
        $each!(bees, Bees, 1696);
        $each!(iterated_tabu, IteratedTabu, 1696);
    };
}
