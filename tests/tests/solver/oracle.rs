//! The yardsticks themselves: the oracle is right, and the generator makes what it promises.

use std::collections::BTreeMap;

use gapfit_core::{Amount, FORBIDDEN, Scope, Table};
use gapfit_tests::{Bounds, Front, Instance, Kind, Size, optimum};

use crate::cases::{for_any_kind, for_kind};

#[test]
fn the_oracle_agrees_with_listing_every_assignment() {
    let check = |instance: &Instance, _| {
        let holders = Vec::from_iter(instance.holders());
        let positions = instance.positions().count();
        let digit =
            |code: usize, job: usize| holders[code / holders.len().pow(job as u32) % holders.len()];
        let mut front = Front::default();
        (0..holders.len().pow(positions as u32))
            .map(|code| Vec::from_iter((0..positions).map(|job| digit(code, job))))
            .filter(|assignment| instance.violations(assignment).is_empty())
            .for_each(|assignment| front.add(instance.rank(&assignment)));
        front.0.sort();
        assert_eq!(Front::of(instance), front);
        assert_eq!(optimum(instance), front.0.first().map(|rank| rank[0] * instance.sign()));
    };
    for_any_kind(&Size::TINY, 1500, check);
}

#[test]
fn each_part_of_a_wish_decides_some_plans() {
    type Change = fn(&mut Instance);
    let changes: [(&str, Change); 15] = [
        ("hard limits", |it| it.rules.limits.retain(|limit| limit.price.is_some())),
        ("soft limits", |it| it.rules.limits.retain(|limit| limit.price.is_none())),
        ("limits per zone", |it| it.rules.limits.retain(|limit| limit.per != Scope::Zone)),
        ("limits on the plan", |it| it.rules.limits.retain(|limit| limit.per != Scope::Plan)),
        ("limits on costs", |it| it.rules.limits.retain(|limit| limit.of != Amount::Cost)),
        ("limits on moves", |it| it.rules.limits.retain(|limit| !limit.moved)),
        ("limits on sets", |it| it.rules.limits.retain(|limit| limit.jobs.is_none())),
        ("floors", |it| {
            it.rules.limits.iter_mut().for_each(|limit| limit.min = Bounds::Same(None))
        }),
        ("set-up costs", |it| it.rules.setups.iter_mut().for_each(|setup| setup.cost = 0)),
        ("set-up demands", |it| it.rules.setups.iter_mut().for_each(|setup| setup.demand.fill(0))),
        ("move costs per job", |it| it.rules.move_cost.clear()),
        ("pins of copies", |it| {
            it.pins.truncate(if it.rules.copies.is_empty() { it.jobs } else { 0 })
        }),
        ("enough", |it| it.rules.goals.iter_mut().for_each(|goal| goal.enough = None)),
        ("within", |it| it.rules.goals.iter_mut().for_each(|goal| goal.within_ppm = 0)),
        ("one resource", |it| it.rules.goals.iter_mut().for_each(|goal| goal.resource = None)),
    ];
    let best = |instance: &Instance| Front::of(instance).best_values(&instance.goals());
    let mut counts = BTreeMap::from(changes.map(|(name, _)| (name, 0)));
    for_kind(Kind::Wishes, &Size { agents: 2..=3, jobs: 4..=6 }, 1200, |instance, _| {
        let Some(found) = best(instance) else { return };
        for (name, change) in changes {
            let mut changed = instance.clone();
            change(&mut changed);
            let is_changed = (&changed.rules, &changed.pins) != (&instance.rules, &instance.pins);
            *counts.get_mut(name).unwrap() +=
                usize::from(is_changed && best(&changed).as_ref() != Some(&found));
        }
    });
    assert!(counts.values().all(|&count| count >= 5), "{counts:?}");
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
        for (rule, is_stated) in
            instance.rules.stated().into_iter().filter(|it| it.0 != Table::Goals)
        {
            let binds =
                is_stated && is_feasible && optimum(&without(instance, rule)) != optimum(instance);
            *counts.entry(format!("{rule:?} binds")).or_insert(0) += usize::from(binds);
        }
    });
    assert!(counts.values().all(|&count| count >= 5), "{counts:?}");
    assert_eq!(counts.len(), 16 + 3 * 7 + 14, "{counts:?}");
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
        Table::Limits => rules.limits.clear(),
        Table::Setups => rules.setups.clear(),
        Table::MoveCost => rules.move_cost.clear(),
        _ => {
            (rules.copies, relaxed.pins, relaxed.current_plan, rules.max_moves) = Default::default()
        }
    }
    relaxed
}
