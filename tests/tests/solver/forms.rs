//! A problem means the same in each form of pairs, and a malformed list is refused with its cause.

use gapfit_core::algorithms::{Auto, ChainedShift, Exact};
use gapfit_core::{Dimensions, Error, Objective, Problem, Solver, Stop, Table};
use gapfit_tests::algorithms::Subject;
use gapfit_tests::{Instance, Run, Size, optimum};

use crate::cases::for_any_kind;

#[test]
fn one_problem_has_one_optimum_in_each_form() {
    for_any_kind(&Size::SMALL, 600, |instance, seed| {
        let (optimum, run) = (optimum(instance), Run::new(seed, 100_000_000));
        for form in instance.forms() {
            let restated = Instance { form, ..instance.clone() };
            for prover in [&Auto::default() as &dyn Subject, &Exact::default()] {
                let report = prover.solve(&restated, &run);
                assert_eq!(report.outcome.stop, Some(Stop::Proved), "{form:?}");
                report.audit_against_optimum(&restated, optimum);
            }
        }
    });
}

#[test]
fn a_list_takes_memory_by_its_pairs_except_for_chained_shifts() {
    let sparse = Dimensions::new(8000, 8000, 1).listed(24_000);
    let mut without_chains = ChainedShift::default();
    without_chains.chained_shifts = false;
    macro_rules! check {
        (chained_shift, $algorithm:ident) => {};
        ($module:ident, $algorithm:ident) => {
            let size = gapfit_core::algorithms::$algorithm::workspace_size(sparse);
            assert!(size.recommended < 16 << 20, "{}: {size:?}", stringify!($algorithm));
        };
    }
    gapfit_tests::for_each_algorithm!(check);
    assert!(without_chains.workspace_size(sparse).recommended < 16 << 20);
}

#[test]
fn exact_ends_with_an_answer_and_a_bound_where_pairs_are_too_many_to_prove() {
    // Two of the 2,101 equal jobs must share one of the 2,100 agents.
    let loads = [7; 2101];
    let problem = Problem::per_job(Objective::MinMaxLoad, 2100, loads.len(), &loads).unwrap();
    let mut workspace = vec![0; Exact::workspace_size(problem.dimensions()).recommended];
    assert!(workspace.len() < 1 << 20);
    let options = Run::new(0, 2_000_000_000).options;
    let outcome =
        Solver::new(&problem, &Exact::default(), &options, &mut workspace).unwrap().solve();
    assert_eq!(outcome.objective, Some(14));
    assert!(outcome.bound > Some(7) && outcome.stop != Some(Stop::WorkLimit), "{outcome:?}");
}

#[test]
fn a_fault_in_a_list_is_named() {
    let refusal = |starts, agents, cost| {
        Problem::listed(Objective::MinCost, 3, 2, starts, agents, cost).unwrap_err()
    };
    let out_of_range = |table, index| Error::OutOfRange { table, index };
    let wrong_length = |table, expected, found| Error::WrongLength { table, expected, found };
    for (found, expected) in [
        (refusal(&[0, 1, 3], &[0, 2, 2], &[1; 3]), Error::DuplicatePair { job: 1, agent: 2 }),
        (refusal(&[0, 2, 3], &[1, 0, 2], &[1; 3]), Error::UnsortedPairs { job: 0 }),
        (refusal(&[0, 2, 3], &[0, 3, 1], &[1; 3]), out_of_range(Table::PairAgents, 1)),
        (refusal(&[1, 2, 3], &[0, 1, 2], &[1; 3]), out_of_range(Table::PairStarts, 0)),
        (refusal(&[0, 4, 3], &[0, 1, 2], &[1; 3]), out_of_range(Table::PairStarts, 1)),
        (refusal(&[0, 1, 2], &[0, 1, 2], &[1; 3]), out_of_range(Table::PairStarts, 2)),
        (refusal(&[0, 3], &[0, 1, 2], &[1; 3]), wrong_length(Table::PairStarts, 3, 2)),
        (refusal(&[0, 1, 3], &[0, 1, 2], &[1; 2]), wrong_length(Table::Cost, 3, 2)),
    ] {
        assert_eq!(found, expected);
    }
}

#[test]
fn the_limits_count_what_is_stated() {
    let huge = Dimensions::new(60_000, 1_000_000, 2);
    assert_eq!(huge.check(), Err(Error::TooLarge));
    for dimensions in [huge.per_job(), huge.listed(3_000_000)] {
        assert_eq!(dimensions.check(), Ok(()));
        assert!(Auto::workspace_size(dimensions).recommended < 1 << 32);
    }
}
