//! From the user's problem to the core's 32-bit tables, and from the core's answers back.
//!
//! Jobs that are kept together become one job. Pins and move costs become part of the costs. Job
//! limits, and each set of jobs kept apart, become one more resource.

mod costs;
mod demands;
mod explain;
mod groups;
mod wide;

use std::borrow::Cow;

use anyhow::{Context, Result};
use gapfit_core::{FORBIDDEN, NO_AGENT, Problem};

pub use costs::Scale;
pub use explain::Reason;

use crate::model::{Instance, Number, Place, Table, check_dimensions};
use demands::Row;
use groups::Groups;

/// The largest entry of a table that has to be rounded.
const ROUNDED_RANGE: i32 = 1_000_000_000;

/// A plan to repair.
#[derive(Clone, Debug)]
pub struct Repair {
    /// Each job's place now. Jobs without one are new, and go anywhere free of charge.
    pub current: Vec<Place>,
    /// The charge for each job that leaves its agent.
    pub move_cost: Number,
}

/// What a resource of the core stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Limit {
    Resource(usize),
    MaxJobs,
    Apart(usize),
}

/// A problem in the core's form. Its tables are as [`Problem`] describes them.
pub struct Translation<'a> {
    instance: &'a Instance,
    groups: Groups,
    limits: Vec<Limit>,
    /// `[agent][job]`, and a last row of unassigned costs if some job is optional.
    costs: Cow<'a, [i32]>,
    /// The demands.
    pub demand: Vec<i32>,
    /// The capacities.
    pub capacity: Vec<i64>,
    /// Per resource, what 1 stands for.
    pub demand_units: Vec<Number>,
    /// How the core's objective relates to the user's.
    pub scale: Scale,
    /// Whether demands were rounded up, so that the core's problem is tighter than the user's.
    pub is_tightened: bool,
    /// What had to be rounded.
    pub warnings: Vec<String>,
}

impl<'a> Translation<'a> {
    /// Translates `instance`, with the move costs of `repair`.
    pub fn new(instance: &'a Instance, repair: Option<&Repair>) -> Result<Self> {
        instance.check_objective()?;
        let groups = Groups::new(instance);
        let has_job_limits = instance.max_jobs.iter().any(Option::is_some);
        let limits: Vec<_> = ((0..instance.resources.len()).map(Limit::Resource))
            .chain(has_job_limits.then_some(Limit::MaxJobs))
            .chain((0..instance.apart.len()).map(Limit::Apart))
            .collect();
        check_dimensions(instance.agents.len(), groups.len(), limits.len())
            .context("the job limits, and each set of jobs kept apart, count as one resource")?;

        let mut warnings = Vec::new();
        let costs = group_costs(instance, &groups, repair);
        let (costs, scale) = costs::scale(costs, groups.len(), instance.objective, &mut warnings);
        let rows: Vec<_> =
            limits.iter().map(|&limit| Row::new(instance, &groups, limit, &mut warnings)).collect();
        Ok(Self {
            demand: demands::flatten(&rows, instance.agents.len(), groups.len()),
            capacity: rows.iter().flat_map(|row| &row.capacity).copied().collect(),
            is_tightened: rows.iter().any(|row| row.is_rounded),
            demand_units: rows.into_iter().map(|row| row.unit).collect(),
            instance,
            groups,
            limits,
            costs,
            scale,
            warnings,
        })
    }

    /// The costs, profits or loads.
    pub fn cost(&self) -> &[i32] {
        &self.costs[..self.instance.agents.len() * self.groups.len()]
    }

    /// The unassigned costs; empty if no job is optional.
    pub fn unassigned_cost(&self) -> &[i32] {
        &self.costs[self.cost().len()..]
    }

    /// The core's view of the tables.
    pub fn problem(&self) -> Result<Problem<'_>> {
        let (objective, agents) = (self.instance.objective.into(), self.instance.agents.len());
        let problem = Problem::new(objective, agents, self.groups.len(), self.cost())?
            .with_resources(self.limits.len(), &self.demand, &self.capacity)?;
        Ok(match self.unassigned_cost() {
            [] => problem,
            costs => problem.with_unassigned_cost(costs)?,
        })
    }

    /// The user's jobs that make up a job of the core.
    pub fn members(&self, core_job: usize) -> &[usize] {
        self.groups.members(core_job)
    }

    /// A plan for the core. Jobs that are kept together follow the first that has an agent.
    pub fn to_core(&self, plan: &[Place]) -> Vec<u16> {
        let agent = |group| self.members(group).iter().find_map(|&job| plan[job]);
        (0..self.groups.len()).map(|group| agent(group).map_or(NO_AGENT, |at| at as u16)).collect()
    }

    /// The user's plan for an assignment of the core.
    pub fn to_plan(&self, assignment: &[u16]) -> Vec<Place> {
        let agents = self.groups.group_of.iter().map(|&group| assignment[group]);
        agents.map(|agent| (agent != NO_AGENT).then_some(agent.into())).collect()
    }

    /// A bound on the user's problem, if the core's bound gives one.
    pub fn bound(&self, core_bound: Option<i64>) -> Option<Number> {
        core_bound.filter(|_| !self.is_tightened).map(|bound| self.scale.to_user(bound))
    }
}

/// `[place][group]`: the summed costs, moves included, where every member is allowed.
fn group_costs<'a>(
    instance: &'a Instance,
    groups: &Groups,
    repair: Option<&Repair>,
) -> Cow<'a, Table> {
    let repair = repair.filter(|repair| repair.move_cost != Number::ZERO);
    let is_optional = instance.has_optional_jobs();
    let has_pins = instance.pinned.iter().any(Option::is_some);
    if groups.are_single() && repair.is_none() && !is_optional && !has_pins {
        return Cow::Borrowed(&instance.cost);
    }
    let charge = repair.map(|repair| instance.objective.minimised(&repair.move_cost));
    let cost = |place: Place, job: usize| {
        let cost = instance.allowed_cost(place, job)?;
        let moves = repair.is_some_and(|it| it.current[job].is_some() && it.current[job] != place);
        Some(charge.as_ref().filter(|_| moves).map_or_else(|| cost.clone(), |it| &cost + it))
    };
    let mut table = Table::default();
    for place in (0..instance.agents.len()).map(Some).chain(is_optional.then_some(None)) {
        table.extend(groups.iter().map(|jobs| jobs.iter().map(|&job| cost(place, job)).sum()));
    }
    Cow::Owned(table)
}

/// Divides counts of 10^-`decimals` by their common factor. Returns what 1 then stands for.
fn reduce(counts: &mut Cow<[i32]>, decimals: u32) -> Number {
    let mut factor = 0;
    for count in counts.iter().filter(|&&count| count != FORBIDDEN) {
        factor = num_integer::gcd(factor, *count);
        if factor == 1 {
            break;
        }
    }
    if factor > 1 {
        let present = counts.to_mut().iter_mut().filter(|count| **count != FORBIDDEN);
        present.for_each(|count| *count /= factor);
    }
    bigdecimal::BigDecimal::new(factor.max(1).into(), decimals.into()).into()
}
