//! Restates every row as a count of jobs, where the demands allow that.

use crate::memory::layout;
use crate::problem::{Error, Objective, Table};
use crate::search::Model;
use crate::search::counters::Counter;

const UNSEEN: i32 = -1;

/// How many jobs each place takes.
#[derive(Default)]
pub(super) struct Quotas<'a> {
    pub floor: &'a mut [u32],
    pub ceiling: &'a mut [u32],
    /// Whether the jobs are just enough to fill every place. All floors are then left at zero.
    pub is_tight: bool,
    /// Whether some floor is above its ceiling.
    pub is_contradictory: bool,
}

impl<'a> Quotas<'a> {
    layout!(|size| { floor: [u32; size.places], ceiling: [u32; size.places] });

    /// Reads the rows, or says why the problem is no flow. `demands` has an entry per place.
    pub fn read(&mut self, model: &Model, demands: &mut [i32]) -> Result<(), Error> {
        let jobs = model.jobs() as u32;
        self.ceiling.fill(jobs);
        for resource in 0..model.resources() {
            read_demands(model, resource, demands)?;
            for (agent, &demand) in demands.iter().enumerate().take(model.agents()) {
                let most = jobs_within(model.capacity(resource, agent), demand, jobs);
                self.ceiling[agent] =
                    if demand == UNSEEN { 0 } else { self.ceiling[agent].min(most) };
                if let floor @ 1.. = model.floor(resource, agent) {
                    let fewest = jobs_within(floor - 1, demand, jobs) + 1;
                    self.floor[agent] = self.floor[agent].max(fewest);
                }
            }
        }
        let mut room = 0;
        for (&floor, &ceiling) in self.floor.iter().zip(&*self.ceiling) {
            room += u64::from(ceiling);
            self.is_contradictory |= floor > ceiling;
        }
        self.is_tight = room == jobs.into();
        if self.is_tight {
            self.floor.fill(0);
        }
        if !model.is_peak_load() {
            Ok(())
        } else if let Some(agent) = self.ceiling.iter().position(|&ceiling| ceiling > 1) {
            Err(Error::PeakLoadOfSeveralJobs { agent })
        } else if self.floor.iter().any(|&floor| floor > 0) {
            let counts_jobs = model.problem().rules().min_use.is_empty();
            let rule = if counts_jobs { Table::MinJobs } else { Table::MinUse };
            Err(Error::UnsupportedRule { rule })
        } else {
            Ok(())
        }
    }
}

/// Refuses the objectives and rules that no flow can state.
pub(super) fn check_rules(model: &Model, ignores_crowds: bool) -> Result<(), Error> {
    if !model.objective().is_sum() && model.objective() != Objective::MinMaxLoad {
        return Err(Error::UnsupportedObjective);
    }
    let is_kept = |counter: &Counter| {
        counter.is_floor_of_row()
            || counter.parts_copies()
            || (ignores_crowds && counter.is_crowd())
    };
    let other = model.counters().and_then(|counters| {
        counters.beyond_rows().find(|it| !is_kept(it.1)).map(|it| counters.rule_of(it.1, model).0)
    });
    let together = model.bundles().merges_jobs().then_some(Table::Together);
    together.or(other).map_or(Ok(()), |rule| Err(Error::UnsupportedRule { rule }))
}

/// Finds the one demand that all of an agent's allowed pairs have on a resource.
fn read_demands(model: &Model, resource: usize, demands: &mut [i32]) -> Result<(), Error> {
    let pairs = model.problem().pairs();
    let stated = pairs.demand.get(resource * pairs.resource_stride..).unwrap_or_default();
    let stated = stated.get(..pairs.resource_stride).unwrap_or_default();
    let first = stated.first().copied().unwrap_or(1);
    if stated.iter().all(|&demand| demand == first) {
        demands.fill(first);
        return Ok(());
    }
    let uneven = Err(Error::UnevenDemands { resource });
    if model.is_per_job() {
        return uneven;
    }
    demands.fill(UNSEEN);
    for job in 0..model.jobs() {
        for pair in model.pairs_of(job) {
            let demand = model.demand_of(resource, &pair);
            let earlier = core::mem::replace(&mut demands[pair.place], demand);
            if earlier != UNSEEN && earlier != demand {
                return uneven;
            }
        }
    }
    Ok(())
}

/// How many jobs of this demand fit an amount, up to `most`. Firmware has no 64-bit division.
fn jobs_within(amount: i64, demand: i32, most: u32) -> u32 {
    let (mut count, mut step) = (0, (most + 1).next_power_of_two());
    while step > 1 {
        step /= 2;
        if i64::from(count + step) * i64::from(demand) <= amount {
            count += step;
        }
    }
    count.min(most)
}
