//! A result depends on the problem, the options, the workspace's size and the work. Nothing else.

use gapfit_core::Solver;
use gapfit_tests::algorithms::{Family, Subject};
use gapfit_tests::{Choices, Report, Run, Size};

use crate::cases::for_supported;

test_every_algorithm!(
    slicing_changes_nothing,
    vector_instructions_change_nothing,
    the_buffers_address_and_contents_change_nothing,
    the_reported_work_repeats_the_result,
);

/// Expects the same report from a plain run and from one that `vary` has changed.
fn assert_unchanged<A: Family>(vary: impl Fn(&mut Run, &Report, &mut Choices)) {
    for (size, count, work) in [(Size::SMALL, 64, 100_000), (Size::MEDIUM, 8, 4_000_000)] {
        for_supported::<A>(&size, count, |instance, seed| {
            let mut run = Run::new(seed, work);
            let plain = A::default().solve(instance, &run);
            vary(&mut run, &plain, &mut Choices::from_seed(!seed));
            assert_eq!(A::default().solve(instance, &run), plain, "{run:?}");
        });
    }
}

fn slicing_changes_nothing<A: Family>() {
    assert_unchanged::<A>(|run, _, choices| {
        run.slices = vec![0, 1, choices.magnitude(8), 100 + choices.magnitude(17)];
    });
}

fn vector_instructions_change_nothing<A: Family>() {
    assert_unchanged::<A>(|run, _, _| run.options.portable = true);
}

fn the_buffers_address_and_contents_change_nothing<A: Family>() {
    assert_unchanged::<A>(|run, _, choices| {
        run.misalignment = (run.options.seed as usize + 1) % 64;
        run.litter = choices.pick(&[0xFF, 0x7F, 0x01]);
    });
}

/// This is how a run that a deadline ended is repeated.
fn the_reported_work_repeats_the_result<A: Family>() {
    assert_unchanged::<A>(|run, plain, _| run.options.work_limit = Some(plain.outcome.work));
    for_supported::<A>(&Size::MEDIUM, 4, |instance, seed| {
        let options = Run::new(seed, u64::MAX).options;
        let mut workspace = vec![0; A::default().workspace(instance.dimensions()).recommended];
        let mut solver =
            Solver::new(&instance.problem(), &A::default(), &options, &mut workspace).unwrap();
        let interrupted = solver.solve_until(|outcome| outcome.work > 1_000_000);
        let repeated = A::default().solve(instance, &Run::new(seed, interrupted.work));
        assert_eq!(repeated.assignment.as_deref(), solver.assignment());
        assert_eq!(repeated.outcome.bound, interrupted.bound);
    });
}
