//! Runs a check on seeded problems, and names the one on which it fails.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use gapfit_tests::algorithms::Family;
use gapfit_tests::{Instance, Size};

/// Calls `check` with `count` problems and their seeds. `GAPFIT_TEST_SCALE` multiplies the count.
pub fn for_problems(size: &Size, count: usize, check: impl FnMut(&Instance, u64)) {
    for_problems_where(size, count, |_| true, check);
}

/// As [`for_problems`], with problems that the algorithm supports.
pub fn for_supported<A: Family>(size: &Size, count: usize, check: impl FnMut(&Instance, u64)) {
    for_problems_where(size, count, |instance| A::refusal(instance).is_none(), check);
}

/// As [`for_problems`], with problems that are `wanted`.
pub fn for_problems_where(
    size: &Size,
    count: usize,
    wanted: impl Fn(&Instance) -> bool,
    mut check: impl FnMut(&Instance, u64),
) {
    let scale = std::env::var("GAPFIT_TEST_SCALE")
        .map_or(1, |scale| scale.parse().expect("GAPFIT_TEST_SCALE is a whole number"));
    let problems = (0..).map(|seed| (Instance::from_seed(seed, size), seed));
    for (instance, seed) in problems.filter(|(instance, _)| wanted(instance)).take(count * scale) {
        if let Err(panic) = catch_unwind(AssertUnwindSafe(|| check(&instance, seed))) {
            eprintln!("failed on seed {seed} of {size:?}:\n{instance:?}");
            resume_unwind(panic);
        }
    }
}
