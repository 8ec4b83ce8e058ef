//! Packing, on agents that are alike or nearly so.

use gapfit_core::algorithms::Auto;
use gapfit_core::internals::PackingAlone;
use gapfit_core::{FORBIDDEN, NO_AGENT, Objective, Status};
use gapfit_tests::algorithms::Subject;
use gapfit_tests::{Choices, Instance, Run, float_exceptions_of, optimum};

const SEARCH: PackingAlone = PackingAlone { only_bounds: false };
const BOUNDS: PackingAlone = PackingAlone { only_bounds: true };

/// Jobs that cost the same on every agent, with no resource yet.
fn alike(objective: Objective, agents: usize, cost: &[i32]) -> Instance {
    Instance {
        objective,
        agents,
        jobs: cost.len(),
        cost: cost.repeat(agents),
        ..Instance::default()
    }
}

fn bins(agents: usize, sizes: &[i32], capacity: i64) -> Instance {
    let mut instance = alike(Objective::MinCost, agents, &vec![0; sizes.len()])
        .with_resource(&sizes.repeat(agents), &vec![capacity; agents]);
    instance.rules.opening_cost = vec![1; agents];
    instance
}

/// Sizes that fill so many bins of 1,000 exactly, three to a bin.
fn triplets(bins: usize, choices: &mut Choices) -> Vec<i32> {
    let mut fill = |_| {
        let first = choices.number(380..=490);
        let second = choices.number(250..=(1000 - first) / 2);
        [first, second, 1000 - first - second].map(|size| size as i32)
    };
    let mut sizes: Vec<i32> = (0..bins).flat_map(&mut fill).collect();
    sizes.sort_unstable();
    sizes
}

/// A small problem with any of the four goals, and now and then something that makes it a near miss.
fn small(choices: &mut Choices) -> Instance {
    let (agents, jobs) = (choices.count(2..=5), choices.count(3..=9));
    let unit = choices.pick(&[1, 1, 7, 1000, 20_000_000]);
    let numbers = |choices: &mut Choices, count: usize, low: i64, high: i64| -> Vec<i32> {
        let grain = choices.pick(&[1, unit]);
        let number = |_| (choices.number(low * unit..=high * unit) / grain * grain) as i32;
        (0..count).map(number).collect()
    };
    let goal = choices.index(5);
    let objectives = [Objective::MinMaxLoad, Objective::MaxProfit, Objective::MinMaxUtilisation];
    let objective = objectives.get(goal).copied().unwrap_or(Objective::MinCost);
    let mut instance = alike(objective, agents, &numbers(choices, jobs, 5, 60));
    for _ in 0..choices.pick(&[1, 1, 2]) - usize::from(goal == 0) {
        let (sizes, classes) = (numbers(choices, jobs, 0, 60), choices.count(1..=agents));
        let capacities = numbers(choices, classes, 50, 100);
        let capacity: Vec<i64> =
            (0..agents).map(|agent| capacities[agent % classes].into()).collect();
        instance = instance.with_resource(&sizes.repeat(agents), &capacity);
    }
    if goal == 1 {
        let optional =
            |_| if choices.chance(85) { choices.pick(&[0, 0, -3, 20]) } else { FORBIDDEN };
        instance.unassigned_cost = (0..jobs).map(optional).collect();
    } else if goal == 3 {
        let (charges, classes) = (numbers(choices, agents, 0, 9), choices.count(1..=agents));
        instance.rules.opening_cost = (0..agents).map(|agent| charges[agent % classes]).collect();
    }
    disturb(&mut instance, choices);
    instance
}

fn disturb(instance: &mut Instance, choices: &mut Choices) {
    let (agents, jobs) = (instance.agents, instance.jobs);
    if choices.chance(25) {
        for number in instance.cost.iter_mut().chain(&mut instance.demand) {
            *number += choices.number(0..=i64::from(*number / 25)) as i32;
        }
    }
    if choices.chance(20) {
        instance.cost[choices.index(agents * (jobs - 1)) / agents + 1] = FORBIDDEN;
    }
    if choices.chance(20) {
        instance.pins = vec![NO_AGENT; jobs];
        instance.pins[0] = choices.index(agents) as u16;
    }
    while choices.chance(30) {
        let first = choices.index(jobs - 2) as u32;
        match choices.index(4) {
            0 => instance.rules.agent_spread.push((vec![first, first + 1, first + 2], 2)),
            1 => instance.rules.max_open = Some(agents as u32 - 1),
            _ => instance.rules.apart.push(vec![first, first + 2]),
        }
    }
}

/// Any feasible answer that chance comes upon. Some bounds need one to aim under.
fn poor_answer(instance: &Instance, choices: &mut Choices) -> Option<Vec<u16>> {
    let holders: Vec<u16> = instance.holders().collect();
    let draw = |_| (0..instance.jobs).map(|_| choices.pick(&holders)).collect::<Vec<_>>();
    (0..200).map(draw).find(|answer| instance.objective_of(answer).is_some())
}

#[test]
fn bounds_never_pass_the_optimum_and_mostly_reach_it() {
    let (mut reached, mut feasible) = (0, 0);
    for seed in 0..3000 {
        let choices = &mut Choices::from_seed(seed);
        let instance = small(choices);
        let start = poor_answer(&instance, choices).filter(|_| instance.is_peak_load());
        let (run, optimum) = (Run { start, ..Run::new(seed, 5_000_000) }, optimum(&instance));
        let report = BOUNDS.solve(&instance, &run);
        report.audit_against_optimum(&instance, optimum);
        feasible += usize::from(optimum.is_some());
        reached += usize::from(optimum.is_some() && report.outcome.bound == optimum);
    }
    assert!(2 * reached > feasible, "{reached} of {feasible}");
}

#[test]
fn the_search_alone_nearly_always_finds_the_optimum_of_a_small_problem() {
    let (mut found, mut answered) = (0, 0);
    for seed in 0..500 {
        let instance = small(&mut Choices::from_seed(seed));
        let (optimum, mut report) = (optimum(&instance), None);
        let solve = || report = Some(SEARCH.solve(&instance, &Run::new(seed, 3_000_000)));
        assert_eq!(float_exceptions_of(solve), [""; 0], "on seed {seed}");
        let report = report.unwrap();
        report.audit_against_optimum(&instance, optimum);
        // Small differences in cost are left to other methods.
        let costs_count = instance.is_sum()
            && instance.cost.chunks(instance.jobs).any(|row| !instance.cost.starts_with(row));
        if report.outcome.objective.is_some() && !costs_count {
            answered += 1;
            found += usize::from(report.outcome.objective == optimum);
        }
    }
    assert!(answered > 200 && found * 100 >= answered * 95, "{found} of {answered}");
}

fn proves(instance: &Instance, objective: i64) {
    let workspace = Some(1 << 20);
    let outcome =
        Auto::default().solve(instance, &Run { workspace, ..Run::new(1, 300_000_000) }).outcome;
    assert_eq!((outcome.status, outcome.objective), (Status::Optimal, Some(objective)));
}

#[test]
fn planted_triplets_are_found_as_bins_and_as_a_peak_load() {
    let sizes = triplets(30, &mut Choices::from_seed(1));
    proves(&bins(60, &sizes, 1000), 30);
    proves(&alike(Objective::MinMaxLoad, 30, &sizes), 1000);
}

#[test]
fn forbidden_pairs_and_a_pin_do_not_hide_the_triplets() {
    let choices = &mut Choices::from_seed(2);
    let mut instance = alike(Objective::MinMaxLoad, 30, &triplets(30, choices));
    for job in 1..40 {
        instance.cost[choices.index(30) * 90 + job] = FORBIDDEN;
    }
    instance.pins = vec![NO_AGENT; 90];
    instance.pins[0] = 7;
    proves(&instance, 1000);
}

#[test]
fn patterns_see_that_no_bin_holds_three() {
    // The sizes add up to 23 bins, but each is over a third of one.
    let sizes: Vec<i32> = (340..400).collect();
    assert_eq!(
        BOUNDS.solve(&bins(60, &sizes, 1000), &Run::new(1, 50_000_000)).outcome.bound,
        Some(30)
    );
}

#[test]
fn a_clique_of_rivals_needs_a_bin_each() {
    let mut instance = bins(40, &(1..=40).collect::<Vec<_>>(), 1000);
    let pairs = (0..12).flat_map(|one| (0..one).map(move |other| vec![3 * other, 3 * one]));
    instance.rules.apart = pairs.collect();
    proves(&instance, 12);
}

#[test]
fn large_jobs_get_the_large_agents_that_are_worse_value() {
    // Twenty jobs fit only the large agents, which then take a small job each as well. The other
    // twenty small ones go in pairs on the small agents: 20 × 30 + 10 × 10.
    let sizes = [vec![70; 20], vec![30; 40]].concat();
    let capacity: Vec<i64> = (0..80).map(|agent| [60, 100][agent % 2]).collect();
    let mut instance =
        alike(Objective::MinCost, 80, &[0; 60]).with_resource(&sizes.repeat(80), &capacity);
    instance.rules.opening_cost = [10, 30].repeat(40);
    proves(&instance, 700);
}
