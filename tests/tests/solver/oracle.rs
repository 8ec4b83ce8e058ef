//! The yardsticks themselves: the oracle is right, and the generator makes what it promises.

use std::collections::BTreeMap;

use gapfit_core::{FORBIDDEN, Table};
use gapfit_tests::{Instance, Size, optimum};

use crate::cases::for_any_kind;

#[test]
fn the_oracle_agrees_with_listing_every_assignment() {
    for_any_kind(&Size::TINY, 1500, |instance, _| {
        let holders = Vec::from_iter(instance.holders());
        let positions = instance.positions().count();
        let digit =
            |code: usize, job: usize| holders[code / holders.len().pow(job as u32) % holders.len()];
        let best = (0..holders.len().pow(positions as u32))
            .map(|code| Vec::from_iter((0..positions).map(|job| digit(code, job))))
            .filter_map(|assignment| instance.objective_of(&assignment))
            .min_by_key(|objective| objective * instance.sign());
        assert_eq!(optimum(instance), best);
    });
}

#[test]
fn generated_problems_have_every_feature() {
    let mut counts = BTreeMap::new();
    for_any_kind(&Size::SMALL, 5000, |instance, _| {
        let Instance { agents, jobs, resources, cost, demand, .. } = instance;
        let is_feasible = optimum(instance).is_some();
        let features = [
            ("feasible", is_feasible),
            ("infeasible", !is_feasible),
            ("profits", instance.sign() < 0),
            ("peak load", instance.is_peak_load()),
            ("no resource", *resources == 0),
            ("several resources", *resources > 1),
            ("forbidden pairs", cost.contains(&FORBIDDEN)),
            ("optional jobs", instance.has_optional_jobs()),
            ("pins", !instance.pins.is_empty()),
            ("a move cost", instance.move_cost > 0),
            ("shared demands", demand.len() < resources * agents * jobs),
            ("identical agents", *agents > 1 && cost[..*jobs] == cost[*jobs..2 * jobs]),
            ("the largest cost", cost.contains(&i32::MAX)),
            ("the smallest cost", cost.contains(&-i32::MAX)),
            ("the largest demand", demand.contains(&i32::MAX)),
            ("the largest capacity", instance.capacity.contains(&i64::MAX)),
        ];
        for (feature, is_present) in features {
            *counts.entry(feature.to_owned()).or_insert(0) += usize::from(is_present);
        }
        *counts.entry(format!("{:?} {:?}", instance.form, instance.objective)).or_insert(0) += 1;
        // A rule tests the solver only where it changes the optimum.
        for (rule, is_stated) in instance.rules.stated() {
            let binds =
                is_stated && is_feasible && optimum(&without(instance, rule)) != optimum(instance);
            *counts.entry(format!("{rule:?} binds")).or_insert(0) += usize::from(binds);
        }
    });
    assert!(counts.values().all(|&count| count >= 10), "{counts:?}");
    assert_eq!(counts.len(), 16 + 3 * 5 + 11, "{counts:?}");
}

fn without(instance: &Instance, rule: Table) -> Instance {
    let mut relaxed = instance.clone();
    let rules = &mut relaxed.rules;
    match rule {
        Table::MinJobs => rules.min_jobs.clear(),
        Table::MaxJobs => rules.max_jobs.clear(),
        Table::MinUse => rules.min_use.clear(),
        Table::OpeningCost => rules.opening_cost.clear(),
        Table::MaxOpen => rules.max_open = None,
        Table::MaxMoves => rules.max_moves = None,
        Table::Apart => rules.apart.clear(),
        Table::Together => rules.together.clear(),
        Table::AgentSpread => rules.agent_spread.clear(),
        Table::ZoneSpread => rules.zone_spread.clear(),
        _ => rules.copies.clear(),
    }
    relaxed
}
