//! Problems with every rule and goal, and with numbers that the core can hold only scaled or rounded,
//! get their true optimum, and bounds and proofs that hold for the original numbers.

#![no_main]

#[path = "../../cli/tests/cli/random_problems.rs"]
mod random_problems;

use gapfit_tests::Choices;
use random_problems::Dice;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut choices = Choices::from_bytes(bytes);
    let problem = Dice(&mut |limit| choices.count(0..=limit - 1)).problem_with_wishes();
    gapfit_fuzz::check_problem(&problem);
    if problem.check().is_ok() {
        gapfit_fuzz::check_optimum(&problem);
    }
});
