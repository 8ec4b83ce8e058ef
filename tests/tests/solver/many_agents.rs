//! The shortest chains and the crossover, which join in among many agents and after a relaxed flow.

use gapfit_core::algorithms::Auto;
use gapfit_core::{FORBIDDEN, NO_AGENT, Objective, Solver, Status};
use gapfit_tests::algorithms::Subject;
use gapfit_tests::{Choices, Form, Instance, Report, Run, Size};

use crate::cases::for_any_kind;

#[test]
fn every_kind_of_problem_gets_true_and_repeatable_answers() {
    let mut solved = 0;
    for_any_kind(&Size::MANY_AGENTS, 60, |instance, seed| {
        let mut run = Run::new(seed, 6_000_000);
        let plain = Auto::default().solve(instance, &run);
        (run.litter, run.options.portable, run.slices) = (0xFF, true, vec![1, 7_777]);
        assert_eq!(Auto::default().solve(instance, &run), plain);
        solved += usize::from(plain.assignment.is_some());
        let other = Auto::default().solve(instance, &Run::new(!seed, 6_000_000));
        Report::audit_against_each_other(&[plain, other], instance);
    });
    assert!(solved >= 20, "only {solved} had an answer");
}

/// Jobs of sizes up to `largest` that each suit five agents on a ring, or stay behind at a high cost.
fn ring(agents: usize, jobs: usize, largest: i64, spare_percent: i64) -> Instance {
    let choices = &mut Choices::from_seed(3);
    let mut cost = vec![FORBIDDEN; agents * jobs];
    for job in 0..jobs {
        let first = choices.index(agents);
        for step in [0, 1, 3, 7, 12] {
            cost[(first + step) % agents * jobs + job] = choices.number(10..=70) as i32;
        }
    }
    let demand = Vec::from_iter((0..jobs).map(|_| choices.number(1..=largest) as i32));
    let room = demand.iter().map(|&size| i64::from(size)).sum::<i64>() * (100 + spare_percent);
    let capacity = vec![room / 100 / agents as i64; agents];
    let instance = Instance {
        objective: Objective::MinCost,
        agents,
        jobs,
        cost,
        unassigned_cost: vec![250; jobs],
        form: Form::Listed,
        ..Instance::default()
    };
    instance.with_resource(&demand, &capacity)
}

#[test]
fn hundreds_of_full_agents_come_close_to_the_bound_in_a_few_thousand_units_a_job() {
    // With tabu search to mend the rounds, the gap is over 5%.
    let report = Auto::default().solve(&ring(450, 4_500, 30, 4), &Run::new(1, 40_000_000));
    assert!(report.outcome.gap().unwrap() < 0.04, "{:?}", report.outcome);
}

#[test]
fn rivals_that_would_not_meet_anyway_leave_a_flow_as_quick_to_prove() {
    let mut instance = ring(100, 2_000, 1, 5);
    let plain = Auto::default().solve(&instance, &Run::new(1, 3_000_000));
    let plan = plain.assignment.unwrap();
    let shares_no_agent = |&job: &u32| {
        let suits = |agent, job| instance.cost[agent * instance.jobs + job as usize] != FORBIDDEN;
        (0..instance.agents).all(|agent| !(suits(agent, 0) && suits(agent, job)))
    };
    instance.rules.apart = vec![vec![0, (1..).find(shares_no_agent).unwrap()]];
    let outcome = Auto::default().solve(&instance, &Run::new(1, 3_000_000)).outcome;
    assert_eq!(
        (outcome.status, outcome.objective),
        (Status::Optimal, instance.objective_of(&plan))
    );
}

#[test]
fn a_few_rivals_that_meet_in_a_flow_cost_it_little() {
    let mut instance = ring(100, 2_000, 1, 5);
    let plain = Auto::default().solve(&instance, &Run::new(1, 3_000_000));
    let (plan, optimum) = (plain.assignment.unwrap(), plain.outcome.objective.unwrap());
    let two_jobs_on =
        |agent| (0..).zip(&plan).filter(|it| *it.1 == agent).map(|it| it.0).take(2).collect();
    instance.rules.apart = (0..10).map(|agent| two_jobs_on(10 * agent)).collect();
    let outcome = Auto::default().solve(&instance, &Run::new(1, 4_000_000)).outcome;
    assert!(outcome.bound >= Some(optimum), "{outcome:?}");
    // Each clash is mended for less than a quarter of the range of costs.
    assert!(outcome.objective.unwrap() <= optimum + 10 * 15, "{outcome:?} for {optimum}");
}

#[test]
fn an_offer_is_crossed_with_the_answer_that_it_beats() {
    // Job 0 and agent 0 are a part of their own, where leaving the job out costs 1 more.
    let mut instance = ring(450, 4_500, 30, 4);
    instance.cost[..instance.jobs].fill(FORBIDDEN);
    instance.cost.iter_mut().step_by(instance.jobs).for_each(|cost| *cost = FORBIDDEN);
    instance.cost[0] = instance.unassigned_cost[0] - 1;
    let longer = Auto::default().solve(&instance, &Run::new(1, 100_000_000));
    let mut offer = longer.assignment.unwrap();
    offer[0] = NO_AGENT;

    let problem = instance.problem();
    let mut workspace = vec![0; Auto::workspace_size(problem.dimensions()).recommended];
    let options = Run::new(2, 30_000_000).options;
    let mut solver = Solver::new(&problem, &Auto::default(), &options, &mut workspace).unwrap();
    solver.solve();
    assert_eq!(solver.offer(&offer), Ok(true));
    let crossed = solver.assignment().unwrap();
    assert_eq!(crossed[0], 0);
    assert_eq!(instance.objective_of(crossed), solver.outcome().objective);
    assert!(solver.outcome().objective <= longer.outcome.objective);
}
