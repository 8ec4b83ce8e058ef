//! Each algorithm's parameters, with their help. The symbols in brackets are the papers'.

use gapfit_core::algorithms::{
    Annealing, Aspiration, Auto, Bees, ChainedShift, Descent, Desirability, Exact, IteratedTabu,
    LocalSearch, Mth, Restriction, Selection, Tabu,
};

use super::{Choice, Parameters, Value};

macro_rules! parameters {
    ($($algorithm:ty { $($field:ident: $help:expr,)* })+) => {$(
        impl Parameters for $algorithm {
            fn fields(&mut self) -> Vec<(&'static str, &'static str, &mut dyn Value)> {
                vec![$((stringify!($field), $help, &mut self.$field)),*]
            }
        }
    )+};
}

const SELECTION: &str = "make the `first` improving move, or the `best`";
const RANDOM_START: &str = "start at random instead of from mth";
const LONG_TERM_MEMORY: &str = "restart away from the pairs of earlier good assignments";
const MEMORY_PENALTY: &str = "cost of each earlier use of a pair [δ]; 0 to 1e6";
const RESTARTS: &str = "with long_term_memory, restarts in a row that may fail to improve";
const INITIAL_WEIGHT: &str = "first cost of a unit of overload; 1e-12 to 1e12";
const WEIGHT_INCREASE: &str = "largest fraction by which a weight grows; 1e-6 to 1e6";
const WEIGHT_DECREASE: &str = "fraction by which weights shrink; from 1e-6, and below 1";

parameters! {
    Auto {}
    Exact {}
    LocalSearch {}
    Mth {
        desirability: "`cost`, `cost-per-demand`, `demand`, `capacity-share`, or the best of `all`",
        shift_pass: "then move each job to its cheapest agent with room",
    }
    Descent {
        lambda: "most jobs that leave an agent in a move; 1 or 2",
        selection: SELECTION,
        random_start: RANDOM_START,
        long_term_memory: LONG_TERM_MEMORY,
        memory_penalty: MEMORY_PENALTY,
        restarts: RESTARTS,
    }
    Annealing {
        initial_temperature: "in largest changes of cost [Ts]; 1e-6 to 1e6",
        final_temperature: "in smallest changes of cost [Tf]; 1e-6 to 1e6",
        alpha: "slows all cooling, in jobs × feasible moves; 1e-6 to 1e6",
        gamma: "slows the later cooling, in jobs; 0 to 1e6",
        resets: "temperature resets after a run's best find that end it [NR]",
        random_start: RANDOM_START,
        long_term_memory: LONG_TERM_MEMORY,
        memory_penalty: MEMORY_PENALTY,
        restarts: "restarts in a row that may fail to improve",
    }
    Tabu {
        selection: SELECTION,
        restriction: "a move is tabu if both jobs return (`r1`), or either (`r2`)",
        aspiration: "lift a tabu for a new best (`a1`), by the jobs' last moves (`a2`), or `none`",
        tenure: "iterations that a return stays tabu, per job [|Ts|]; 0 to 1e6",
        patience: "iterations without a new best that end a run, per job [MAXI]; 0 to 1e6",
        random_start: RANDOM_START,
        long_term_memory: LONG_TERM_MEMORY,
        memory_penalty: MEMORY_PENALTY,
        restarts: RESTARTS,
    }
    ChainedShift {
        chained_shifts: "search chained shifts; false gives TS-noCS",
        initial_weight: INITIAL_WEIGHT,
        weight_increase: WEIGHT_INCREASE,
        weight_decrease: WEIGHT_DECREASE,
    }
    Bees {
        scouts: "assignments built at the start [S]; at least `employed`",
        employed: "how many of the best are searched [P]; 1 to 1000",
        elite: "how many of those count as the best [e]; at most `employed`",
        elite_onlookers: "ejection-chain searches for each elite bee [nep]",
        other_onlookers: "ejection-chain searches for each other bee [nsp]",
        chain_length: "most jobs in an ejection chain [EC-length]; at least 2",
        patience: "rounds without improvement before a bee starts anew [Maxlimit]",
        initial_weight: INITIAL_WEIGHT,
        weight_increase: WEIGHT_INCREASE,
        weight_decrease: WEIGHT_DECREASE,
    }
    IteratedTabu {
        iterated: "false gives one plain tabu search of starts × rounds × iterations",
        starts: "starts [maxStart]; at least 1",
        random_start_chance: "chance that a start is random instead of greedy [q]; 0 to 1",
        rounds: "perturbations after each start [maxiter]",
        iterations: "iterations of each tabu search [v]; at least 1",
        tabu_length: "moves in the tabu list [MTLS]; at most 10000",
        perturbation_length: "moves in a perturbation [pertLength]",
        perturbation_tries: "rejected moves in a row before the threshold rises [maxTry]",
        threshold_step: "the threshold's step, as a fraction of the peak load [λ]; 1e-6 to 1",
    }
}

impl Choice for Desirability {
    const NAMES: &[(&str, Self)] = &[
        ("all", Self::All),
        ("cost", Self::Cost),
        ("cost-per-demand", Self::CostPerDemand),
        ("demand", Self::Demand),
        ("capacity-share", Self::CapacityShare),
    ];
}

impl Choice for Selection {
    const NAMES: &[(&str, Self)] = &[("first", Self::First), ("best", Self::Best)];
}

impl Choice for Restriction {
    const NAMES: &[(&str, Self)] = &[("r1", Self::R1), ("r2", Self::R2)];
}

impl Choice for Aspiration {
    const NAMES: &[(&str, Self)] = &[("none", Self::None), ("a1", Self::A1), ("a2", Self::A2)];
}
