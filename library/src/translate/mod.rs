//! From the user's names and decimals to the core's 32-bit tables, and from its answers back.

mod costs;
mod demands;
mod excesses;
mod explain;
mod groups;
pub mod restate;
mod rules;
mod wide;

use std::borrow::Cow;

use anyhow::Result;
use gapfit_core::{FORBIDDEN, NO_AGENT, Problem, Rules};
use num_integer::Integer;

pub use costs::{Costs, Scale};
pub use demands::Demands;
pub use explain::{Reason, explain};
pub use groups::Groups;

use crate::model::{Assignment, Instance, Number, Pairs, Place};
use rules::RuleTables;

/// A problem in the core's form. Its tables are as [`Problem`] describes them.
pub struct Translation<'a> {
    instance: &'a Instance,
    rules: RuleTables,
    /// All that adds to the objective.
    pub costs: Costs<'a>,
    /// The resources.
    pub demands: Demands<'a>,
    /// Per job; empty without pins.
    pub pins: Vec<u16>,
    /// Per job; empty without a current plan.
    pub current_plan: Vec<u16>,
    /// What had to be rounded.
    pub warnings: Vec<String>,
}

impl<'a> Translation<'a> {
    /// Checks and translates `instance`.
    pub fn new(instance: &'a Instance) -> Result<Self> {
        instance.check()?;
        let mut warnings = Vec::new();
        if let Some(part) = instance.version_3_parts().first() {
            anyhow::bail!("a problem with {part} can be checked, but not yet solved");
        }
        Ok(Self {
            instance,
            rules: RuleTables::new(instance),
            costs: Costs::new(instance, &mut warnings),
            demands: Demands::new(instance, &mut warnings),
            pins: to_core(instance.pinned.to_assignment().places()),
            current_plan: to_core(instance.current_plan.to_assignment().places()),
            warnings,
        })
    }

    /// The core's view of the tables, with what [`Translation::rules`] gives.
    pub fn problem<'b>(&'b self, rules: Option<&'b Rules<'b>>) -> Result<Problem<'b>> {
        let Self { instance, costs, demands, .. } = self;
        let (objective, resources) = (instance.objective.into(), instance.resources.len());
        let (agents, jobs) = (instance.agents.len(), instance.jobs.len());
        let mut problem = match &instance.pairs {
            Pairs::Dense => Problem::new(objective, agents, jobs, &costs.pairs),
            Pairs::PerJob => Problem::per_job(objective, agents, jobs, &costs.pairs),
            Pairs::Listed(list) => {
                Problem::listed(objective, agents, jobs, list.starts(), list.agents(), &costs.pairs)
            }
        }?;
        problem = if matches!(instance.pairs, Pairs::Listed(_)) && !demands.is_per_job {
            problem.with_listed_resources(resources, &demands.demand, &demands.capacity)?
        } else {
            problem.with_resources(resources, &demands.demand, &demands.capacity)?
        };
        if !costs.unassigned.is_empty() {
            problem = problem.with_unassigned_cost(&costs.unassigned)?;
        }
        if !self.pins.is_empty() {
            problem = problem.with_pins(&self.pins)?;
        }
        if costs.move_cost > 0 || instance.max_moves.is_some() {
            problem = problem.with_current_plan(&self.current_plan, costs.move_cost)?;
        }
        Ok(rules.map_or(Ok(problem), |rules| problem.with_rules(rules))?)
    }

    /// How many costs and demands the tables hold.
    pub fn entries(&self) -> u64 {
        (self.costs.pairs.len() + self.demands.demand.len()) as u64
    }

    /// Whether demands were rounded up, so that the core's problem is tighter than the user's.
    pub fn is_tightened(&self) -> bool {
        self.demands.is_rounded
    }

    /// The user's plan for an assignment of the core.
    pub fn to_plan(&self, mut assignment: &[u16]) -> Assignment {
        let agents = |job| {
            let copies = assignment.split_off(..self.instance.copies_of(job)).unwrap_or_default();
            copies.iter().filter(|&&agent| agent != NO_AGENT).map(|&agent| usize::from(agent))
        };
        (0..self.instance.jobs.len()).map(agents).collect()
    }

    /// A bound on the user's problem, if the core's bound gives one.
    pub fn bound(&self, core_bound: Option<i64>) -> Option<Number> {
        core_bound.filter(|_| !self.is_tightened()).map(|bound| self.costs.scale.to_user(bound))
    }
}

/// Places as the core writes them.
pub fn to_core(places: impl Iterator<Item = Place>) -> Vec<u16> {
    places.map(|place| place.map_or(NO_AGENT, |agent| agent as u16)).collect()
}

/// Divides counts of 10^-`decimals` by the greatest factor that they share with each other and
/// with `factor`. Returns what 1 then stands for.
fn reduce(tables: &mut [Cow<[i32]>], decimals: u32, mut factor: i64) -> Number {
    for &count in tables.iter().flat_map(|table| table.iter()).filter(|&&it| it != FORBIDDEN) {
        if factor == 1 {
            break;
        } else if factor == 0 || i64::from(count) % factor != 0 {
            factor = factor.gcd(&count.into());
        }
    }
    for table in tables.iter_mut().filter(|_| factor > 1) {
        let present = table.to_mut().iter_mut().filter(|count| **count != FORBIDDEN);
        present.for_each(|count| *count = (i64::from(*count) / factor) as i32);
    }
    bigdecimal::BigDecimal::new(factor.max(1).into(), decimals.into()).into()
}
