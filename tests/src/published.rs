//! The published algorithms as [`Family`]s.

use gapfit_core::Error;
use gapfit_core::algorithms::{
    Annealing, Aspiration, Bees, ChainedShift, Descent, Desirability, IteratedTabu, Mth,
    Restriction, Selection, Tabu,
};

use crate::algorithms::{Family, refusal_of_side_rules};
use crate::{Choices, Instance};

/// A parameter's type, with the values worth trying.
trait Any {
    fn any(choices: &mut Choices) -> Self;
}

macro_rules! any_of {
    ($($type:ty: $values:expr;)+) => {$(
        impl Any for $type {
            fn any(choices: &mut Choices) -> Self {
                choices.pick(&$values)
            }
        }
    )+};
}

any_of! {
    bool: [false, true];
    u32: [0, 1, 2, 3, 10, 1000, 10_000, u32::MAX];
    f32: [0.0, 1e-12, 1e-6, 0.3, 0.999, 1.0, 7.0, 1e6, 1e12, -1.0, f32::INFINITY, f32::NAN];
    Selection: [Self::First, Self::Best];
    Restriction: [Self::R1, Self::R2];
    Aspiration: [Self::None, Self::A1, Self::A2];
    Desirability: [Self::All, Self::Cost, Self::CostPerDemand, Self::Demand, Self::CapacityShare];
}

macro_rules! families {
    ($($algorithm:ty, peak_load = $peak_load:literal: $($field:ident),+;)+) => {$(
        impl Family for $algorithm {
            fn refusal(instance: &Instance) -> Option<Error> {
                let is_other = instance.is_peak_load() != $peak_load;
                refusal_of_side_rules(instance).or(is_other.then_some(Error::UnsupportedObjective))
            }

            fn with_any_parameters(choices: &mut Choices) -> Self {
                let mut algorithm = Self::default();
                $(if choices.chance(30) {
                    algorithm.$field = Any::any(choices);
                })+
                algorithm
            }
        }
    )+};
}

families! {
    Mth, peak_load = false: desirability, shift_pass;
    Descent, peak_load = false:
        lambda, selection, random_start, long_term_memory, memory_penalty, restarts;
    Annealing, peak_load = false:
        initial_temperature, final_temperature, alpha, gamma, resets, random_start,
        long_term_memory, memory_penalty, restarts;
    Tabu, peak_load = false:
        selection, restriction, aspiration, tenure, patience, random_start, long_term_memory,
        memory_penalty, restarts;
    ChainedShift, peak_load = false:
        chained_shifts, initial_weight, weight_increase, weight_decrease;
    Bees, peak_load = false:
        scouts, employed, elite, elite_onlookers, other_onlookers, chain_length, patience,
        initial_weight, weight_increase, weight_decrease;
    IteratedTabu, peak_load = true:
        iterated, starts, random_start_chance, rounds, iterations, tabu_length,
        perturbation_length, perturbation_tries, threshold_step;
}
