//! The first look at a problem, before any algorithm runs: a simple bound, and plain reasons for
//! infeasibility. Afterwards, every job is known to fit some place.

use super::Infeasibility;
use super::shortage::test_shortage;
use crate::search::Search;

#[derive(Default)]
pub(crate) struct Screening {
    measured: bool,
    job: usize,
    resource: usize,
    /// The sum and the largest of the jobs' cheapest costs.
    total: i64,
    dearest: i64,
}

impl Screening {
    /// Screens one job or one resource. Returns false when done.
    pub fn advance(&mut self, search: &mut Search) -> bool {
        let model = &search.model;
        if !self.measured {
            self.measured = true;
            search.model.measure();
            search.charge_pairs(search.model.jobs() * search.model.places());
        } else if self.job < model.jobs() {
            self.screen_job(search);
        } else if self.resource < model.resources() {
            search.record.short_agents.fill(1);
            test_shortage(search, self.resource);
            self.resource += 1;
        } else {
            let bound = if model.is_peak_load() {
                let mean = share_of(self.total.unsigned_abs(), model.agents().max(1) as u16);
                self.dearest.max(mean as i64)
            } else {
                self.total
            };
            search.record.raise_bound(bound);
            if search.state.is_complete() {
                search.keep_if_best();
            }
            return false;
        }
        search.record.infeasibility.is_none()
    }

    fn screen_job(&mut self, search: &mut Search) {
        let (model, job) = (&search.model, self.job);
        let fitting = model.choices(job).filter(|&(place, _)| model.fits_alone(place, job));
        match fitting.map(|(_, cost)| i64::from(cost)).min() {
            Some(cheapest) => {
                self.total += cheapest;
                self.dearest = self.dearest.max(cheapest);
            }
            None => search.record.infeasibility = Some(Infeasibility::JobFitsNoAgent { job }),
        }
        self.job += 1;
        search.charge_pairs(search.model.places());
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
