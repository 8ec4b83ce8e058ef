//! Facility location and medians, at sizes that only their own method proves.

use gapfit_core::algorithms::Auto;
use gapfit_core::{Objective, Options, Problem, Rules, Solver, Status};
use gapfit_tests::Choices;

const SITES: usize = 12;
const CUSTOMERS: usize = 40;

/// The proved optimum of a drawn problem, with all its costs multiplied by `factor`.
fn proved_optimum(seed: u64, factor: i32, max_open: Option<u32>) -> i64 {
    let choices = &mut Choices::from_seed(seed);
    let mut draw = |count, least, most| -> Vec<i32> {
        (0..count).map(|_| choices.number(least..=most) as i32).collect()
    };
    let [x, y] = [(); 2].map(|()| draw(SITES + CUSTOMERS, 0, 100));
    let distance = |pair: usize| {
        let (site, customer) = (pair / CUSTOMERS, SITES + pair % CUSTOMERS);
        factor * ((x[site] - x[customer]).abs() + (y[site] - y[customer]).abs())
    };
    let cost: Vec<i32> = (0..SITES * CUSTOMERS).map(distance).collect();
    let demand = draw(CUSTOMERS, 5, 35);
    let capacity: Vec<i64> = draw(SITES, 200, 300).into_iter().map(i64::from).collect();
    let charges: Vec<i32> = draw(SITES, 100, 300).iter().map(|charge| factor * charge).collect();
    let mut rules = Rules::default();
    rules.max_open = max_open;
    rules.opening_cost = if max_open.is_some() { &[] } else { &charges };
    let problem = Problem::new(Objective::MinCost, SITES, CUSTOMERS, &cost)
        .and_then(|problem| problem.with_resources(1, &demand, &capacity)?.with_rules(&rules))
        .unwrap();
    let mut options = Options::default();
    (options.seed, options.work_limit) = (factor as u64, Some(300_000_000));
    let mut workspace = vec![0; Auto::workspace_size(problem.dimensions()).recommended];
    let outcome =
        Solver::new(&problem, &Auto::default(), &options, &mut workspace).unwrap().solve();
    assert_eq!(outcome.status, Status::Optimal, "seed {seed}, factor {factor}: {outcome:?}");
    outcome.objective.unwrap()
}

/// Costs are scaled up for the bound in the one case and down in the other, and the searches differ.
#[test]
fn the_proved_optimum_does_not_depend_on_the_unit_of_cost() {
    const FACTOR: i32 = 1_000_003;
    for seed in 0..6 {
        for max_open in [None, Some(5)] {
            let plain = proved_optimum(seed, 1, max_open);
            assert_eq!(proved_optimum(seed, FACTOR, max_open), plain * i64::from(FACTOR));
        }
    }
}
