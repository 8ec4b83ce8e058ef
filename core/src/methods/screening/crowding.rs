//! Looks for a set of agents that has less of a resource than the jobs confined to it need.
//!
//! Jobs go, round after round, to the agent that has been least crowded so far. Crowding evens out
//! wherever it can, and keeps growing on a set that is short. Each suspect set is checked exactly.

use super::shortage::{least_demand, test_shortage};
use crate::search::Search;

const ROUNDS: u32 = 24;

/// It borrows the working assignment, and the penalty weights for the crowding.
#[derive(Default)]
pub(crate) struct Crowding {
    resource: usize,
    round: u32,
    job: usize,
}

impl Crowding {
    /// Places one job or checks one set. Returns false once there is nothing more to try, or some
    /// feasible assignment is known.
    pub fn advance(&mut self, search: &mut Search) -> bool {
        if self.resource == search.model.resources() || search.record.value().is_some() {
            // An offer may have come in the middle of a round.
            search.restore_best();
            return false;
        }
        if self.job == 0 {
            search.state.clear(&search.model);
            search.charge_pairs(search.model.places());
            if self.round == 0 {
                search.penalty.update(|_, _, _| 0.0);
            }
        }
        if self.job < search.model.jobs() {
            self.place_job(search);
            self.job += 1;
        } else {
            self.end_round(search);
        }
        true
    }

    fn crowding(&self, search: &Search, place: usize) -> f32 {
        let overload = -search.state.slack(place)[self.resource] as f32;
        search.penalty.weights(place)[self.resource]
            + overload / search.model.typical_demand(self.resource)
    }

    fn place_job(&self, search: &mut Search) {
        let (model, job) = (&search.model, self.job);
        search.work += 4 * model.places() as u64;
        if least_demand(model, self.resource, job).0 == 0 {
            return;
        }
        let mut best = (f32::INFINITY, 0);
        for (place, _) in model.choices(job).filter(|&(place, _)| model.fits_alone(place, job)) {
            let crowding = self.crowding(search, place);
            best = if crowding < best.0 { (crowding, place) } else { best };
        }
        search.state.put(&search.model, job, best.1);
        search.charge_pairs(2 * search.model.places());
    }

    fn end_round(&mut self, search: &mut Search) {
        let (resource, agents) = (self.resource, search.model.agents());
        let overloaded = (0..agents).any(|agent| search.state.slack(agent)[resource] < 0);
        (self.job, self.round) = (0, self.round + 1);
        if overloaded {
            // Alternate between the most crowded agents and all that are crowded at all.
            let most =
                (0..agents).fold(0.0_f32, |most, agent| most.max(self.crowding(search, agent)));
            let least = most * [0.5, 0.2, 0.01][self.round as usize % 3];
            for agent in 0..agents {
                search.record.short_agents[agent] = u8::from(self.crowding(search, agent) > least);
            }
            test_shortage(search, resource);
            let Search { model, state, penalty, .. } = search;
            penalty.update(|place, row, weight| {
                weight - state.slack(place)[row] as f32 / model.typical_demand(row)
            });
        }
        if !overloaded || self.round == ROUNDS {
            (self.resource, self.round) = (resource + 1, 0);
        }
    }
}
