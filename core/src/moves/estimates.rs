//! Quick estimates of what shifts and swaps add to the penalised cost, from dense tables of floats.
//! They only pick the moves that are worth evaluating, and are several times faster than that.

use core::ops::Range;

use super::Change;
use crate::memory::{Arena, NoRoom};
use crate::search::{Model, Search};

#[derive(Default)]
pub(crate) struct Estimates<'a> {
    jobs: usize,
    rows: usize,
    /// `[place][cost, then each row's demand][job]`. Forbidden pairs cost infinity.
    table: &'a mut [f32],
    places_loaded: usize,
    /// Per job, its place, and what taking it off adds.
    place: &'a mut [u16],
    departure: &'a mut [f32],
    /// `[row][job]`: the slack of its place without it, and that place's weight.
    room: &'a mut [f32],
    weight: &'a mut [f32],
    /// Per job, the results of [`Estimates::pair_with`].
    here: &'a mut [f32],
    there: &'a mut [f32],
}

impl<'a> Estimates<'a> {
    /// `rows` includes the load row, whose share goes to the costs.
    pub const fn bytes(jobs: u64, places: u64, rows: u64) -> u64 {
        56 + jobs * (14 + 8 * rows + 4 * places * rows)
    }

    /// For a model without a load row.
    pub fn set_up(&mut self, model: &Model, arena: &mut Arena<'a>) -> Result<(), NoRoom> {
        let (jobs, rows) = (model.jobs(), model.rows());
        (self.jobs, self.rows) = (jobs, rows);
        self.table = arena.take(model.places() * (1 + rows) * jobs)?;
        self.place = arena.take(jobs)?;
        self.departure = arena.take(jobs)?;
        self.room = arena.take(rows * jobs)?;
        self.weight = arena.take(rows * jobs)?;
        self.here = arena.take(jobs)?;
        self.there = arena.take(jobs)?;
        Ok(())
    }

    /// Copies the next place's costs and demands. Returns false if none was left.
    pub fn load_next_place(&mut self, search: &mut Search) -> bool {
        let (model, place) = (&search.model, self.places_loaded);
        if place == model.places() {
            return false;
        }
        let start = self.start_of(place);
        for job in 0..self.jobs {
            let cost = model.cost(place, job).map_or(f32::INFINITY, |cost| cost as f32);
            self.table[start + job] = cost;
            for row in 0..self.rows {
                self.table[start + (1 + row) * self.jobs + job] =
                    model.demand(row, place, job) as f32;
            }
        }
        self.places_loaded += 1;
        search.charge_pairs(self.jobs);
        true
    }

    /// How far above zero the estimate of an improving move can lie, as floats round large costs.
    pub fn tolerance(model: &Model) -> f32 {
        (model.largest_cost() >> 21) as f32
    }

    /// Takes in the working assignment and the weights, as far as they bear on `job`.
    #[inline]
    pub fn refresh(&mut self, search: &mut Search, job: usize) {
        let Search { model, state, penalty, .. } = &*search;
        let place = state.place_of(job);
        let demand = |row| i64::from(model.demand(row, place, job));
        let mut change = Change::default();
        change.add_use(search, place, |row| -demand(row));
        self.place[job] = place as u16;
        self.departure[job] = change.penalty - self.table[self.start_of(place) + job];
        for (row, &slack) in state.slack(place).iter().enumerate() {
            self.room[row * self.jobs + job] = (slack + demand(row)) as f32;
            self.weight[row * self.jobs + job] = penalty.weights(place)[row];
        }
        search.charge_pairs(2);
    }

    /// What taking `job` off its place adds.
    #[inline]
    pub fn departure(&self, job: usize) -> f32 {
        self.departure[job]
    }

    /// What putting `job` on another place than its own adds, and the penalty that the place bears
    /// already.
    #[inline(always)]
    pub fn arrival(&self, search: &Search, place: usize, job: usize) -> (f32, f32) {
        let mut entry = self.start_of(place) + job;
        let (mut added, mut borne) = (self.table[entry], 0.0);
        for (&slack, &weight) in search.state.slack(place).iter().zip(search.penalty.weights(place))
        {
            entry += self.jobs;
            added += weight * excess(self.table[entry], slack as f32);
            borne += weight * positive(-slack as f32);
        }
        (added, borne)
    }

    /// What it adds at the place of `ejected` if `job` replaces it, and how many rows are then
    /// overloaded there. `None` if `job` is there already, or may not go there.
    #[inline(always)]
    pub fn replacement(&self, ejected: usize, job: usize) -> Option<(f32, u32)> {
        let mut entry = self.start_of(self.place[ejected].into()) + job;
        let (mut added, mut overloads) = (self.departure[ejected] + self.table[entry], 0);
        for row in 0..self.rows {
            entry += self.jobs;
            let cell = row * self.jobs + ejected;
            added += self.weight[cell] * excess(self.table[entry], self.room[cell]);
            overloads += u32::from(self.table[entry] > self.room[cell]);
        }
        (added < f32::INFINITY && self.place[job] != self.place[ejected])
            .then_some((added, overloads))
    }

    /// Estimates both halves of the swaps of `job` with `others`, for [`Estimates::halves`].
    pub fn pair_with(&mut self, search: &mut Search, job: usize, others: Range<usize>) {
        let (jobs, stride, count) = (self.jobs, self.start_of(1), others.len());
        let (home, departure) = (self.place[job], self.departure[job]);
        let places = &self.place[others.start..][..count];
        let here = &mut self.here[others.start..][..count];
        let there = &mut self.there[others.start..][..count];
        for line in 0..=self.rows {
            let theirs =
                &self.table[usize::from(home) * stride + line * jobs + others.start..][..count];
            let column = &self.table[line * jobs + job..];
            let mine = |at: usize| column[usize::from(places[at]) * stride];
            if line == 0 {
                for at in 0..count {
                    here[at] =
                        if places[at] == home { f32::INFINITY } else { departure } + theirs[at];
                }
                let departures = &self.departure[others.start..][..count];
                (0..count).for_each(|at| there[at] = departures[at] + mine(at));
            } else {
                let cells = (line - 1) * jobs;
                let (room, weight) = (self.room[cells + job], self.weight[cells + job]);
                (0..count).for_each(|at| here[at] += weight * excess(theirs[at], room));
                let rooms = &self.room[cells + others.start..][..count];
                let weights = &self.weight[cells + others.start..][..count];
                (0..count).for_each(|at| there[at] += weights[at] * excess(mine(at), rooms[at]));
            }
        }
        search.charge(20 + count * (2 + self.rows) / 2);
    }

    /// What the swap with `other` adds at the paired job's place, and at that of `other`. The first
    /// is infinite if they share a place.
    #[inline(always)]
    pub fn halves(&self, other: usize) -> (f32, f32) {
        (self.here[other], self.there[other])
    }

    #[inline(always)]
    fn start_of(&self, place: usize) -> usize {
        place * (1 + self.rows) * self.jobs
    }
}

/// The overload that `demand` adds to a row with this much room.
#[inline(always)]
fn excess(demand: f32, room: f32) -> f32 {
    positive(demand - positive(room))
}

/// Unlike `f32::max`, this is a single instruction.
#[inline(always)]
fn positive(value: f32) -> f32 {
    if value > 0.0 { value } else { 0.0 }
}
