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
                let mean = self.total.unsigned_abs().div_ceil(model.agents().max(1) as u64);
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
