//! Tests of the solver through its public interface, linked as one program to build quickly.

/// Makes each generic function a test of every algorithm, named `module::algorithm::function`.
macro_rules! test_every_algorithm {
    ($($test:ident),+ $(,)?) => {
        gapfit_tests::for_each_algorithm!(test_algorithm $(, $test)+);
    };
}

macro_rules! test_algorithm {
    ($module:ident, $algorithm:ident $(, $test:ident)+) => {
        mod $module {
            $(#[test]
            fn $test() {
                super::$test::<gapfit_core::algorithms::$algorithm>();
            })+
        }
    };
}

mod annealing;
mod cases;
mod cliffs;
mod degenerate;
mod early_answers;
mod floats;
mod forms;
mod goals;
mod layers;
mod life_cycle;
mod limits;
mod live;
mod many_agents;
mod matching;
mod memory;
mod model;
mod moves;
mod one_to_one;
mod opening;
mod oracle;
mod packing;
mod proofs;
mod published;
mod repeatability;
mod rules;
mod truth;
mod wishes;
