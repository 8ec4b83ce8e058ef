/// Calls a macro for each algorithm, with its name in C, its type in the core, and the bytes that
/// hold its solver: a multiple of 16, and at most `GAPFIT_SOLVER_SIZE`. The build script reads this
/// list too.
macro_rules! for_each_algorithm {
    ($each:ident) => {
        $each!(auto, Auto, 1664);
        $each!(compact, Compact, 2080);
        $each!(exact, Exact, 2576);
        $each!(local_search, LocalSearch, 1184);
        $each!(matching, Matching, 1408);
        $each!(mth, Mth, 2576);
        $each!(descent, Descent, 2576);
        $each!(annealing, Annealing, 2576);
        $each!(tabu, Tabu, 2576);
        $each!(chained_shift, ChainedShift, 2576);
        $each!(bees, Bees, 2576);
        $each!(iterated_tabu, IteratedTabu, 2576);
    };
}
