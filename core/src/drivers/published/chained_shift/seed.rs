//! Steps 7 and 8 of section 3.5: the seed, and the shifts from it that have been tried.

use crate::drivers::published::oscillation::penalised_cost;
use crate::memory::layout;
use crate::moves::{Estimates, Shift};
use crate::search::Search;

#[derive(Default)]
pub(super) struct Seed<'a> {
    assignment: &'a mut [u16],
    /// The working assignment, kept while the seed is valued.
    rival: &'a mut [u16],
    /// Per pair: nonzero for the shifts in the tabu set T.
    tried: &'a mut [u8],
}

impl<'a> Seed<'a> {
    layout!(|size| {
        assignment: [u16; size.positions],
        rival: [u16; size.positions],
        tried: [u8; size.pairs],
    });

    /// Makes the working assignment the seed.
    pub fn adopt(&mut self, search: &Search) {
        search.state.save(&search.model, self.assignment);
        self.tried.fill(0);
    }

    /// Step 7: the better of the seed and the working assignment, by today's weights, becomes both.
    pub fn compete(&mut self, search: &mut Search) {
        let rival_cost = penalised_cost(search);
        search.state.save(&search.model, self.rival);
        search.charge_pairs(4 * search.model.jobs());
        if self.rival != self.assignment {
            search.state.load(&search.model, self.assignment);
            if rival_cost <= penalised_cost(search) {
                search.state.load(&search.model, self.rival);
                self.adopt(search);
            }
        }
    }

    /// Step 8: the best shift from the seed that is not yet tried. Once all are, they are all free
    /// again. `None` if no job can move.
    pub fn next_shift(&mut self, search: &mut Search, estimates: &Estimates) -> Option<Shift> {
        let shift = self.best_untried(search, estimates).or_else(|| {
            self.tried.fill(0);
            self.best_untried(search, estimates)
        })?;
        self.tried[search.model.pair_index(shift.to, shift.job)] = 1;
        Some(shift)
    }

    fn best_untried(&self, search: &mut Search, estimates: &Estimates) -> Option<Shift> {
        let mut best = (f32::INFINITY, None);
        for job in 0..search.model.jobs() {
            let (model, from) = (&search.model, search.state.place_of(job));
            let is_untried = |&to: &usize| to != from && self.tried[model.pair_index(to, job)] == 0;
            for to in model.stated_places(job).filter(is_untried) {
                let change = estimates.departure(job) + estimates.arrival(search, to, job).0;
                if change < best.0 {
                    best = (change, Some(Shift { job, to }));
                }
            }
        }
        search.charge_pairs(self.tried.len() / 2);
        best.1
    }
}
