//! What a few passes over the pairs must already give: an answer as good as the textbook's, and the
//! linear program's bound.

use std::cmp::Reverse;

use gapfit_core::algorithms::{Auto, Compact};
use gapfit_core::{Algorithm, Objective, Options, Outcome, Problem, Solver};
use gapfit_tests::Choices;

/// The work of a pass that reads each pair's cost and demand, per pair.
const PASS: u64 = 5;

fn solve<A: Algorithm>(problem: &Problem, work: u64) -> Outcome {
    let mut options = Options::default();
    options.work_limit = Some(work);
    let mut workspace = vec![0; A::default().workspace(problem.dimensions()).recommended];
    Solver::new(problem, &A::default(), &options, &mut workspace).unwrap().solve()
}

fn numbers(choices: &mut Choices, count: usize, most: i64) -> Vec<i32> {
    (0..count).map(|_| choices.number(1..=most) as i32).collect()
}

/// The objective, as a cost, of placing the largest job first; `None` if that runs out of room.
fn largest_first(
    objective: Objective,
    cost: &[i32],
    size: &[i32],
    capacity: &[i64],
) -> Option<i64> {
    let (mut room, mut load) = (capacity.to_vec(), vec![0; capacity.len()]);
    let is_peak = objective == Objective::MinMaxLoad;
    let mut jobs: Vec<usize> = (0..size.len()).collect();
    jobs.sort_by_key(|&job| Reverse(if is_peak { cost[job] } else { size[job] }));
    for job in jobs {
        let cost = |agent: usize| i64::from(cost[agent * size.len() + job]);
        let open = (0..room.len()).filter(|&agent| i64::from(size[job]) <= room[agent]);
        let agent =
            open.min_by_key(|&agent| cost(agent) + if is_peak { load[agent] } else { 0 })?;
        room[agent] -= i64::from(size[job]);
        load[agent] += cost(agent);
    }
    if is_peak { load.into_iter().max() } else { Some(load.into_iter().sum()) }
}

#[test]
fn ten_passes_are_never_worse_than_the_largest_job_first() {
    let mut compared = 0;
    for seed in 0..300 {
        let choices = &mut Choices::from_seed(seed);
        let (agents, jobs) = (choices.count(8..=30), choices.count(30..=200));
        let objective = choices.pick(&[Objective::MinCost, Objective::MinMaxLoad]);
        let (size, base) = (numbers(choices, jobs, 100), numbers(choices, jobs, 1000));
        // From agents that are all but alike to unrelated ones.
        let noise = choices.pick(&[1, 20, 2000]);
        let mut cost = numbers(choices, agents * jobs, noise);
        cost.iter_mut().zip(base.iter().cycle()).for_each(|(cost, base)| *cost += base);
        let room = i64::from(size.iter().sum::<i32>()) * choices.number(102..=150) / 100;
        let capacity = vec![room / agents as i64; agents];
        let Some(textbook) = largest_first(objective, &cost, &size, &capacity) else { continue };
        let problem = Problem::new(objective, agents, jobs, &cost).unwrap();
        let problem = problem.with_resources(1, &size, &capacity).unwrap();
        let work = 10 * PASS * (agents * jobs) as u64;
        for outcome in [solve::<Auto>(&problem, work), solve::<Compact>(&problem, work)] {
            assert!(outcome.objective.is_some_and(|found| found <= textbook), "seed {seed}");
        }
        compared += 1;
    }
    assert!(compared > 200, "only {compared} problems had a textbook answer");
}

/// The linear bound of knapsacks that are alike: the best profit per weight first, and part of one.
fn fractional_profit(profit: &[i32], weight: &[i32], mut room: f64) -> f64 {
    let mut items: Vec<_> =
        profit.iter().zip(weight).map(|(&p, &w)| (f64::from(p), f64::from(w))).collect();
    items.sort_by(|one, other| (other.0 / other.1).total_cmp(&(one.0 / one.1)));
    let take = |(profit, weight): (f64, f64)| {
        let part = (room / weight).min(1.0);
        room -= part * weight;
        part * profit
    };
    items.into_iter().map(take).sum()
}

#[test]
fn prices_reach_the_linear_bound_of_knapsacks_in_each_form() {
    let (agents, jobs) = (20, 400);
    for seed in 0..5 {
        let choices = &mut Choices::from_seed(seed);
        let (weight, bonus) = (numbers(choices, jobs, 1000), numbers(choices, jobs, 200));
        let profit: Vec<i32> =
            weight.iter().zip(bonus).map(|(weight, bonus)| weight + bonus).collect();
        let capacity: Vec<i64> = (0..agents).map(|_| choices.number(2000..=8000)).collect();
        let linear = fractional_profit(&profit, &weight, capacity.iter().sum::<i64>() as f64);
        let (table, nothing) = (profit.repeat(agents), vec![0; jobs]);
        let starts: Vec<u32> = (0..=jobs).map(|job| (job * agents) as u32).collect();
        let listed_agent: Vec<u16> =
            (0..agents * jobs).map(|pair| (pair % agents) as u16).collect();
        let listed: Vec<i32> = (0..agents * jobs).map(|pair| profit[pair / agents]).collect();
        let most = Objective::MaxProfit;
        for (form, problem) in [
            ("dense", Problem::new(most, agents, jobs, &table)),
            ("per job", Problem::per_job(most, agents, jobs, &profit)),
            ("listed", Problem::listed(most, agents, jobs, &starts, &listed_agent, &listed)),
        ] {
            let problem = problem.unwrap().with_resources(1, &weight, &capacity).unwrap();
            let problem = problem.with_unassigned_cost(&nothing).unwrap();
            // A list has no classes and no vector pass.
            let passes = if form == "listed" { 1500 } else { 300 };
            let work = passes * PASS * (agents * jobs) as u64;
            // `compact` has no other bound, and no classes to help it.
            for (bound, slack) in [
                (solve::<Auto>(&problem, work).bound, 1e-4),
                (solve::<Compact>(&problem, work).bound, 1e-2),
            ] {
                let bound = bound.unwrap() as f64;
                assert!(bound <= linear * (1.0 + slack), "{form}, seed {seed}: {bound}, {linear}");
            }
        }
    }
}

#[test]
fn the_first_answer_to_a_vast_problem_takes_work_in_proportion_to_its_jobs() {
    let (agents, jobs) = (5_000, 50_000);
    let choices = &mut Choices::from_seed(1);
    let (load, size) = (numbers(choices, jobs, 1000), numbers(choices, jobs, 100));
    let capacity = vec![650; agents];
    let problem = Problem::per_job(Objective::MinMaxLoad, agents, jobs, &load).unwrap();
    let problem = problem.with_resources(1, &size, &capacity).unwrap();
    // One pass over all pairs would take 25,000 units a job.
    let outcome = solve::<Auto>(&problem, 400 * jobs as u64);
    assert!(outcome.objective.unwrap() < outcome.bound.unwrap() * 5 / 4, "{outcome:?}");
}

#[test]
fn a_long_list_is_solved_closely_with_work_in_proportion_to_its_pairs() {
    let (agents, jobs, each) = (500, 5_000, 5);
    let choices = &mut Choices::from_seed(1);
    let starts: Vec<u32> = (0..=jobs).map(|job| (job * each) as u32).collect();
    let nearby = |job: usize| (0..each).map(move |step| (job % (agents - each + 1) + step) as u16);
    let agent: Vec<u16> = (0..jobs).flat_map(nearby).collect();
    let cost: Vec<i32> = numbers(choices, jobs * each, 40).iter().map(|cost| 10 + cost).collect();
    let (size, capacity) = (numbers(choices, jobs, 40), vec![225; agents]);
    let problem =
        Problem::listed(Objective::MinCost, agents, jobs, &starts, &agent, &cost).unwrap();
    let problem = problem.with_resources(1, &size, &capacity).unwrap();
    let outcome = solve::<Auto>(&problem, 600 * PASS * (jobs * each) as u64);
    assert!(outcome.objective.unwrap() < outcome.bound.unwrap() * 103 / 100, "{outcome:?}");
}

/// Only packing finds a first answer there, and it must leave the other methods their memory.
#[test]
fn capacities_with_no_room_to_spare_are_filled_cheaply() {
    let (agents, jobs) = (10, 2_000);
    for seed in 0..3 {
        let choices = &mut Choices::from_seed(seed);
        let cost = numbers(choices, agents * jobs, 1000);
        let size: Vec<i32> = numbers(choices, jobs, 56).iter().map(|size| 4 + size).collect();
        let share = |sizes: &[i32]| sizes.iter().copied().map(i64::from).sum();
        let capacity: Vec<i64> = size.chunks(jobs / agents).map(share).collect();
        let problem = Problem::new(Objective::MinCost, agents, jobs, &cost).unwrap();
        let problem = problem.with_resources(1, &size, &capacity).unwrap();
        let outcome = solve::<Auto>(&problem, 1000 * PASS * (agents * jobs) as u64);
        assert!(outcome.objective.unwrap() < outcome.bound.unwrap() * 101 / 100, "{outcome:?}");
    }
}

#[test]
fn thousands_of_agents_do_not_slow_the_moves_down() {
    let (agents, jobs, each) = (4_000, 80_000, 5);
    let choices = &mut Choices::from_seed(1);
    let starts: Vec<u32> = (0..=jobs).map(|job| (job * each) as u32).collect();
    let nearby = |job: usize| [0, 1, 3, 7, 12].map(|step| (job % (agents - 12) + step) as u16);
    let agent: Vec<u16> = (0..jobs).flat_map(nearby).collect();
    let cost: Vec<i32> = numbers(choices, jobs * each, 60).iter().map(|cost| 10 + cost).collect();
    let (size, capacity, left_out) =
        (numbers(choices, jobs, 30), vec![322; agents], vec![250; jobs]);
    let problem =
        Problem::listed(Objective::MinCost, agents, jobs, &starts, &agent, &cost).unwrap();
    let problem = problem.with_resources(1, &size, &capacity).unwrap();
    let problem = problem.with_unassigned_cost(&left_out).unwrap();
    let outcome = solve::<Auto>(&problem, 150 * PASS * (jobs * each) as u64);
    assert!(outcome.objective.unwrap() < outcome.bound.unwrap() * 1015 / 1000, "{outcome:?}");
}
