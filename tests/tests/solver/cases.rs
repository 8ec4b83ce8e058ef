//! Runs a check on seeded problems, and names the one on which it fails.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use gapfit_tests::algorithms::Family;
use gapfit_tests::{Choices, Instance, Kind, Size};

/// Calls `check` with `count` dense problems without rules, and their seeds. `GAPFIT_TEST_SCALE`
/// multiplies the count.
pub fn for_problems(size: &Size, count: usize, check: impl FnMut(&Instance, u64)) {
    for_kind(Kind::Plain, size, count, check);
}

/// As [`for_problems`], with problems that are `wanted`.
pub fn for_problems_where(
    size: &Size,
    count: usize,
    wanted: impl Fn(&Instance) -> bool,
    check: impl FnMut(&Instance, u64),
) {
    for_each(Some(Kind::Plain), size, count, wanted, check);
}

/// As [`for_problems`], with problems of one kind.
pub fn for_kind(kind: Kind, size: &Size, count: usize, check: impl FnMut(&Instance, u64)) {
    for_each(Some(kind), size, count, |_| true, check);
}

/// As [`for_problems`], with problems of every kind and form.
pub fn for_any_kind(size: &Size, count: usize, check: impl FnMut(&Instance, u64)) {
    for_each(None, size, count, |_| true, check);
}

/// As [`for_any_kind`], with problems that the algorithm supports.
pub fn for_supported<A: Family>(size: &Size, count: usize, check: impl FnMut(&Instance, u64)) {
    for_each(None, size, count, |instance| A::refusal(instance).is_none(), check);
}

fn for_each(
    kind: Option<Kind>,
    size: &Size,
    count: usize,
    wanted: impl Fn(&Instance) -> bool,
    mut check: impl FnMut(&Instance, u64),
) {
    let scale = std::env::var("GAPFIT_TEST_SCALE")
        .map_or(1, |scale| scale.parse().expect("GAPFIT_TEST_SCALE is a whole number"));
    let problems = (0..).map(|seed| match (kind, &mut Choices::from_seed(seed)) {
        (Some(kind), choices) => (Instance::generate_kind(choices, size, kind), seed),
        (None, choices) => (Instance::generate(choices, size), seed),
    });
    for (instance, seed) in problems.filter(|(instance, _)| wanted(instance)).take(count * scale) {
        if let Err(panic) = catch_unwind(AssertUnwindSafe(|| check(&instance, seed))) {
            eprintln!("failed on seed {seed} of {kind:?}, {size:?}:\n{instance:?}");
            resume_unwind(panic);
        }
    }
}
