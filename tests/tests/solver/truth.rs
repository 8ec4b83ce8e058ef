//! No answer, bound, proof or reason is ever false. `Subject::solve` audits each report.

use gapfit_core::Error;
use gapfit_tests::algorithms::{Family, Subject};
use gapfit_tests::{Choices, Report, Run, Size, optimum};

use crate::cases::{for_any_kind, for_supported};

test_every_algorithm!(
    agrees_with_the_oracle,
    agrees_with_the_oracle_whatever_the_parameters,
    never_contradicts_a_known_assignment,
    never_makes_a_start_worse,
    refuses_only_what_it_does_not_support,
);

fn agrees_with_the_oracle<A: Family>() {
    for (size, count, work) in
        [(Size::TINY, 500, 50_000), (Size::SMALL, 1000, 150_000), (Size::BRANCHING, 60, 1_000_000)]
    {
        let (mut feasible, mut solved) = (0, 0);
        for_supported::<A>(&size, count, |instance, seed| {
            let (report, optimum) =
                (A::default().solve(instance, &Run::new(seed, work)), optimum(instance));
            report.audit_against_optimum(instance, optimum);
            feasible += usize::from(optimum.is_some());
            solved += usize::from(optimum.is_some() && report.outcome.objective == optimum);
        });
        // A solver that found nothing would pass every audit.
        assert!(solved * 4 > feasible, "{solved} optima of {feasible} in {size:?}");
    }
}

fn agrees_with_the_oracle_whatever_the_parameters<A: Family>() {
    let mut accepted = 0;
    for_supported::<A>(&Size::SMALL, 300, |instance, seed| {
        let choices = &mut Choices::from_seed(!seed);
        let algorithm = A::with_any_parameters(choices);
        let size = algorithm.workspace_size(instance.dimensions());
        let workspace = Some(choices.count(size.minimum..=size.recommended));
        let run = Run { workspace, ..Run::new(seed, choices.magnitude(20)) };
        match algorithm.try_solve(instance, &run) {
            Ok(report) => {
                report.audit(instance, &run);
                report.audit_against_optimum(instance, optimum(instance));
                accepted += 1;
            }
            Err(error) => assert!(matches!(error, Error::InvalidParameter { .. }), "{error}"),
        }
    });
    assert!(accepted >= 100, "only {accepted} sets of parameters were valid");
}

/// Past the oracle's reach, each seed's answer tests the other's bound.
fn never_contradicts_a_known_assignment<A: Family>() {
    for_supported::<A>(&Size::MEDIUM, 20, |instance, seed| {
        let reports =
            [seed, !seed].map(|seed| A::default().solve(instance, &Run::new(seed, 4_000_000)));
        Report::audit_against_each_other(&reports, instance);
    });
}

fn never_makes_a_start_worse<A: Family>() {
    let mut feasible_starts = 0;
    for_supported::<A>(&Size::SMALL, 500, |instance, seed| {
        let choices = &mut Choices::from_seed(!seed);
        let mut run = Run::new(seed, choices.magnitude(18));
        let start = instance.any_assignment(choices);
        feasible_starts += usize::from(instance.objective_of(&start).is_some());
        run.start = Some(start);
        run.offer = choices.chance(50).then(|| instance.any_assignment(choices));
        run.slices = vec![1 + choices.magnitude(16), u64::MAX];
        A::default().solve(instance, &run).audit_against_optimum(instance, optimum(instance));
    });
    assert!(feasible_starts >= 100);
}

fn refuses_only_what_it_does_not_support<A: Family>() {
    for size in [Size::TINY, Size::MEDIUM] {
        for_any_kind(&size, 200, |instance, seed| {
            let refusal = A::default().try_solve(instance, &Run::new(seed, 0)).err();
            assert_eq!(refusal, A::refusal(instance));
        });
    }
}
