//! The employed bees: each has an assignment and penalty weights, and they are ranked by fitness.

use bytemuck::{Pod, Zeroable};

use crate::drivers::published::oscillation::penalised_cost;
use crate::memory::{Extent, layout};
use crate::numeric::sort::sort_by_key;
use crate::search::Search;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Bee {
    /// The penalised cost at the last visit.
    fitness: f64,
    /// The visits in a row on which the assignment did not improve.
    idle_visits: u64,
}

#[derive(Default)]
pub(super) struct Colony<'a> {
    bees: &'a mut [Bee],
    /// `[bee][job]`.
    assignments: &'a mut [u16],
    /// `[bee][place][row]`: each bee's penalty weights.
    weights: &'a mut [f32],
    /// The bees, the fittest first.
    ranking: &'a mut [u32],
}

impl<'a> Colony<'a> {
    // The size gives the number of bees too.
    layout!(|size: (Extent, u64)| {
        bees: [Bee; size.1],
        assignments: [u16; size.1 * size.0.positions],
        weights: [f32; size.1 * size.0.cells()],
        ranking: [u32; size.1],
    } then prepare);

    fn prepare(&mut self, _: (Extent, u64)) {
        self.bees.fill(Bee { fitness: f64::INFINITY, idle_visits: 0 });
        self.ranking.iter_mut().zip(0..).for_each(|(slot, bee)| *slot = bee);
    }

    /// Employs the scout that built the working assignment, if it is fitter than some bee.
    pub fn offer_scout(&mut self, search: &mut Search) {
        let fitness = |bee: usize| self.bees[bee].fitness;
        let weakest = (0..self.bees.len())
            .fold(0, |weakest, bee| if fitness(bee) > fitness(weakest) { bee } else { weakest });
        search.charge(2 * self.bees.len());
        if penalised_cost(search) < fitness(weakest) {
            self.store(search, weakest);
        }
    }

    pub fn rank(&mut self, search: &mut Search) {
        sort_by_key(self.ranking, |bee| self.bees[bee as usize].fitness);
        search.charge(30 * self.bees.len());
    }

    pub fn bee_at(&self, rank: usize) -> usize {
        self.ranking[rank] as usize
    }

    /// Makes a bee's assignment and weights the working ones.
    pub fn load(&self, search: &mut Search, bee: usize) {
        let jobs = search.model.problem().dimensions().jobs;
        search.state.load(&search.model, &self.assignments[bee * jobs..][..jobs]);
        let (places, rows) = (search.model.places(), search.model.rows());
        search.penalty.update(|place, row, _| self.weights[(bee * places + place) * rows + row]);
        search.charge_pairs(2 * jobs + places);
    }

    /// Makes the working assignment and weights a bee's.
    pub fn store(&mut self, search: &mut Search, bee: usize) {
        let jobs = search.model.problem().dimensions().jobs;
        search.state.save(&search.model, &mut self.assignments[bee * jobs..][..jobs]);
        let (places, rows) = (search.model.places(), search.model.rows());
        for place in 0..places {
            self.weights[(bee * places + place) * rows..][..rows]
                .copy_from_slice(search.penalty.weights(place));
        }
        self.bees[bee].fitness = penalised_cost(search);
        search.charge(jobs);
    }

    /// Counts a visit, and says whether the bee now abandons its assignment.
    pub fn abandons(&mut self, bee: usize, improved: bool, limit: u32) -> bool {
        let idle_visits = &mut self.bees[bee].idle_visits;
        *idle_visits = if improved { 0 } else { *idle_visits + 1 };
        let abandons = *idle_visits > limit.into();
        if abandons {
            *idle_visits = 0;
        }
        abandons
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bee_abandons_after_more_idle_visits_in_a_row_than_the_limit() {
        let mut colony = Colony { bees: &mut [Bee::zeroed()], ..Colony::default() };
        let improved = [false, false, true, false, false, false, false];
        let abandons = improved.map(|improved| colony.abandons(0, improved, 2));
        assert_eq!(abandons, [false, false, false, false, false, true, false]);
    }
}
