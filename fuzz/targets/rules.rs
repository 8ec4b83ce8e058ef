//! Problems with every rule, and with numbers that the core can hold only scaled or rounded, get
//! answers, bounds and proofs that are true of the original numbers.

#![no_main]

use bigdecimal::BigDecimal;
use gapfit::model::{Instance, Number, Objective, Resource, Table};
use gapfit::translate::Repair;
use gapfit_core::{FORBIDDEN, NO_AGENT};
use gapfit_tests::{Choices, Size};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (rules, problem) = bytes.split_at(bytes.len() / 2);
    let size = Size { agents: 1..=3, jobs: 0..=5 };
    let plain = gapfit_tests::Instance::generate(&mut Choices::from_bytes(problem), &size);
    let choices = &mut Choices::from_bytes(rules);
    let cost_unit = Unit::any(choices);
    let mut instance = restate(&plain, cost_unit, choices);
    add_rules(&mut instance, choices);
    let repair = (!plain.current_plan.is_empty()).then(|| Repair {
        current: plain.current_plan.iter().map(|&agent| place(agent)).collect(),
        move_cost: cost_unit.apply(plain.move_cost.into(), choices),
    });
    gapfit_fuzz::check_problem(&instance, repair);
});

/// Turns whole numbers into ones as people write them.
#[derive(Clone, Copy)]
struct Unit {
    factor: i64,
    decimals: i64,
    /// The percentage that get a far digit, like that of a float, and how far down it is.
    noisy_share: i64,
    noise_decimals: i64,
}

impl Unit {
    fn any(choices: &mut Choices) -> Self {
        Self {
            factor: choices.pick(&[1, 1, 3, 25, 1 << 30, 1_000_000_007]),
            decimals: choices.pick(&[0, 0, 1, 2, 9, 19, -3, -20]),
            noisy_share: choices.pick(&[0, 0, 10, 100]),
            noise_decimals: choices.number(0..=20),
        }
    }

    fn apply(self, whole: i64, choices: &mut Choices) -> Number {
        let noise = if choices.chance(self.noisy_share) { choices.number(1..=9) } else { 0 };
        let number = BigDecimal::new(self.factor.into(), self.decimals) * BigDecimal::from(whole);
        (number + BigDecimal::new(noise.into(), self.decimals + self.noise_decimals)).into()
    }
}

fn place(agent: u16) -> Option<usize> {
    (agent != NO_AGENT).then_some(agent.into())
}

fn restate(plain: &gapfit_tests::Instance, cost_unit: Unit, choices: &mut Choices) -> Instance {
    let table = |entries: &[i32], unit: Unit, choices: &mut Choices| -> Table {
        let number = |&entry| (entry != FORBIDDEN).then(|| unit.apply(i64::from(entry), choices));
        entries.iter().map(number).collect()
    };
    let block = plain.demand.len() / plain.resources.max(1);
    let resource = |resource: usize| {
        let unit = Unit::any(choices);
        let demand = table(&plain.demand[resource * block..][..block], unit, choices);
        let capacities = (0..plain.agents).map(|agent| plain.capacity(resource, agent));
        let limit = |capacity| (capacity < i64::MAX).then(|| unit.apply(capacity, choices));
        Resource { demand, capacity: capacities.map(limit).collect() }
    };
    let resources = (0..plain.resources).map(resource).collect();
    let objective = match plain.objective {
        gapfit_core::Objective::MinCost => Objective::MinCost,
        gapfit_core::Objective::MaxProfit => Objective::MaxProfit,
        _ => Objective::MinMaxLoad,
    };
    let cost = table(&plain.cost, cost_unit, choices);
    let mut instance = Instance::unnamed(objective, plain.agents, plain.jobs, cost, resources);
    if plain.has_optional_jobs() {
        instance.unassigned_cost = table(&plain.unassigned_cost, cost_unit, choices);
    }
    if !plain.pins.is_empty() {
        instance.pinned = plain.pins.iter().map(|&agent| place(agent)).collect();
    }
    instance
}

fn add_rules(instance: &mut Instance, choices: &mut Choices) {
    let limited_share = choices.pick(&[0, 0, 50]);
    instance.max_jobs.fill_with(|| choices.chance(limited_share).then(|| choices.count(0..=3)));
    for sets in [&mut instance.together, &mut instance.apart] {
        for _ in 0..choices.pick(&[0, 0, 1, 2]) {
            sets.push((0..instance.jobs.len()).filter(|_| choices.chance(45)).collect());
        }
        sets.retain(|set| set.len() > 1);
    }
}
