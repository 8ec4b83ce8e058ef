//! The workspace is all the memory that a solver uses, and the stated sizes are true.

use gapfit_core::{Dimensions, Error, MAX_AGENTS, MAX_JOBS, MAX_RESOURCES, Methods, Solver};
use gapfit_tests::algorithms::{Family, Subject};
use gapfit_tests::{Choices, Instance, Run, Size};

use crate::cases::for_supported;

test_every_algorithm!(
    never_allocates,
    the_minimum_workspace_works_and_one_byte_less_is_refused,
    every_larger_workspace_sets_up,
    sizes_past_the_limits_are_unreachable,
);

/// Shapes that make each term of a size formula the largest in turn.
const SHAPES: [Size; 5] = [
    Size::TINY,
    Size::SMALL,
    Size::MEDIUM,
    Size { agents: 1..=2, jobs: 200..=300 },
    Size { agents: 60..=90, jobs: 1..=3 },
];

fn never_allocates<A: Family>() {
    let counted = allocation_counter::measure(|| drop(std::hint::black_box(Box::new(0))));
    assert_eq!(counted.count_total, 1, "the counting allocator is in use");
    for (size, count, work) in [(Size::SMALL, 40, 100_000), (Size::MEDIUM, 4, 4_000_000)] {
        for_supported::<A>(&size, count, |instance, seed| {
            let (algorithm, options) = (A::default(), Run::new(seed, work).options);
            let mut workspace = vec![0; algorithm.workspace(instance.dimensions()).recommended];
            let problem = instance.problem();
            let counted = allocation_counter::measure(|| {
                let mut solver =
                    Solver::new(&problem, &algorithm, &options, &mut workspace).unwrap();
                solver.start_from(&instance.planted).unwrap();
                solver.solve();
                solver.offer(&instance.planted).unwrap();
            });
            assert_eq!(counted.count_total, 0);
        });
    }
}

fn the_minimum_workspace_works_and_one_byte_less_is_refused<A: Family>() {
    let mut answers = 0;
    for size in &SHAPES {
        for_supported::<A>(size, 16, |instance, seed| {
            let needed = A::default().workspace(instance.dimensions()).minimum;
            let mut run = Run { misalignment: seed as usize % 8, ..Run::new(seed, 300_000) };
            run.workspace = Some(needed);
            answers += usize::from(A::default().solve(instance, &run).assignment.is_some());
            for found in [needed - 1, 0] {
                run.workspace = Some(found);
                let refusal = A::default().try_solve(instance, &run);
                assert_eq!(refusal, Err(Error::WorkspaceTooSmall { needed, found }));
            }
        });
    }
    assert!(answers >= 16, "only {answers} answers");
}

fn every_larger_workspace_sets_up<A: Family>() {
    for size in &SHAPES {
        for_supported::<A>(size, 6, |instance, seed| {
            let size = A::default().workspace(instance.dimensions());
            assert!(size.minimum <= size.recommended);
            let choices = &mut Choices::from_seed(seed);
            let mut workspace = vec![0; 4 * size.recommended];
            let all = methods::<A>(instance, &mut workspace);
            // Workspaces are used in units of eight bytes, so strides up to that miss nothing.
            let stride = (size.recommended / 1000).max(8);
            let mut length = size.minimum;
            while length < size.recommended + 64 {
                methods::<A>(instance, &mut workspace[choices.index(8)..][..length]);
                length += choices.count(1..=stride);
            }
            assert_eq!(methods::<A>(instance, &mut workspace[..size.recommended]), all);
        });
    }
}

fn methods<A: Family>(instance: &Instance, workspace: &mut [u8]) -> Methods {
    let length = workspace.len();
    match Solver::new(&instance.problem(), &A::default(), &Default::default(), workspace) {
        Ok(solver) => solver.outcome().methods,
        Err(error) => panic!("{length} bytes were refused: {error}"),
    }
}

fn sizes_past_the_limits_are_unreachable<A: Family>() {
    let size = |(agents, jobs, resources)| {
        A::default().workspace(Dimensions::new(agents, jobs, resources))
    };
    for at_limit in [(MAX_AGENTS, 1, MAX_RESOURCES), (1, MAX_JOBS, 1023), (1024, MAX_JOBS, 0)] {
        assert!(size(at_limit).minimum < usize::MAX);
        assert!(size(at_limit).minimum <= size(at_limit).recommended);
    }
    let most = usize::MAX;
    for past_limit in [(MAX_AGENTS + 1, 1, 1), (1025, MAX_JOBS, 0), (most, most, most)] {
        assert_eq!((size(past_limit).minimum, size(past_limit).recommended), (most, most));
    }
}
