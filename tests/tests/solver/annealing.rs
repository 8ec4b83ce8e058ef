//! The search under side rules is good, and not only true, at sizes beyond the oracle's.

use gapfit_core::algorithms::{Auto, LocalSearch};
use gapfit_core::{
    Algorithm, JobSets, Objective, Options, Outcome, Problem, Rules, Setups, Solver, Status,
};
use gapfit_tests::Choices;

fn solve<A: Algorithm>(problem: &Problem, work: u64) -> Outcome {
    let mut options = Options::default();
    options.work_limit = Some(work);
    let mut workspace = vec![0; A::default().workspace(problem.dimensions()).recommended];
    let mut solver = Solver::new(problem, &A::default(), &options, &mut workspace).unwrap();
    let outcome = solver.solve();
    let plan = problem.evaluate(solver.assignment().expect("an answer")).unwrap();
    assert!(plan.is_feasible());
    assert_eq!(Some(plan.objective()), outcome.objective);
    outcome
}

fn draw(seed: u64, count: usize, range: std::ops::RangeInclusive<i64>) -> Vec<i32> {
    let mut choices = Choices::from_seed(seed);
    (0..count).map(|_| choices.number(range.clone()) as i32).collect()
}

/// Every `size` jobs in a row make a set.
fn runs_of(size: u32, jobs: usize) -> (Vec<u32>, Vec<u32>) {
    ((0..=jobs as u32).step_by(size as usize).collect(), (0..jobs as u32).collect())
}

#[test]
fn a_cluster_with_rivals_is_balanced_in_less_work_than_it_has_pairs() {
    let (agents, jobs) = (3_000, 30_000);
    let demand = draw(1, jobs, 100..=2000);
    let total: i64 = demand.iter().copied().map(i64::from).sum();
    let capacity = vec![total * 10 / 8 / agents as i64; agents];
    let (starts, members) = runs_of(5, jobs);
    let mut rules = Rules::default();
    rules.apart = JobSets { starts: &starts, jobs: &members };
    let problem = Problem::per_job(Objective::MinMaxUtilisation, agents, jobs, &[]).unwrap();
    let problem = problem.with_resources(1, &demand, &capacity).unwrap();
    let outcome =
        solve::<LocalSearch>(&problem.with_rules(&rules).unwrap(), (agents * jobs / 2) as u64);
    assert!(outcome.gap().unwrap() < 0.01, "{outcome:?}");
}

#[test]
fn round_demands_round_the_bound_up() {
    // Some agent of three takes four of the ten jobs: 200 of 1,000, where the mean is 167.
    let rules = Rules::default();
    let problem = Problem::per_job(Objective::MinMaxUtilisation, 3, 10, &[]).unwrap();
    let problem = problem.with_resources(1, &[50; 10], &[1000; 3]).unwrap();
    let outcome = solve::<LocalSearch>(&problem.with_rules(&rules).unwrap(), 100_000);
    assert_eq!((outcome.status, outcome.objective), (Status::Optimal, Some(200_000)));
}

#[test]
fn prices_on_crowds_bring_the_bound_near_the_answer() {
    // Each job of a pair likes the same agent best, so a bound that ignores crowds is far off.
    let (agents, jobs) = (10, 200);
    let shared = draw(2, agents * jobs / 2, 10..=50);
    let cost: Vec<i32> = shared.iter().flat_map(|&cost| [cost, cost]).collect();
    let plain = Problem::new(Objective::MinCost, agents, jobs, &cost).unwrap();
    let (starts, members) = runs_of(2, jobs);
    let mut rules = Rules::default();
    rules.apart = JobSets { starts: &starts, jobs: &members };
    let two_cheapest = |job: usize| {
        let mut costs: Vec<i64> =
            (0..agents).map(|agent| cost[agent * jobs + job].into()).collect();
        costs.sort_unstable();
        costs[0] + costs[1]
    };
    let optimum: i64 = (0..jobs).step_by(2).map(two_cheapest).sum();
    assert!(solve::<Auto>(&plain, 1_000_000).objective.unwrap() < optimum * 9 / 10);
    let outcome = solve::<Auto>(&plain.with_rules(&rules).unwrap(), 100_000_000);
    assert_eq!(outcome.objective, Some(optimum));
    assert!(outcome.gap().unwrap() < 0.01, "{outcome:?}");
}

#[test]
fn a_vast_problem_with_families_gets_an_answer_and_pays_each_set_up_in_its_bound() {
    let (agents, jobs, family) = (1000, 50_000, 100);
    let (demand, capacity) = (draw(1, jobs, 10..=100), vec![3400; agents]);
    let (starts, members) = runs_of(family, jobs);
    let (cost, used) = (vec![20; jobs / family as usize], vec![30; jobs / family as usize]);
    let mut rules = Rules::default();
    let sets = JobSets { starts: &starts, jobs: &members };
    rules.setups = Setups { sets, cost: &cost, demand: &used };
    let problem = Problem::per_job(Objective::MinCost, agents, jobs, &[])
        .and_then(|problem| problem.with_resources(1, &demand, &capacity))
        .and_then(|problem| problem.with_rules(&rules));
    let outcome = solve::<Auto>(&problem.unwrap(), 150_000_000);
    assert!(outcome.objective.is_some() && outcome.bound >= Some(20 * 500), "{outcome:?}");
}
