/// Calls a macro for each algorithm, with its name in C and its type in the core. The build script
/// reads this list too.
macro_rules! for_each_algorithm {
    ($each:ident) => {
        $each!(auto, Auto);
        $each!(exact, Exact);
        $each!(local_search, LocalSearch);
        $each!(mth, Mth);
        $each!(descent, Descent);
        $each!(annealing, Annealing);
        $each!(tabu, Tabu);
        $each!(chained_shift, ChainedShift);
        $each!(bees, Bees);
        $each!(iterated_tabu, IteratedTabu);
    };
}
