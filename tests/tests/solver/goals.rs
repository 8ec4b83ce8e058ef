//! Ranked goals are reached in their order, with true bounds, and ties are settled.

use gapfit_core::algorithms::{Auto, Compact, Exact, LocalSearch, Matching};
use gapfit_core::{NO_AGENT, Objective, Status, Stop};
use gapfit_tests::algorithms::Subject;
use gapfit_tests::{Choices, Front, Instance, Kind, OwnedGoal, Run, Size};

use crate::cases::{for_any_kind, for_kind};

const LISTED: Size = Size { agents: 2..=4, jobs: 4..=7 };

#[test]
fn each_goals_bound_is_true_wherever_the_search_stops() {
    let subjects: [&dyn Subject; 4] =
        [&Auto::default(), &Exact::default(), &Compact::default(), &LocalSearch::default()];
    for_kind(Kind::Wishes, &LISTED, 800, |instance, seed| {
        let (front, choices) = (Front::of(instance), &mut Choices::from_seed(!seed));
        for subject in subjects {
            let mut run = Run::new(seed, 1 << choices.number(10..=20));
            run.start = choices.chance(30).then(|| instance.any_assignment(choices));
            subject.solve(instance, &run).audit_against_front(instance, &front);
        }
    });
}

#[test]
fn small_problems_end_with_a_best_plan_by_every_goal_and_tie() {
    let mut with_ties = 0;
    for_any_kind(&LISTED, 2000, |instance, seed| {
        if !instance.is_ranked() {
            return;
        }
        let front = Front::of(instance);
        with_ties += usize::from(!front.0.is_empty() && !instance.tie_goals().is_empty());
        for subject in [&Auto::default() as &dyn Subject, &Exact::default()] {
            let report = subject.solve(instance, &Run::new(seed, 200_000_000));
            assert_eq!(report.outcome.stop, Some(Stop::Proved));
            let is_best = report.audit_against_front(instance, &front);
            assert!(is_best || front.0.is_empty(), "{:?} in {front:?}", report.assignment);
        }
    });
    assert!(with_ties >= 100, "{with_ties}");
}

/// Sixty papers, each with three of twelve reviewers, of whom the first has left.
fn reviewers() -> Instance {
    let (agents, jobs) = (12, 60);
    let mut instance =
        Instance { agents, jobs, cost: vec![1; agents * jobs], ..Default::default() };
    instance.rules.copies = vec![3; jobs];
    instance.rules.max_jobs = (0..agents).map(|agent| if agent == 0 { 0 } else { 17 }).collect();
    instance.current_plan = (0..3 * jobs).rev().map(|at| (at % agents) as u16).collect();
    instance.pins = vec![NO_AGENT; 3 * jobs];
    instance.pins[0] = instance.current_plan[2];
    instance
}

#[test]
fn a_flow_with_copies_pins_and_a_plan_is_still_solved_by_paths() {
    let instance = reviewers();
    let report = Matching::default().solve(&instance, &Run::new(1, 10_000_000));
    assert_eq!((report.outcome.status, report.outcome.stop), (Status::Optimal, Some(Stop::Proved)));
    assert_eq!(instance.moved_jobs(&report.assignment.unwrap()), 15);
}

#[test]
fn a_start_keeps_its_pins_in_any_order_of_the_copies() {
    let mut instance = reviewers();
    instance.rules.max_jobs.clear();
    let run = Run { start: Some(instance.current_plan.clone()), ..Run::new(1, 0) };
    let found = Auto::default().solve(&instance, &run).assignment.unwrap();
    assert!(instance.is_same_plan(&found, &instance.current_plan));
}

#[test]
fn what_a_goal_allows_is_spent_on_the_next() {
    // One move lowers the peak from 100 to 80.
    let mut instance = Instance::from_costs(Objective::MinMaxLoad, &[[80, 10, 10]; 2]);
    instance.current_plan = vec![0; 3];
    let peak = OwnedGoal::of(Objective::MinMaxLoad);
    for (first, values) in [
        (OwnedGoal { enough: Some(100), ..peak }, [100, 0]),
        (OwnedGoal { within_ppm: 250_000, ..peak }, [100, 0]),
        (OwnedGoal { within_ppm: 100_000, ..peak }, [80, 1]),
    ] {
        instance.rules.goals = vec![first, OwnedGoal::of(Objective::MinMoves)];
        let report = Auto::default().solve(&instance, &Run::new(1, 10_000_000));
        assert_eq!(Vec::from_iter(report.goals.iter().flat_map(|goal| goal.value)), values);
    }
}
