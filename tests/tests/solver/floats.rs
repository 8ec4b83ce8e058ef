//! A host may trap floating-point exceptions, and a microcontroller may raise an interrupt on them.

use gapfit_core::algorithms::Auto;
use gapfit_core::{Options, Solver};
use gapfit_tests::algorithms::Family;
use gapfit_tests::{Choices, Instance, Size, Storage, float_exceptions_of};

test_every_algorithm!(raises_no_floating_point_exception);

const SLICE: u64 = 5_000;

fn raises_no_floating_point_exception<A: Family>() {
    for (size, count, work) in
        [(Size::TINY, 150, 50_000), (Size::SMALL, 300, 100_000), (Size::MEDIUM, 40, 1_500_000)]
    {
        check::<A>(&size, count, work);
    }
}

#[test]
fn nor_do_the_methods_for_many_agents() {
    check::<Auto>(&Size::MANY_AGENTS, 40, 5_000_000);
}

fn check<A: Family>(size: &Size, count: u64, work: u64) {
    for seed in 0..count {
        let choices = &mut Choices::from_seed(seed);
        let mut instances = std::iter::repeat_with(|| Instance::generate(choices, size));
        let instance = instances.find(|instance| A::refusal(instance).is_none()).unwrap();
        let mut storage = Storage::default();
        let problem = instance.problem_in(&mut storage).unwrap();
        let (algorithm, mut options) = (A::default(), Options::default());
        (options.work_limit, options.portable) = (Some(work), seed % 2 == 0);
        let size = algorithm.workspace(problem.dimensions());
        let mut workspace =
            vec![0; [size.minimum, size.recommended, 4 * size.recommended][seed as usize % 3]];

        let mut solver = Solver::default();
        let mut raised = float_exceptions_of(|| {
            solver.set_up(&problem, &algorithm, &options, &mut workspace).unwrap()
        });
        while solver.outcome().stop.is_none() {
            raised.extend(float_exceptions_of(|| _ = solver.step(SLICE)));
        }
        assert!(raised.is_empty(), "{} on seed {seed}: {instance:?}", raised[0]);
    }
}

#[test]
fn the_exceptions_are_seen() {
    use std::hint::black_box;
    let of = |dividend: f32, divisor: f32| {
        float_exceptions_of(|| _ = black_box(black_box(dividend) / black_box(divisor)))
    };
    assert_eq!(
        [of(0.0, 0.0), of(1.0, 0.0), of(1e30, 1e-30)].concat(),
        ["invalid", "divide-by-zero", "overflow"]
    );
    assert!(of(1.0, 3.0).is_empty());
}
