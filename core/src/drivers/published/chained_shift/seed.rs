//! Steps 7 and 8 of section 3.5: the seed, and the shifts from it that have been tried.

use crate::drivers::published::oscillation::penalised_cost;
use crate::memory::{Arena, NoRoom};
use crate::moves::{Estimates, Shift};
use crate::search::{Model, Search};

#[derive(Default)]
pub(super) struct Seed<'a> {
    assignment: &'a mut [u16],
    /// The working assignment, kept while the seed is valued.
    rival: &'a mut [u16],
    /// `[job][place]`: nonzero for the shifts in the tabu set T.
    tried: &'a mut [u8],
}

impl<'a> Seed<'a> {
    pub const fn bytes(jobs: u64, places: u64) -> u64 {
        24 + 4 * jobs + jobs * places
    }

    pub fn set_up(&mut self, model: &Model, arena: &mut Arena<'a>) -> Result<(), NoRoom> {
        self.assignment = arena.take(model.jobs())?;
        self.rival = arena.take(model.jobs())?;
        self.tried = arena.take(model.jobs() * model.places())?;
        Ok(())
    }

    /// Makes the working assignment the seed.
    pub fn plant(&mut self, search: &Search) {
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
                self.plant(search);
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
        self.tried[shift.job * search.model.places() + shift.to] = 1;
        Some(shift)
    }

    fn best_untried(&self, search: &mut Search, estimates: &Estimates) -> Option<Shift> {
        let mut best = (f32::INFINITY, None);
        for (job, tried) in self.tried.chunks(search.model.places().max(1)).enumerate() {
            let from = search.state.place_of(job);
            for to in (0..tried.len()).filter(|&to| to != from && tried[to] == 0) {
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
