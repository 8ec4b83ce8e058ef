//! A rule that hardly binds costs little: within the same work, the answer is nearly as good.

use gapfit_core::algorithms::{Auto, Compact};
use gapfit_core::{Amount, Objective, Scope};
use gapfit_tests::algorithms::Subject;
use gapfit_tests::{Choices, Instance, OwnedLimit, OwnedRules, OwnedSetup, Run};

const AGENTS: usize = 20;
const JOBS: usize = 200;

/// Chu and Beasley's type D: the cheaper a pair, the more it needs.
fn tight_problem() -> Instance {
    let choices = &mut Choices::from_seed(3);
    let demand = Vec::from_iter((0..AGENTS * JOBS).map(|_| choices.number(1..=100) as i32));
    let cost = demand.iter().map(|demand| 111 - demand + choices.number(-10..=10) as i32).collect();
    let room = |row: &[i32]| i64::from(row.iter().sum::<i32>()) * 8 / 10 / AGENTS as i64;
    let capacity = Vec::from_iter(demand.chunks(JOBS).map(room));
    Instance {
        objective: Objective::MinCost,
        agents: AGENTS,
        jobs: JOBS,
        cost,
        ..Default::default()
    }
    .with_resource(&demand, &capacity)
}

type Rule = fn(&mut OwnedRules);

const LOOSE_RULES: [(&str, Rule); 7] = [
    ("opening costs of 0", |rules| rules.opening_cost = vec![0; AGENTS]),
    ("one pair of rivals", |rules| rules.apart = vec![vec![0, 1]]),
    ("a job for each agent", |rules| rules.min_jobs = vec![1; AGENTS]),
    ("one pair in different zones", |rules| rules.zone_spread = vec![(vec![0, 1], 1)]),
    ("a roomy limit per zone", |rules| {
        rules.limits = vec![OwnedLimit::at_most(Amount::Jobs, Scope::Zone, JOBS as i64 / 2)]
    }),
    ("a roomy soft limit", |rules| {
        let limit = OwnedLimit::at_most(Amount::Jobs, Scope::Agent, JOBS as i64 / 10);
        rules.limits = vec![OwnedLimit { price: Some(5), ..limit }]
    }),
    ("one cheap set-up", |rules| {
        rules.setups = vec![OwnedSetup { jobs: vec![0, 1], cost: 1, demand: vec![0] }]
    }),
];

/// `allowed` is in thousandths of the objective without the rule.
fn assert_no_cliff(subject: &dyn Subject, work: u64, allowed: i64) {
    let objective =
        |instance: &Instance| subject.solve(instance, &Run::new(1, work)).outcome.objective;
    let plain = objective(&tight_problem()).unwrap();
    let found = LOOSE_RULES.map(|(name, state)| {
        let mut instance = tight_problem();
        instance.rules.zone = (0..AGENTS as u16).map(|agent| agent % 4).collect();
        state(&mut instance.rules);
        (name, objective(&instance))
    });
    let is_near = |objective: i64| objective * 1000 <= plain * (1000 + allowed);
    assert!(found.iter().all(|it| it.1.is_some_and(is_near)), "{found:?} for {plain}");
}

#[test]
fn a_loose_rule_costs_the_default_algorithm_little() {
    assert_no_cliff(&Auto::default(), 50_000_000, 3);
}

#[test]
fn a_loose_rule_costs_the_compact_algorithm_little() {
    assert_no_cliff(&Compact::default(), 20_000_000, 6);
}
