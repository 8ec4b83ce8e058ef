//! Problems at the limits of size, with entries at the limits of range. Overflow checks are on.

use gapfit_core::algorithms::Auto;
use gapfit_core::{MAX_AGENTS, MAX_JOBS, MAX_RESOURCES, Objective};
use gapfit_tests::algorithms::{Family, Subject};
use gapfit_tests::{Choices, Instance, Run};

test_every_algorithm!(handles_the_most_agents, handles_the_most_resources);

/// Entries close to the largest, and capacities that the jobs fill exactly when dealt out in turn.
fn extreme(objective: Objective, agents: usize, jobs: usize, resources: usize) -> Instance {
    let choices = &mut Choices::from_seed(1);
    let mut entries =
        |count| Vec::from_iter((0..count).map(|_| i32::MAX - choices.magnitude(31) as i32));
    let (cost, demand) = (entries(agents * jobs), entries(resources * agents * jobs));
    let planted = Vec::from_iter((0..jobs).map(|job| (agents - 1 - job % agents) as u16));
    let mut instance = Instance {
        objective,
        agents,
        jobs,
        resources,
        cost,
        demand,
        planted,
        ..Instance::default()
    };
    let planted_use = |index| instance.used(&instance.planted, index / agents, index % agents);
    instance.capacity = (0..resources * agents).map(planted_use).collect();
    instance
}

fn solve_extremes<A: Family>(agents: usize, jobs: usize, resources: usize, work: u64) {
    for objective in [Objective::MinCost, Objective::MaxProfit, Objective::MinMaxLoad] {
        let mut instance = extreme(objective, agents, jobs, resources);
        // Unused agents get room for any one job, or they would drop out of the search.
        instance
            .capacity
            .iter_mut()
            .filter(|room| **room == 0)
            .for_each(|room| *room = i32::MAX.into());
        if A::refusal(&instance).is_none() {
            let report = A::default().solve(&instance, &Run::new(1, work));
            assert!(report.outcome.bound.is_some(), "the work limit ended the first look");
        }
    }
}

fn handles_the_most_agents<A: Family>() {
    solve_extremes::<A>(MAX_AGENTS, 3, 1, 30_000_000);
}

fn handles_the_most_resources<A: Family>() {
    solve_extremes::<A>(2, 4, MAX_RESOURCES, 30_000_000);
}

#[test]
fn handles_the_most_jobs() {
    solve_extremes::<Auto>(2, MAX_JOBS, 1, 400_000_000);
}
