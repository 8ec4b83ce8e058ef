//! Problems that change: fixed-capacity tables, updates of every algorithm, and public moves.

#![no_main]

use gapfit_core::algorithms;
use gapfit_tests::{
    Choices, Instance, Size, check_fixed_problem, check_updates, check_working_assignment,
};

const STEPS: usize = 30;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let choices = &mut Choices::from_bytes(bytes);
    let mut checks: Vec<fn(&mut Choices) -> usize> = Vec::new();
    macro_rules! add_check {
        ($name:ident, $algorithm:ident) => {
            checks.push(check_updates::<algorithms::$algorithm>)
        };
    }
    gapfit_tests::for_each_algorithm!(add_check);
    match choices.index(4) {
        0 => check_fixed_problem(choices, STEPS),
        1 => check_working_assignment(&Instance::generate(choices, &Size::SMALL), choices, STEPS),
        _ => choices.pick(&checks)(choices),
    };
});
