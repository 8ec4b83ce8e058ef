//! Evaluation is exact, and a malformed problem is refused with its cause.

use gapfit_core::{
    Dimensions, Error, FORBIDDEN, MAX_AGENTS, MAX_JOBS, MAX_RESOURCES, NO_AGENT, Objective,
    Problem, Table,
};
use gapfit_tests::{Choices, Size};

use crate::cases::for_any_kind;

#[test]
fn evaluation_agrees_with_the_independent_check() {
    for size in [Size::TINY, Size::SMALL] {
        for_any_kind(&size, 3000, |instance, seed| {
            let (problem, assignment) =
                (instance.problem(), instance.any_assignment(&mut Choices::from_seed(!seed)));
            let evaluation = problem.evaluate(&assignment).unwrap();
            let objective = evaluation.is_feasible().then(|| evaluation.objective());
            assert_eq!(objective, instance.objective_of(&assignment));
            assert_eq!(Vec::from_iter(evaluation.violations()), instance.violations(&assignment));
            for agent in 0..instance.agents {
                for resource in 0..instance.resources {
                    assert_eq!(
                        evaluation.used(resource, agent),
                        instance.used(&assignment, resource, agent)
                    );
                }
                if objective.is_some() {
                    assert_eq!(evaluation.load(agent), instance.load(&assignment, agent));
                }
            }
            assert_eq!(evaluation.used(instance.resources, 0), 0);
            assert_eq!(evaluation.load(NO_AGENT.into()), 0);
        });
    }
}

const COST: [i32; 6] = [1, 2, FORBIDDEN, 4, 5, 6];

fn two_by_three(objective: Objective) -> Problem<'static> {
    Problem::new(objective, 2, 3, &COST).unwrap()
}

#[test]
fn a_table_of_the_wrong_length_is_named() {
    let problem = two_by_three(Objective::MinCost);
    for (refusal, table, expected, found) in [
        (Problem::new(Objective::MinCost, 2, 2, &COST), Table::Cost, 4, 6),
        (problem.with_resources(1, &[1; 5], &[1; 2]), Table::Demand, 6, 5),
        (problem.with_resources(2, &[1; 6], &[1; 2]), Table::Capacity, 4, 2),
        (problem.with_unassigned_cost(&[]), Table::UnassignedCost, 3, 0),
        (problem.with_pins(&[0; 4]), Table::Pins, 3, 4),
        (problem.with_current_plan(&[0], 1), Table::CurrentPlan, 3, 1),
    ] {
        assert_eq!(refusal.unwrap_err(), Error::WrongLength { table, expected, found });
    }
}

#[test]
fn a_bad_entry_is_named() {
    let problem = two_by_three(Objective::MinCost);
    let negative = |table, index| Error::Negative { table, index };
    let unknown = |table, job| Error::UnknownAgent { table, job };
    for (refusal, error) in [
        (Problem::new(Objective::MinMaxLoad, 1, 2, &[FORBIDDEN, -1]), negative(Table::Cost, 1)),
        (problem.with_resources(1, &[0, 0, -1], &[1, 1]), negative(Table::Demand, 2)),
        (problem.with_resources(1, &[0, 0, 0], &[1, -1]), negative(Table::Capacity, 1)),
        (problem.with_pins(&[NO_AGENT, 2, 1]), unknown(Table::Pins, 1)),
        (problem.with_current_plan(&[2, 0, 0], 0), unknown(Table::CurrentPlan, 0)),
        (problem.with_pins(&[0, 0, 0]), Error::ForbiddenPin { job: 2 }),
        (
            two_by_three(Objective::MinMaxLoad).with_unassigned_cost(&[1; 3]),
            Error::OptionalJobsWithPeakLoad,
        ),
    ] {
        assert_eq!(refusal.unwrap_err(), error);
    }
}

#[test]
fn a_move_cost_must_keep_every_cost_in_range() {
    let (costs, plan) = (two_by_three(Objective::MinCost), &[0, 0, 1]);
    let at_limit = costs.with_current_plan(plan, i32::MAX - 6).unwrap();
    // A loss of 2^31 would read as a forbidden pair.
    let losses = Problem::new(Objective::MaxProfit, 1, 1, &[-i32::MAX]).unwrap();
    for refusal in [
        costs.with_current_plan(plan, -1),
        costs.with_current_plan(plan, i32::MAX - 5),
        at_limit.with_unassigned_cost(&[7; 3]),
        costs.with_unassigned_cost(&[7; 3]).unwrap().with_current_plan(plan, i32::MAX - 6),
        losses.with_current_plan(&[0], 1),
    ] {
        assert_eq!(refusal.unwrap_err(), Error::MoveCostOutOfRange);
    }
}

#[test]
fn dimensions_past_the_limits_are_refused() {
    for (agents, jobs, resources) in [
        (MAX_AGENTS + 1, 0, 0),
        (0, MAX_JOBS + 1, 0),
        (0, 0, MAX_RESOURCES + 1),
        (1024, MAX_JOBS, 1),
        (usize::MAX, usize::MAX, usize::MAX),
    ] {
        assert_eq!(Dimensions::new(agents, jobs, resources).check(), Err(Error::TooLarge));
    }
    assert_eq!(Problem::new(Objective::MinCost, usize::MAX, 2, &[]).unwrap_err(), Error::TooLarge);
    let refusal = two_by_three(Objective::MinCost).with_resources(usize::MAX, &[], &[]);
    assert_eq!(refusal.unwrap_err(), Error::TooLarge);
}
