//! The first look at a problem, before any algorithm runs: a simple bound, and plain reasons for
//! infeasibility. Afterwards, every job is known to fit some place.

mod counting;
mod crowding;
mod shortage;

pub(crate) use counting::count_under_rules;
pub(crate) use crowding::Crowding;
pub(crate) use shortage::{explain_shortage, is_confined};

use crate::problem::Infeasibility;
use crate::search::{Flow, Search};
use shortage::test_overall_shortage;

#[derive(Default)]
pub(crate) struct Screening {
    measured: bool,
    job: usize,
    resource: usize,
    /// The sum and the largest of the jobs' cheapest costs.
    total: i64,
    dearest: i64,
    /// The sum of their least demands on the first resource, which spares it a pass of its own.
    first_demand: i64,
}

impl Screening {
    /// Screens one job or one resource.
    pub fn advance(&mut self, search: &mut Search) -> Flow {
        let model = &search.model;
        if !self.measured {
            self.measured = true;
            let pairs = search.model.measure();
            search.charge_pairs(pairs);
        } else if self.job < model.jobs() {
            self.screen_job(search);
        } else if self.resource < model.resources() {
            let add = |sum: i64, agent| sum.saturating_add(model.capacity(0, agent));
            if self.resource > 0 || self.first_demand > (0..model.agents()).fold(0, add) {
                test_overall_shortage(search, self.resource);
            }
            self.resource += 1;
        } else {
            self.conclude(search);
            return Flow::Done;
        }
        if search.record.infeasibility.is_none() { Flow::Continue } else { Flow::Done }
    }

    fn screen_job(&mut self, search: &mut Search) {
        let (model, mut cheapest, mut smallest) = (&search.model, i64::MAX, i32::MAX);
        let read = model.for_distinct_pairs(
            self.job,
            true,
            #[inline(always)]
            |pair| {
                // A job that is left out adds to no load.
                let counts = pair.place < model.agents() || !model.is_peak_load();
                cheapest = cheapest.min(if counts { pair.cost.into() } else { 0 });
                smallest = smallest.min(model.demand_of(0, &pair));
            },
        );
        if cheapest == i64::MAX {
            let job = model.bundles().lead(self.job);
            search.record.infeasibility = Some(Infeasibility::JobFitsNoAgent { job });
        } else {
            self.total += cheapest;
            self.first_demand += i64::from(smallest);
            self.dearest = self.dearest.max(cheapest);
        }
        self.job += 1;
        search.charge_pairs(read);
    }

    fn conclude(&self, search: &mut Search) {
        let model = &search.model;
        let bound = if model.is_peak_load() {
            let mean = share_of(self.total.unsigned_abs(), model.agents().max(1) as u16);
            self.dearest.max(mean as i64)
        } else if model.objective().has_loads() {
            -(model.jobs() as i64) * i64::from(model.largest_cost())
        } else {
            self.total
        };
        search.record.raise_bound(bound);
        if search.state.is_complete() {
            search.keep_if_best();
        }
        // Without jobs there is one plan, which soft floors may charge.
        if search.model.jobs() == 0 {
            match search.record.value() {
                Some(value) => search.record.raise_bound(value),
                None => search.record.infeasibility = Some(Infeasibility::SearchExhausted),
            }
        }
    }
}

/// `total / agents`, rounded up. Dividing 16 bits at a time spares firmware a 64-bit division
/// routine of 800 bytes.
fn share_of(total: u64, agents: u16) -> u64 {
    let (mut quotient, mut remainder) = (0, 0);
    for shift in [48, 32, 16, 0] {
        let part = remainder << 16 | u32::from((total >> shift) as u16);
        quotient = quotient << 16 | u64::from(part / u32::from(agents));
        remainder = part % u32::from(agents);
    }
    quotient + u64::from(remainder > 0)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_share_is_the_quotient_rounded_up() {
        for total in [0, 1, 65_000, 65_537, (1 << 52) - 1, u64::MAX] {
            for agents in [1, 2, 7, 65_000] {
                assert_eq!(super::share_of(total, agents), total.div_ceil(agents.into()));
            }
        }
    }
}
