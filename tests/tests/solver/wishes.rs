//! Limits, set-ups and goals: each is judged exactly, and a malformed one is named.

use gapfit_core::Objective::{self, MaxProfit, MinCost, MinMaxLoad, MinMaxUtilisation, MinMoves};
use gapfit_core::{
    Amount, Error, Flaw, Goal, JobSets, Limit, NO_AGENT, Problem, RuleCounts, Rules, Scope, Table,
};
use gapfit_tests::{Choices, Kind, Size};

use crate::cases::for_kind;

#[test]
fn each_goal_and_each_broken_limit_is_judged_exactly() {
    for (size, count) in [(Size::TINY, 1500), (Size::SMALL, 3000), (Size::MEDIUM, 100)] {
        for_kind(Kind::Wishes, &size, count, |instance, seed| {
            let (problem, goals) = (instance.problem(), instance.goals());
            let plan = instance.any_assignment(&mut Choices::from_seed(!seed));
            let found = problem.evaluate(&plan).unwrap();
            assert_eq!(Vec::from_iter(found.violations()), instance.violations(&plan));
            assert_eq!(
                Vec::from_iter(found.soft_violations()),
                instance.broken_limits(&plan, true)
            );
            assert_eq!(found.penalty(), instance.penalty(&plan));
            assert_eq!(Vec::from_iter(problem.tie_goals()), instance.tie_goals());

            let stated =
                goals.iter().enumerate().map(|(at, goal)| goal.sign() * found.goal(at).unwrap());
            let ties = problem.tie_goals().map(|tie| found.tie_value(tie));
            assert_eq!(Vec::from_iter(stated.chain(ties)), instance.rank(&plan));
            assert_eq!((found.goal(0), found.goal(goals.len())), (Some(found.objective()), None));
        });
    }
}

const COST: [i32; 6] = [1, 2, 3, 4, 5, -6];
const PAIR: JobSets = JobSets { starts: &[0, 2], jobs: &[0, 1] };
const COUNT: Limit = Limit::new(Amount::Jobs, Scope::Agent);

fn two_by_three(objective: Objective) -> Problem<'static> {
    let cost = if objective == MinMaxLoad { &[1; 6] } else { &COST };
    Problem::new(objective, 2, 3, cost).unwrap().with_resources(1, &[7, 8, 9], &[99, 99]).unwrap()
}

fn rules<'a>(state: impl FnOnce(&mut Rules<'a>)) -> Rules<'a> {
    let mut rules = Rules::default();
    state(&mut rules);
    rules
}

fn refusal(objective: Objective, rules: Rules) -> Option<Error> {
    two_by_three(objective).with_rules(&rules).err()
}

#[test]
fn a_malformed_limit_is_named() {
    let on = |of, per| Limit::new(of, per).at_most(1);
    for (limit, flaw) in [
        (on(Amount::Resource(1), Scope::Agent), Flaw::Resource),
        (on(Amount::Resource(usize::MAX), Scope::Agent), Flaw::Resource),
        (on(Amount::Jobs, Scope::Zone), Flaw::NoZones),
        (COUNT.at_most(1).on_set(1), Flaw::Jobs),
        (COUNT.at_most(1).on_set(0), Flaw::Jobs),
        (COUNT.priced(1), Flaw::NoBound),
        (COUNT.at_least_each(2), Flaw::List),
        (COUNT.at_most_each(usize::MAX), Flaw::List),
        (COUNT.at_most(1).priced(-1), Flaw::Negative),
        (COUNT.at_least((1 << 60) + 1), Flaw::TooLarge),
        (COUNT.at_most_each(1), Flaw::TooLarge),
    ] {
        let each = [COUNT.at_least_each(0), limit];
        let rules = rules(|rules| {
            (rules.limits.each, rules.limits.lists) = (&each, &[0, 0, i64::MIN]);
            rules.limits.sets = JobSets { jobs: &[0, 3], ..PAIR };
        });
        let error = Error::Malformed { table: Table::Limits, index: 1, flaw };
        assert_eq!(refusal(MinCost, rules), Some(error), "{limit:?}");
    }
}

#[test]
fn soft_limits_may_charge_up_to_two_to_the_sixtieth() {
    // At worst, one agent has all three jobs, and the other lacks one.
    let worst = |price| {
        let each = [COUNT.at_most(0).priced(price), COUNT.at_least_each(0).priced(price)];
        let rules = rules(|rules| (rules.limits.each, rules.limits.lists) = (&each, &[0, 1]));
        let problem = two_by_three(MinCost).with_rules(&rules)?;
        Ok(problem.evaluate(&[0; 3])?.objective())
    };
    assert_eq!(worst(1 << 58), Ok((1 << 60) + 6));
    let too_large = Error::Malformed { table: Table::Limits, index: 1, flaw: Flaw::TooLarge };
    assert_eq!(worst((1 << 58) + 1), Err(too_large));
}

#[test]
fn a_malformed_setup_or_goal_is_named() {
    let malformed = |table, index, flaw| Error::Malformed { table, index, flaw };
    let setups = |jobs, cost, demand| {
        let sets = JobSets { starts: &[0, 1, 2], jobs };
        rules(|rules| rules.setups = gapfit_core::Setups { sets, cost, demand })
    };
    let first = Goal::new(MinCost);
    let of_a_sum = [first, first.of_resource(0)];
    let unknown = [first, Goal::new(MinMaxUtilisation).of_resource(1)];
    let (other, many, huge) = ([Goal::new(MaxProfit)], [first; 9], [first.enough(i64::MIN)]);
    let of_loads = [first, Goal::new(MinMaxLoad)];
    let goals = |goals| rules(|rules| rules.goals = goals);
    for (rules, error) in [
        (setups(&[0, 3], &[], &[]), malformed(Table::Setups, 1, Flaw::Jobs)),
        (setups(&[0, 1], &[0, -1], &[]), malformed(Table::Setups, 1, Flaw::Negative)),
        (setups(&[0, 1], &[], &[-1, 0]), malformed(Table::Setups, 0, Flaw::Negative)),
        (
            setups(&[0, 1], &[1], &[]),
            Error::WrongLength { table: Table::Setups, expected: 2, found: 1 },
        ),
        (goals(&of_a_sum), malformed(Table::Goals, 1, Flaw::Resource)),
        (goals(&unknown), malformed(Table::Goals, 1, Flaw::Resource)),
        (goals(&other), malformed(Table::Goals, 0, Flaw::NotTheObjective)),
        (goals(&many), malformed(Table::Goals, 8, Flaw::TooMany)),
        (goals(&huge), malformed(Table::Goals, 0, Flaw::TooLarge)),
        (goals(&of_loads), Error::Negative { table: Table::Cost, index: 5 }),
    ] {
        assert_eq!(refusal(MinCost, rules), Some(error));
    }
}

#[test]
fn soft_limits_beside_a_peak_need_goals() {
    let (soft, goals) = ([COUNT.at_most(1).priced(1)], [Goal::new(MinMaxLoad)]);
    let mut rules = rules(|rules| rules.limits.each = &soft);
    assert_eq!(refusal(MinMaxLoad, rules), Some(Error::GoalsNeeded));
    rules.goals = &goals;
    assert_eq!(refusal(MinMaxLoad, rules), None);
}

#[test]
fn what_speaks_of_moves_needs_a_current_plan() {
    let moved = [COUNT.at_most(1).moved_only()];
    for (objective, rules, rule) in [
        (MinMoves, Rules::default(), Table::Goals),
        (MinCost, rules(|rules| rules.max_moves = Some(1)), Table::MaxMoves),
        (MinCost, rules(|rules| rules.move_cost = &[1; 3]), Table::MoveCost),
        (MinCost, rules(|rules| rules.limits.each = &moved), Table::Limits),
    ] {
        let problem = two_by_three(objective).with_rules(&rules).unwrap();
        assert_eq!(problem.evaluate(&[0; 3]).err(), Some(Error::NoCurrentPlan { rule }));
        assert!(problem.with_current_plan(&[0; 3], 0).unwrap().evaluate(&[0; 3]).is_ok());
    }
}

#[test]
fn a_move_cost_per_job_must_keep_its_costs_in_range_with_either_sign() {
    let (fitting, beyond) = ([0, 0, i32::MAX - 7], [0, 0, i32::MAX - 6]);
    for (costs, error) in [(&fitting, None), (&beyond, Some(Error::MoveCostOutOfRange))] {
        let (problem, rules) = (two_by_three(MinCost), rules(|rules| rules.move_cost = costs));
        assert_eq!(problem.with_rules(&rules).unwrap().with_current_plan(&[0; 3], 1).err(), error);
        assert_eq!(problem.with_current_plan(&[0; 3], 1).unwrap().with_rules(&rules).err(), error);
    }
}

#[test]
fn copies_have_an_entry_each_in_pins_and_in_the_current_plan() {
    let rules = rules(|rules| rules.copies = &[1, 2, 1]);
    let early = two_by_three(MinCost).with_pins(&[0; 3]).unwrap().with_rules(&rules);
    assert_eq!(early.err(), Some(Error::WrongLength { table: Table::Pins, expected: 4, found: 3 }));
    let problem = two_by_three(MinCost).with_rules(&rules).unwrap();
    assert_eq!(problem.with_pins(&[0, 1, 1, 0]).err(), Some(Error::RepeatedPin { job: 1 }));

    let problem = problem.with_pins(&[NO_AGENT, 1, NO_AGENT, 0]).unwrap();
    let problem = problem.with_current_plan(&[0, 1, 0, 0], 100).unwrap();
    let traded = problem.evaluate(&[0, 0, 1, 0]).unwrap();
    assert_eq!((traded.is_feasible(), traded.moves(), traded.objective()), (true, 0, 11));
}

#[test]
fn limits_and_setups_count_towards_the_size() {
    let each =
        [COUNT.at_least(1).at_most(1).on_set(0), Limit::new(Amount::Cost, Scope::Plan).at_most(9)];
    let goals = [Goal::new(MinCost); 2];
    let rules = rules(|rules| {
        (rules.limits.each, rules.limits.sets, rules.setups.sets) = (&each, PAIR, PAIR);
        (rules.copies, rules.goals) = (&[1, 2, 1], &goals);
    });
    let counts = two_by_three(MinCost).with_rules(&rules).unwrap().dimensions().rules();
    assert_eq!(
        counts,
        Some(RuleCounts::new(2 + 1 + 1, 3 + 3 + 3, 4).with_cells(2 + 1).with_goals(2))
    );
}
