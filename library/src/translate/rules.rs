//! The rules as the flat tables that the core borrows.

use anyhow::Result;
use gapfit_core::{Goal, Rules, Setups};

use super::limits::LimitTables;
use super::sets::Sets;
use super::{Costs, Demands, GoalScale, Translation};
use crate::model::{Instance, Per, Scope};

const NO_LIMIT: u32 = u32::MAX;

/// Each table is empty if the problem lacks its rule.
#[derive(Default)]
pub struct RuleTables {
    min_jobs: Vec<u32>,
    max_jobs: Vec<u32>,
    zone: Vec<u16>,
    apart: Sets,
    together: Sets,
    agent_spread: Sets,
    zone_spread: Sets,
    limits: LimitTables,
    setups: Sets,
    goals: Vec<Goal>,
}

/// A count beyond 32 bits is beyond any problem too.
fn narrow(count: usize) -> u32 {
    count.try_into().unwrap_or(u32::MAX)
}

impl RuleTables {
    pub fn new(
        instance: &Instance,
        costs: &Costs,
        demands: &Demands,
        scales: &[GoalScale],
        is_safe: bool,
    ) -> Result<Self> {
        let mut tables = Self {
            apart: instance.apart.iter().collect(),
            together: instance.together.iter().collect(),
            limits: LimitTables::new(instance, costs, demands, is_safe)?,
            setups: instance.setups.iter().map(|setup| &setup.jobs).collect(),
            goals: instance
                .goals
                .iter()
                .zip(scales)
                .map(|(it, scale)| scale.translate(it))
                .collect(),
            ..Self::default()
        };
        if instance.min_jobs.iter().any(|&fewest| fewest > 0) {
            tables.min_jobs = instance.min_jobs.iter().copied().map(narrow).collect();
        }
        if instance.max_jobs.iter().any(Option::is_some) {
            tables.max_jobs =
                instance.max_jobs.iter().map(|it| it.map_or(NO_LIMIT, narrow)).collect();
        }
        for rule in &instance.spread {
            let sets = match rule.per {
                Scope::Agent => &mut tables.agent_spread,
                Scope::Zone => &mut tables.zone_spread,
            };
            sets.add(&rule.jobs);
            sets.max.push(narrow(rule.max));
        }
        if !tables.zone_spread.max.is_empty()
            || instance.limits.iter().any(|it| it.per == Per::Zone)
        {
            tables.zone = instance.zone.iter().map(|zone| zone.unwrap_or(0) as u16).collect();
        }
        Ok(tables)
    }
}

impl Translation<'_> {
    /// The rules for [`Translation::problem`], unless the problem needs none.
    pub fn rules(&self) -> Option<Rules<'_>> {
        let (instance, tables) = (self.instance, &self.rules);
        let mut rules = Rules::default();
        rules.min_jobs = &tables.min_jobs;
        rules.max_jobs = &tables.max_jobs;
        rules.min_use = &self.demands.min_use;
        rules.opening_cost = &self.costs.opening;
        rules.max_open = instance.max_open.map(narrow);
        rules.max_moves = instance.max_moves.map(narrow);
        rules.zone = &tables.zone;
        rules.apart = tables.apart.view();
        rules.together = tables.together.view();
        rules.agent_spread = tables.agent_spread.spread();
        rules.zone_spread = tables.zone_spread.spread();
        rules.copies = if instance.has_copies() { &instance.copies } else { &[] };
        rules.limits = tables.limits.view();
        let (cost, demand) = (&self.costs.setups, &self.demands.setups);
        rules.setups = Setups { sets: tables.setups.view(), cost, demand };
        rules.goals = &tables.goals;
        rules.move_cost = &self.costs.move_costs;
        // A current plan is among them, as only rules bring the goal of the fewest moves.
        let is_needed = instance.version() > 1
            || !(tables.max_jobs.is_empty()
                && instance.apart.is_empty()
                && instance.together.is_empty());
        is_needed.then_some(rules)
    }
}
