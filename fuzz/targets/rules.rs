//! Problems with every rule, and with numbers that the core can hold only scaled or rounded, get
//! answers, bounds and proofs that are true of the original numbers.

#![no_main]

#[path = "../../cli/tests/cli/random_problems.rs"]
mod random_problems;

use gapfit_tests::Choices;
use random_problems::Dice;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut choices = Choices::from_bytes(bytes);
    gapfit_fuzz::check_problem(&Dice(&mut |limit| choices.count(0..=limit - 1)).problem());
});
