//! Malformed rules are refused with their cause, and impossible ones get their reason.

use gapfit_core::algorithms::{Auto, Compact, Exact, LocalSearch};
use gapfit_core::{Error, Infeasibility, JobSets, Objective, Problem, Rules, Table, Violation};
use gapfit_tests::algorithms::Subject;
use gapfit_tests::{Instance, OwnedRules, Run};

fn two_by_three() -> Problem<'static> {
    let problem = Problem::per_job(Objective::MinCost, 2, 3, &[]).unwrap();
    problem.with_resources(1, &[1; 3], &[9; 2]).unwrap()
}

fn refusal(problem: Problem, state: impl Fn(&mut Rules)) -> Error {
    let mut rules = Rules::default();
    state(&mut rules);
    problem.with_rules(&rules).unwrap_err()
}

const PAIR: JobSets = JobSets { starts: &[0, 2], jobs: &[0, 1] };

#[test]
fn a_fault_in_a_rule_is_named() {
    let length = |table, expected, found| Error::WrongLength { table, expected, found };
    let (range, negative) = (
        |table, index| Error::OutOfRange { table, index },
        |table, index| Error::Negative { table, index },
    );
    let cases: [(fn(&mut Rules), _); 13] = [
        (|rules| rules.min_jobs = &[1], length(Table::MinJobs, 2, 1)),
        (|rules| rules.max_jobs = &[1; 3], length(Table::MaxJobs, 2, 3)),
        (|rules| rules.min_use = &[1; 4], length(Table::MinUse, 2, 4)),
        (|rules| rules.copies = &[1; 2], length(Table::Copies, 3, 2)),
        (|rules| rules.zone_spread.sets = PAIR, length(Table::Zone, 2, 0)),
        (|rules| rules.agent_spread.sets = PAIR, length(Table::AgentSpread, 1, 0)),
        (|rules| rules.apart.jobs = &[0, 1], length(Table::Apart, 0, 2)),
        (|rules| rules.min_use = &[0, -1], negative(Table::MinUse, 1)),
        (|rules| rules.opening_cost = &[-1, 0], negative(Table::OpeningCost, 0)),
        (|rules| rules.zone = &[0, 2], range(Table::Zone, 1)),
        (|rules| rules.copies = &[1, 1, 0], range(Table::Copies, 2)),
        (|rules| rules.apart = JobSets { jobs: &[0, 3], ..PAIR }, range(Table::Apart, 1)),
        (|rules| rules.together = JobSets { starts: &[0, 1], ..PAIR }, range(Table::Together, 1)),
    ];
    for (state, error) in cases {
        assert_eq!(refusal(two_by_three(), state), error);
    }
}

#[test]
fn copies_are_refused_beside_what_needs_one_agent_per_job() {
    let problem = two_by_three();
    for (problem, together, with) in [
        (problem.with_unassigned_cost(&[0; 3]).unwrap(), JobSets::default(), Table::UnassignedCost),
        (problem, PAIR, Table::Together),
    ] {
        let found = refusal(problem, |rules| (rules.copies, rules.together) = (&[2; 3], together));
        assert_eq!(found, Error::CopiesConflict { with });
    }
}

#[test]
fn rules_come_last_and_two_objectives_need_them() {
    let rules = Rules::default();
    let late = two_by_three().with_rules(&rules).unwrap().with_unassigned_cost(&[0; 3]);
    assert_eq!(late.unwrap_err(), Error::RulesNotLast);
    for objective in [Objective::MaxMinLoad, Objective::MinMaxUtilisation] {
        let bare = Problem::per_job(objective, 2, 3, &[]).unwrap();
        assert_eq!(bare.evaluate(&[0; 3]).unwrap_err(), Error::ObjectiveNeedsRules);
    }
}

#[test]
fn jobs_that_stay_together_may_add_up_to_the_largest_entry_and_no_more() {
    let solve = |second| {
        let mut instance = Instance::from_costs(Objective::MinCost, &[[5, i32::MAX - 1, second]]);
        instance.rules.together = vec![vec![2, 1]];
        Auto::default()
            .try_solve(&instance, &Run::new(1, 100_000))
            .map(|report| report.outcome.objective)
    };
    assert_eq!(solve(1), Ok(Some(5 + i64::from(i32::MAX))));
    assert_eq!(solve(2), Err(Error::TogetherOutOfRange { job: 1 }));
}

/// Three agents with room for 10, 10 and 4, and four jobs that each take 3.
fn with_rules(state: impl Fn(&mut OwnedRules)) -> Instance {
    let mut instance =
        Instance::from_costs(Objective::MinCost, &[[1; 4]; 3]).with_resource(&[3; 4], &[10, 10, 4]);
    state(&mut instance.rules);
    instance
}

#[test]
fn counting_gives_each_reason_at_once_in_every_form() {
    use Infeasibility::{
        FloorsTooHigh, TooCrowded, TooFewAgents, TooFewMoves, TooFewOpen, TooManyJobs,
    };
    let floors =
        |resource, agent, floor, available| FloorsTooHigh { resource, agent, floor, available };
    let crowded = |rule, jobs, room| TooCrowded { rule, set: 0, jobs, room };
    let cases = [
        (with_rules(|rules| rules.max_jobs = vec![1; 3]), TooManyJobs { jobs: 4, room: 3 }),
        (with_rules(|rules| rules.copies = vec![1, 4, 1, 1]), TooFewAgents { job: 1, agents: 3 }),
        (with_rules(|rules| rules.apart = vec![vec![0, 1, 2, 3]]), crowded(Table::Apart, 4, 3)),
        (
            with_rules(|rules| {
                (rules.apart, rules.together) = (vec![vec![0, 1]], vec![vec![0, 1]])
            }),
            crowded(Table::Apart, 2, 1),
        ),
        (
            with_rules(|rules| {
                (rules.zone, rules.copies) = (vec![0, 0, 1], vec![3, 1, 1, 1]);
                rules.zone_spread = vec![(vec![0], 1)];
            }),
            crowded(Table::ZoneSpread, 3, 2),
        ),
        (with_rules(|rules| rules.min_jobs = vec![2, 2, 1]), floors(None, None, 5, 4)),
        (with_rules(|rules| rules.min_use = vec![0, 0, 5]), floors(Some(0), Some(2), 5, 4)),
        (with_rules(|rules| rules.max_open = Some(1)), TooFewOpen { needed: 2 }),
        // All four are on the small agent, which keeps only one.
        (
            Instance { current_plan: vec![2; 4], ..with_rules(|rules| rules.max_moves = Some(2)) },
            TooFewMoves { needed: 3 },
        ),
    ];
    let algorithms: [&dyn Subject; 4] =
        [&Auto::default(), &Compact::default(), &Exact::default(), &LocalSearch::default()];
    for (instance, reason) in cases {
        for (form, algorithm) in
            instance.forms().into_iter().flat_map(|form| algorithms.map(|each| (form, each)))
        {
            let report =
                algorithm.solve(&Instance { form, ..instance.clone() }, &Run::new(1, 10_000));
            assert_eq!(report.infeasibility, Some(reason), "{algorithm:?}, {form:?}");
        }
    }
}

#[test]
fn the_least_overloaded_assignment_breaks_the_rules_as_little_as_it_can() {
    let instance = with_rules(|rules| rules.apart = vec![vec![0, 1, 2, 3]]);
    let report = Auto::default().solve(&instance, &Run::new(1, 1_000_000));
    let violation = Violation::Crowded { rule: Table::Apart, set: 0, excess: 1 };
    assert_eq!(instance.violations(&report.least_overloaded.unwrap()), [violation]);
}
