//! Targets, interruptions, and calls that come at the wrong time or with the wrong tables.

use gapfit_core::algorithms::{Auto, LocalSearch};
use gapfit_core::{
    Algorithm, Dimensions, Error, Objective, Options, Problem, RuleCounts, Solver, Status, Stop,
    Table,
};
use gapfit_tests::algorithms::{Family, Subject};
use gapfit_tests::{Instance, Run, Size};

use crate::cases::for_supported;

test_every_algorithm!(stops_at_a_target, resumes_after_an_interruption, a_stopped_search_stays_put);

/// What a short run reached becomes the target of a long one, which must then be as short, unless
/// later goals go on from there.
fn stops_at_a_target<A: Family>() {
    let mut stops = Vec::new();
    for_supported::<A>(&Size::BRANCHING, 60, |instance, seed| {
        let short = A::default().solve(instance, &Run::new(seed, 30_000));
        let ppm = short.outcome.gap().and_then(|gap| u32::try_from((gap * 1e6) as u64 + 1).ok());
        for targets in [(short.outcome.objective, None), (None, ppm)] {
            if targets != (None, None) {
                let mut run = Run::new(seed, 10_000_000);
                (run.options.target_objective, run.options.target_gap_ppm) = targets;
                let long = A::default().solve(instance, &run);
                assert!(long.work_done <= short.work_done || instance.is_ranked());
                stops.extend(long.outcome.stop);
            }
        }
    });
    assert!(stops.contains(&Stop::TargetObjective) && stops.contains(&Stop::TargetGap));
}

fn resumes_after_an_interruption<A: Family>() {
    let mut interruptions = 0;
    for_supported::<A>(&Size { agents: 10..=12, jobs: 150..=200 }, 6, |instance, seed| {
        let (algorithm, run) = (A::default(), Run::new(seed, 1_000_000));
        let mut workspace = vec![0; algorithm.workspace(instance.dimensions()).recommended];
        let mut solver =
            Solver::new(&instance.problem(), &algorithm, &run.options, &mut workspace).unwrap();
        while solver.solve_until(|_| true).stop == Some(Stop::Interrupted) {
            interruptions += 1;
        }
        let whole = algorithm.solve(instance, &run);
        assert_eq!(
            (solver.outcome(), solver.assignment()),
            (whole.outcome, whole.assignment.as_deref())
        );
    });
    assert!(interruptions > 0);
}

fn a_stopped_search_stays_put<A: Family>() {
    for_supported::<A>(&Size::SMALL, 50, |instance, seed| {
        let (algorithm, options) = (A::default(), Run::new(seed, 50_000).options);
        let mut workspace = vec![0; algorithm.workspace(instance.dimensions()).recommended];
        let mut solver =
            Solver::new(&instance.problem(), &algorithm, &options, &mut workspace).unwrap();
        let outcome = solver.solve();
        assert_eq!(solver.step(1000), outcome.stop);
        assert_eq!(solver.solve_until(|_| panic!("nothing is left to interrupt")), outcome);
    });
}

fn two_by_two() -> Instance {
    Instance::from_costs(Objective::MinCost, &[[1, 2], [5, 9]]).with_resource(&[1, 1], &[1, 1])
}

#[test]
fn malformed_and_late_starts_are_refused() {
    let instance = two_by_two();
    let mut workspace = vec![0; Auto::workspace_size(instance.dimensions()).recommended];
    let mut solver =
        Solver::new(&instance.problem(), &Auto::default(), &Options::default(), &mut workspace)
            .unwrap();
    let table = Table::Assignment;
    assert_eq!(solver.start_from(&[0]), Err(Error::WrongLength { table, expected: 2, found: 1 }));
    assert_eq!(solver.start_from(&[0, 2]), Err(Error::UnknownAgent { table, job: 1 }));
    assert_eq!(solver.offer(&[0, 2]), Err(Error::UnknownAgent { table, job: 1 }));
    assert_eq!(solver.outcome().status, Status::Unknown);
    solver.step(1);
    assert_eq!(solver.start_from(&[0, 1]), Err(Error::AlreadyStarted));
    assert_eq!(solver.solve().objective, Some(5 + 2));
}

#[test]
fn a_failed_set_up_leaves_the_solver_idle_and_reusable() {
    let (instance, algorithm, options) = (two_by_two(), Auto::default(), Options::default());
    let mut workspaces =
        [(); 2].map(|()| vec![0; Auto::workspace_size(instance.dimensions()).recommended]);
    let [first, second] = &mut workspaces;
    let mut solver = Solver::new(&instance.problem(), &algorithm, &options, first).unwrap();
    let outcome = solver.solve();

    assert!(solver.set_up(&instance.problem(), &algorithm, &options, &mut []).is_err());
    let idle = solver.solve();
    assert_eq!((idle.status, idle.work, solver.assignment()), (Status::Unknown, 0, None));

    solver.set_up(&instance.problem(), &algorithm, &options, second).unwrap();
    assert_eq!(solver.solve(), outcome);
}

#[test]
fn the_default_work_counts_copies_and_waits_for_an_answer() {
    let plain = Dimensions::new(2000, 200, 0).per_job();
    let copied = plain.with_rules(RuleCounts::new(0, 0, 100_000));
    assert!(Options::default_work_limit(copied) > 10 * Options::default_work_limit(plain));

    // Local search proves nothing, so only the limit ends it. Two jobs fit an agent, but not three.
    let (costs, demands) = ([1; 7], [10, 11, 12, 10, 11, 12, 10]);
    let problem = Problem::per_job(Objective::MinCost, 3, 7, &costs).unwrap();
    let problem = problem.with_resources(1, &demands, &[29; 3]).unwrap();
    let (algorithm, options) = (LocalSearch::default(), Options::default());
    let mut workspace = vec![0; algorithm.workspace(problem.dimensions()).recommended];
    let mut solver = Solver::new(&problem, &algorithm, &options, &mut workspace).unwrap();
    assert_eq!(solver.step(Options::default_work_limit(problem.dimensions()) + 1), None);
}
