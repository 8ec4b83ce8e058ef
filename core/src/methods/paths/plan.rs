//! The prices, and the part of the working assignment that is optimal under them.
//!
//! Every placed job is where its cost plus the price is least, other copies aside. A place with a
//! positive price is at its ceiling, and one with a negative price is not above its floor. Prices
//! only rise. Once every job is placed and every floor is met, that proves the plan optimal.

use core::hint::select_unpredictable;

use super::columns::Columns;
use super::quotas::Quotas;
use super::scan::{self, UNREACHED};
use crate::memory::layout;
use crate::search::Search;

/// The first price of a place with a floor. It outweighs the cost of any path, so floors come first.
pub(super) const FLOOR_PRICE: i64 = -(1 << 51);
/// The rank of a place that a scan must pass over.
pub(super) const PASSED_OVER: i64 = 4 * UNREACHED;
const WORK_PER_MOVE: usize = 40;

#[derive(Default)]
pub(super) struct Plan<'a> {
    pub columns: Columns<'a>,
    pub quotas: Quotas<'a>,
    pub price: &'a mut [i64],
    /// Per place, its number of jobs.
    pub held: &'a mut [u32],
    /// Per placed job, its cost.
    pub cost: &'a mut [i32],
    /// Per place, twice its price, and one more if it wants no job, so that ties favour those that
    /// do. It only adds speed, and may be empty.
    pub rank: &'a mut [i64],
    pub unplaced: usize,
}

impl<'a> Plan<'a> {
    layout!(|size| {
        quotas: (Quotas),
        price: [i64; size.places],
        held: [u32; size.places],
        cost: [i32; size.jobs],
    });

    /// Takes every job off its place, and sets the first prices.
    pub fn begin(&mut self, search: &mut Search) {
        let Search { model, state, vectors, work, .. } = search;
        let has_free_prices = self.quotas.is_tight && !model.is_peak_load() && !model.is_per_job();
        state.clear(model);
        self.unplaced = model.jobs();
        for place in 0..model.places() {
            self.held[place] = 0;
            self.price[place] = if self.quotas.floor[place] > 0 { FLOOR_PRICE } else { 0 };
            // Where all places end up full, any first prices will do. These give each a keen job.
            if let Some(costs) = model.cost_slice(place).filter(|_| has_free_prices) {
                let factor = model.cost_factor();
                let flipped = |&cost: &i32| cost.wrapping_mul(-factor);
                let most = vectors.run(|| costs.iter().map(flipped).fold(i32::MIN, i32::max));
                self.price[place] = i64::from(most) - i64::from(i32::MIN);
                *work += costs.len() as u64 / 4;
            }
            self.update_rank(place);
        }
        search.charge_pairs(search.model.places());
    }

    pub fn is_vectorised(&self) -> bool {
        self.has_ranks() && self.columns.has_rows()
    }

    fn has_ranks(&self) -> bool {
        !self.rank.is_empty()
    }

    /// The jobs that a place should have at its price.
    #[inline(always)]
    pub fn quota(&self, place: usize) -> u32 {
        if self.price[place] < 0 { self.quotas.floor[place] } else { self.quotas.ceiling[place] }
    }

    pub fn wants_job(&self, place: usize) -> bool {
        self.held[place] < self.quota(place)
    }

    /// The price at which a place would take one more job and give none up.
    #[inline]
    pub fn entry_price(&self, place: usize) -> Option<i64> {
        let has_room = self.held[place] < self.quotas.ceiling[place];
        has_room.then(|| if self.wants_job(place) { self.price[place] } else { 0 })
    }

    pub fn update_rank(&mut self, place: usize) {
        if self.has_ranks() {
            self.rank[place] = 2 * self.price[place] + i64::from(!self.wants_job(place));
        }
    }

    #[inline(never)]
    pub fn put(&mut self, search: &mut Search, job: usize, place: usize) {
        self.remove(search, job);
        search.state.put(&search.model, job, place);
        self.cost[job] = search.model.cost(place, job).unwrap_or(0);
        self.held[place] += 1;
        self.unplaced -= 1;
        self.update_rank(place);
        search.charge(WORK_PER_MOVE);
    }

    #[inline(never)]
    pub fn remove(&mut self, search: &mut Search, job: usize) {
        if search.state.is_placed(job) {
            let place = search.state.place_of(job);
            search.state.remove(&search.model, job);
            self.held[place] -= 1;
            self.unplaced += 1;
            self.update_rank(place);
            search.charge(WORK_PER_MOVE);
        }
    }

    /// The place where the job's cost plus the price is least, and that sum, among the places that
    /// hold neither it nor a copy of it.
    pub fn best_other_place(&mut self, search: &mut Search, job: usize) -> Option<(usize, i64)> {
        let mut best = (0, UNREACHED);
        if self.has_ranks() {
            places_of_copies(search, job).for_each(|place| self.rank[place] = PASSED_OVER);
            let (rank, work) = (&*self.rank, &mut search.work);
            if self.columns.has_rows() {
                let row = self.columns.row(&search.model, job);
                best = search.vectors.run(
                    #[inline(always)]
                    || scan::cheapest(row, rank),
                );
                *work += 20 + row.len() as u64 / 3;
            } else {
                *work += self.columns.visit(
                    &search.model,
                    job,
                    #[cfg_attr(not(target_os = "none"), inline(always))]
                    |place, cost| {
                        let key = 2 * i64::from(cost) + rank[place];
                        best = select_unpredictable(key < best.1, (place, key), best);
                    },
                ) as u64;
            }
            places_of_copies(search, job).for_each(|place| self.update_rank(place));
        } else {
            let work = self.columns.visit(
                &search.model,
                job,
                #[cfg_attr(not(target_os = "none"), inline(always))]
                |place, cost| {
                    let key = 2 * (i64::from(cost) + self.price[place]);
                    if key < best.1 {
                        let key = key + i64::from(!self.wants_job(place));
                        if key < best.1 && !holds_copy(search, job, place) {
                            best = (place, key);
                        }
                    }
                },
            );
            search.charge(work);
        }
        (best.1 < UNREACHED).then_some((best.0, best.1 >> 1))
    }
}

/// The places of the job and of its copies.
#[inline]
pub(super) fn places_of_copies(search: &Search, job: usize) -> impl Iterator<Item = usize> {
    let (state, copies) = (&search.state, search.model.copies_of(search.model.bundles().lead(job)));
    copies.filter(|&copy| state.is_placed(copy)).map(|copy| state.place_of(copy))
}

#[inline]
pub(super) fn holds_copy(search: &Search, job: usize, place: usize) -> bool {
    if search.model.bundles().is_identity() {
        return search.state.place_of(job) == place;
    }
    places_of_copies(search, job).any(|held| held == place)
}
