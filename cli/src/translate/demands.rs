//! Demands as 32-bit integers: exact where possible, and otherwise never below the real ones, so
//! that a plan that fits the core's capacities fits the user's.

use std::borrow::Cow;

use bigdecimal::ToPrimitive;
use gapfit_core::FORBIDDEN;
use num_integer::Integer;

use super::groups::Groups;
use super::wide::{Grain, common_factor, fits, narrow, rounding_unit};
use super::{Limit, reduce};
use crate::model::{Instance, Number, Resource, Table};

/// No agent's jobs add up to this much.
const BEYOND_ANY_USE: i64 = 1 << 52;

/// One resource of the core.
pub struct Row {
    /// `[agent][job]`, or `[job]`.
    demand: Vec<i32>,
    pub capacity: Vec<i64>,
    pub unit: Number,
    pub is_rounded: bool,
}

impl Limit {
    /// The limit as demands of groups and capacities of agents, in the user's numbers.
    pub(super) fn as_resource<'a>(
        self,
        instance: &'a Instance,
        groups: &Groups,
    ) -> Cow<'a, Resource> {
        let mut counts = vec![0; groups.len()];
        let mut count = |job: usize| counts[groups.group_of[job]] += 1;
        let capacity = match self {
            Self::Resource(resource) => return merged(&instance.resources[resource], groups),
            Self::MaxJobs => {
                (0..instance.jobs.len()).for_each(count);
                instance.max_jobs.iter().map(|most| most.map(|most| (most as i64).into())).collect()
            }
            Self::Apart(set) => {
                instance.apart[set].iter().for_each(|&job| count(job));
                vec![Some(1.into()); instance.agents.len()]
            }
        };
        Cow::Owned(Resource { demand: counts.into(), capacity })
    }
}

fn merged<'a>(resource: &'a Resource, groups: &Groups) -> Cow<'a, Resource> {
    if groups.are_single() {
        return Cow::Borrowed(resource);
    }
    let (jobs, mut demand) = (groups.group_of.len(), Table::default());
    for agent in 0..resource.demand.len() / jobs {
        let sum =
            |members: &[usize]| members.iter().map(|&job| resource.demand(jobs, agent, job)).sum();
        demand.extend(groups.iter().map(sum).map(Some));
    }
    Cow::Owned(Resource { demand, capacity: resource.capacity.clone() })
}

impl Row {
    pub fn new(
        instance: &Instance,
        groups: &Groups,
        limit: Limit,
        warnings: &mut Vec<String>,
    ) -> Self {
        let (resource, jobs) = (limit.as_resource(instance, groups), groups.len());
        let (mut demand, unit, is_rounded) = match resource.demand.as_counts() {
            Some((counts, decimals)) => {
                let mut counts = Cow::from(counts);
                let unit = reduce(&mut counts, decimals);
                (
                    counts.iter().map(|&it| if it == FORBIDDEN { 0 } else { it }).collect(),
                    unit,
                    false,
                )
            }
            None => scale_wide(&resource),
        };
        if let (true, Limit::Resource(resource)) = (is_rounded, limit) {
            warnings.push(format!(
                "the demands for `{}` have more digits than the solver's 32 bits, and are rounded \
                 up to multiples of {unit}, with capacities rounded down: plans are feasible, but \
                 have no bound or proof",
                instance.resource_names.label(resource)
            ));
        }
        if demand.chunks(jobs.max(1)).all(|row| row == &demand[..jobs]) {
            demand.truncate(jobs);
        }
        let total = |row: &[i32]| row.iter().map(|&it| i64::from(it)).sum::<i64>();
        let totals: Vec<_> = demand.chunks(jobs.max(1)).map(total).collect();
        let grain = Grain::of(&Table::from_iter([Some(unit.clone())]));
        let whole_units = |(agent, capacity): (usize, &Option<Number>)| {
            // Demands are whole units, so the part of a unit that this drops was of no use.
            let units = capacity.as_ref().map(|it| grain.count(it) / grain.count(&unit));
            let everything = totals.get(agent).or(totals.first()).copied().unwrap_or(0);
            units
                .and_then(|units| units.to_i64())
                .filter(|&it| it < BEYOND_ANY_USE)
                .unwrap_or(everything)
        };
        let capacity = resource.capacity.iter().enumerate().map(whole_units).collect();
        Self { demand, capacity, unit, is_rounded }
    }
}

/// Returns the entries, their unit, and whether they are rounded.
fn scale_wide(resource: &Resource) -> (Vec<i32>, Number, bool) {
    let grain = Grain::of(&resource.demand);
    let counts = || resource.demand.iter().map(|it| grain.count(&it.unwrap_or(Number::ZERO)));
    // A demand above every capacity only has to stay above them, however large it is.
    let capacities = resource.capacity.iter().map(|it| it.as_ref().map(|it| grain.count(it)));
    let roomiest = capacities.collect::<Option<Vec<_>>>().and_then(|all| all.into_iter().max());
    let largest = roomiest.into_iter().chain(counts().max()).min().unwrap_or_default();
    let factor = common_factor(counts().filter(|count| *count <= largest));
    let is_exact = fits(&largest, &factor);
    let unit = if is_exact { factor } else { rounding_unit(&largest) };
    let is_rounded = !is_exact && counts().any(|it| it <= largest && !it.is_multiple_of(&unit));
    let too_large = &largest / &unit + 1;
    let entries = counts().map(|count| narrow(&count.div_ceil(&unit)).min(narrow(&too_large)));
    (entries.collect(), grain.amount(unit.clone()), is_rounded)
}

/// The demand table: `[resource][job]` if no demand depends on the agent.
pub fn flatten(rows: &[Row], agents: usize, jobs: usize) -> Vec<i32> {
    let is_shared = |row: &Row| row.demand.len() == jobs;
    let copies = if rows.iter().all(is_shared) { 1 } else { agents };
    let mut table = Vec::with_capacity(rows.len() * copies * jobs);
    for row in rows {
        (0..if is_shared(row) { copies } else { 1 }).for_each(|_| table.extend(&row.demand));
    }
    table
}
