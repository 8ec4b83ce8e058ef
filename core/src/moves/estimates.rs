//! Quick estimates of what shifts and swaps add to the penalised cost, from dense tables of floats.
//! They only pick the moves that are worth evaluating, and are several times faster than that.

use core::ops::Range;

use super::Change;
use crate::memory::{Extent, layout};
use crate::numeric::excess::{added_overload, overload};
use crate::search::{Flow, Model, Search};

/// For a model without a load row.
#[derive(Default)]
pub(crate) struct Estimates<'a> {
    jobs: usize,
    rows: usize,
    /// `[place][cost, then each row's demand][job]`. Forbidden pairs cost infinity. It is
    /// empty unless the pairs were stated as a table, and estimates then read the problem itself.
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
    layout!(|size| {
        table: [f32; size.dense_pairs * (1 + size.rows)],
        place: [u16; size.jobs],
        departure: [f32; size.jobs],
        room: [f32; size.rows * size.jobs],
        weight: [f32; size.rows * size.jobs],
        here: [f32; size.jobs],
        there: [f32; size.jobs],
    } then note_size);

    fn note_size(&mut self, size: Extent) {
        (self.jobs, self.rows) = (size.jobs as usize, size.rows as usize);
    }

    /// Copies the next place's costs and demands. It is `Done` if none was left.
    pub fn load_next_place(&mut self, search: &mut Search) -> Flow {
        let (model, place) = (&search.model, self.places_loaded);
        if place == model.places() || self.table.is_empty() {
            return Flow::Done;
        }
        for line in 0..=self.rows {
            let start = self.start_of(place) + line * self.jobs;
            for (job, entry) in self.table[start..][..self.jobs].iter_mut().enumerate() {
                *entry = read(model, place, line, job);
            }
        }
        self.places_loaded += 1;
        search.charge_pairs(self.jobs);
        Flow::Continue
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
        self.departure[job] = change.penalty - self.entry(model, place, 0, job);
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
        let entry = |line| self.entry(&search.model, place, line, job);
        let (mut added, mut borne) = (entry(0), 0.0);
        let rows = search.state.slack(place).iter().zip(search.penalty.weights(place));
        for (row, (&slack, &weight)) in rows.enumerate() {
            added += weight * added_overload(slack as f32, entry(1 + row));
            borne += weight * overload(slack as f32);
        }
        (added, borne)
    }

    /// What it adds at the place of `ejected` if `job` replaces it, and how many rows are then
    /// overloaded there. `None` if `job` is there already, or may not go there.
    #[inline(always)]
    pub fn replacement(&self, model: &Model, ejected: usize, job: usize) -> Option<(f32, u32)> {
        let entry = |line| self.entry(model, self.place[ejected].into(), line, job);
        let (mut added, mut overloads) = (self.departure[ejected] + entry(0), 0);
        for row in 0..self.rows {
            let (cell, demand) = (row * self.jobs + ejected, entry(1 + row));
            added += self.weight[cell] * added_overload(self.room[cell], demand);
            overloads += u32::from(demand > self.room[cell]);
        }
        (added < f32::INFINITY && self.place[job] != self.place[ejected])
            .then_some((added, overloads))
    }

    /// Estimates both halves of the swaps of `job` with `others`, for [`Estimates::halves`].
    pub fn pair_with(&mut self, search: &mut Search, job: usize, others: Range<usize>) {
        if self.table.is_empty() {
            search.charge_pairs(4 * others.len());
            for other in others {
                let halves = [(job, other), (other, job)].map(|(ejected, job)| {
                    self.replacement(&search.model, ejected, job)
                        .map_or(f32::INFINITY, |half| half.0)
                });
                [self.here[other], self.there[other]] = halves;
            }
            return;
        }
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
                (0..count).for_each(|at| here[at] += weight * added_overload(room, theirs[at]));
                let rooms = &self.room[cells + others.start..][..count];
                let weights = &self.weight[cells + others.start..][..count];
                (0..count)
                    .for_each(|at| there[at] += weights[at] * added_overload(rooms[at], mine(at)));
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
    fn entry(&self, model: &Model, place: usize, line: usize, job: usize) -> f32 {
        if self.table.is_empty() {
            return read(model, place, line, job);
        }
        self.table[self.start_of(place) + line * self.jobs + job]
    }

    #[inline(always)]
    fn start_of(&self, place: usize) -> usize {
        place * (1 + self.rows) * self.jobs
    }
}

/// A pair's cost, on line 0, or its demand on the row before `line`.
#[inline(never)]
fn read(model: &Model, place: usize, line: usize, job: usize) -> f32 {
    match line.checked_sub(1) {
        None => model.cost(place, job).map_or(f32::INFINITY, |cost| cost as f32),
        Some(row) => model.demand(row, place, job) as f32,
    }
}
