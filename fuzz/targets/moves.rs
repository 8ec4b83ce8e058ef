//! Any sequence of moves leaves the incremental state equal to a fresh evaluation.

#![no_main]

use gapfit_tests::{Choices, Instance, Size, check_moves};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Halves, so that a change to the problem leaves the moves as they were.
    let (problem, moves) = bytes.split_at(bytes.len() / 2);
    let size = Size { agents: 0..=5, jobs: 0..=12 };
    let instance = Instance::generate(&mut Choices::from_bytes(problem), &size);
    check_moves(&instance, &mut Choices::from_bytes(moves), 20 + moves.len() / 4);
});
