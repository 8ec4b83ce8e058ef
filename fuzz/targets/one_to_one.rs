//! The matching in one call finds the optimum, for every type of cost.

#![no_main]

use gapfit_tests::{Choices, check_one_to_one};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check_one_to_one(&mut Choices::from_bytes(bytes));
});
