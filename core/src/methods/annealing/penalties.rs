//! What each broken limit costs the search. A weight grows while its limit is broken, and all of
//! them fade.

use bytemuck::{Pod, Zeroable};

use super::WalkSize;
use crate::memory::layout;
use crate::numeric::excess::overload;
use crate::numeric::fast_math::within;
use crate::search::{Model, Pair, Search, State, UNREACHABLE_USE};

/// In typical spreads of costs per typical demand: the first weight, and the range of all weights.
const FIRST_WEIGHT: f32 = 0.5;
const LIGHTEST: f32 = 1e-3;
const HEAVIEST: f32 = 1e6;
/// Most counters are seldom broken, so their weights have long to fade. They stop sooner.
const LIGHTEST_COUNTER: f32 = 0.03;
/// Until there are prices, a peak objective charges this for any use, which keeps the total low.
const FIRST_PRICE: f32 = 0.25;
/// Per typical demand. Under a peak objective the largest violation counts, so penalties curve
/// upwards, which keeps violations from piling up where the weight is lightest.
const PEAK_CURVATURE: f32 = 3.0;
/// Just above its price, a weight makes breaking the limit just fail to pay.
const PRICE_MULTIPLE: f32 = 1.2;

/// One row of one place.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Cell {
    /// Zero, unless a peak objective has lowered the ceiling below the capacity.
    least_slack: i64,
    weight: f32,
    /// Under a peak objective, what a unit of use is worth. It stands in for the costs.
    price: f32,
    /// The weight that trades a typical demand for a typical spread of costs.
    natural: f32,
    /// The factor on a violation's square.
    curvature: f32,
}

impl Cell {
    /// What it costs to use `added` more.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn change(&self, slack: i64, added: i64) -> f32 {
        let room = slack - self.least_slack;
        let (before, after) = (overload(room), overload(room - added));
        let growth = (after - before) as f32 * (1.0 + self.curvature * (after + before) as f32);
        self.weight * growth + self.price * added as f32
    }
}

#[derive(Default)]
pub(super) struct Penalties<'a> {
    /// `[place][row]`.
    cells: &'a mut [Cell],
    /// Per slot of a counter, for a typical amount.
    pub weights: &'a mut [f32],
    /// Per place, a charge on each job there. It empties a place that should close.
    pub tolls: &'a mut [f32],
    /// Per row, a place's slacks before a change.
    slacks: &'a mut [i64],
    rows: usize,
    /// The typical spread of costs.
    pub unit: f32,
    /// What no counter's weight fades below.
    least_weight: f32,
    is_too_heavy: bool,
}

impl<'a> Penalties<'a> {
    layout!(|size: WalkSize| {
        cells: [Cell; size.model.cells()],
        weights: [f32; size.slots],
        tolls: [f32; size.model.places],
        slacks: [i64; size.model.rows],
    });

    pub fn begin(&mut self, model: &Model) {
        (self.rows, self.unit) = (model.rows(), model.typical_cost_spread());
        for (index, cell) in self.cells.iter_mut().enumerate() {
            let row = index % self.rows;
            cell.natural = self.unit / model.typical_demand(row);
            cell.curvature =
                if model.tightens(row) { PEAK_CURVATURE } else { 0.0 } / model.typical_demand(row);
            if model.tightens(row)
                && totals_vary(model)
                && (row == model.resources() || model.is_per_job())
            {
                cell.price = FIRST_PRICE * cell.natural;
            }
        }
        self.start_anew(1.0, 1.0);
    }

    /// Starts again from prices, which are `[place][row]`.
    pub fn follow(&mut self, model: &Model, prices: &[f32]) {
        // Without costs, only the prices' proportions mean anything.
        let mut worth = 0.0;
        for (index, (cell, price)) in self.cells.iter().zip(prices).enumerate() {
            worth += if model.tightens(index % self.rows) { price / cell.natural } else { 0.0 };
        }
        let factor =
            if model.objective().is_sum() { 1.0 } else { model.agents() as f32 / worth.max(1e-9) };
        for (index, (cell, price)) in self.cells.iter_mut().zip(prices).enumerate() {
            let price = (factor * price).min(HEAVIEST * cell.natural);
            if !model.is_per_job() && model.tightens(index % self.rows) {
                cell.price = price;
            }
            cell.weight = 0.05 * cell.natural + PRICE_MULTIPLE * price;
        }
    }

    /// Sets every ceiling to that of an answer with the value `aim`.
    pub fn aim_at(&mut self, search: &mut Search, aim: i64) {
        search.state.set_load_cap(&search.model, aim);
        let Search { model, state, .. } = &*search;
        for (index, cell) in self.cells.iter_mut().enumerate() {
            let (place, row) = (index / self.rows, index % self.rows);
            cell.least_slack = match place < model.agents() {
                true => state.capacity(model, row, place) - search.ceiling(row, place, aim),
                false => -UNREACHABLE_USE,
            };
        }
        search.charge(20 * self.cells.len());
    }

    /// What it adds to a place's penalty that one job arrives, one leaves, or both.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn change(
        &self,
        search: &Search,
        place: usize,
        arriving: Option<&Pair>,
        leaving: Option<&Pair>,
    ) -> f32 {
        let Search { model, state, .. } = search;
        let mut change = 0.0;
        for (row, (cell, &slack)) in self.cells_of(place).iter().zip(state.slack(place)).enumerate()
        {
            let demand =
                |pair: Option<&Pair>| pair.map_or(0, |pair| i64::from(model.demand_of(row, pair)));
            change += cell.change(slack, demand(arriving) - demand(leaving));
        }
        change
    }

    /// Adds a pair to the rows and the counters (`sign` is 1) or takes it off (-1), with all that its
    /// switches do. Returns the change in charges and penalties. The opposite sign undoes it.
    pub fn count_in_full(&mut self, search: &mut Search, pair: &Pair, sign: i32) -> f32 {
        let Search { model, state, .. } = search;
        self.note_slacks(state, pair.place);
        state.use_rows(model, pair, sign);
        let mut change = state.count(model, pair, sign.into(), self.weights);
        let slacks = self.slacks.iter().zip(state.slack(pair.place));
        for (cell, (&before, &after)) in self.cells_of(pair.place).iter().zip(slacks) {
            change += cell.change(before, before - after);
        }
        search.charge_pairs(2);
        change
    }

    /// Adds a pair to the counters alone. Returns the change in charges and penalties, and the room
    /// that its set-ups take, in typical demands.
    pub fn count_with_setups(
        &mut self,
        model: &Model,
        state: &mut State,
        pair: &Pair,
    ) -> (f32, f32) {
        self.note_slacks(state, pair.place);
        let change = state.count(model, pair, 1, self.weights);
        let slacks = self.slacks.iter().zip(state.slack(pair.place)).enumerate();
        let taken = slacks
            .map(|(row, (before, after))| (before - after) as f32 / model.typical_demand(row));
        (change, taken.sum())
    }

    fn note_slacks(&mut self, state: &State, place: usize) {
        self.slacks.iter_mut().zip(state.slack(place)).for_each(|(before, &now)| *before = now);
    }

    /// Multiplies the weight of each ceiling that a place breaks by `factor`. Returns their number.
    pub fn raise(&mut self, search: &Search, place: usize, factor: f32) -> usize {
        let cells = &mut self.cells[place * self.rows..][..self.rows];
        let mut broken = 0;
        for (cell, &slack) in cells.iter_mut().zip(search.state.slack(place)) {
            if slack < cell.least_slack {
                broken += 1;
                self.is_too_heavy |= raise(&mut cell.weight, factor, cell.natural);
            }
        }
        broken
    }

    /// Multiplies the weight of each broken limit of a counter by `factor`.
    pub fn raise_counters(&mut self, search: &mut Search, factor: f32) {
        for rank in 0..search.state.broken().len() {
            if let Some((counter, _, scope)) = search.broken_limit(rank) {
                self.is_too_heavy |=
                    raise(&mut self.weights[counter.weight_at(scope)], factor, self.unit);
            }
        }
        search.charge(30 * search.state.broken().len());
    }

    /// Raises the lightest weights of counters. Among hundreds of them, a walk that is pressed by
    /// the rows would else find a light one to break for each that it mends.
    pub fn raise_least(&mut self, factor: f32) {
        self.least_weight = self.least_weight.max(LIGHTEST_COUNTER * self.unit);
        self.is_too_heavy |= raise(&mut self.least_weight, factor, self.unit);
    }

    /// Makes the weights so many times the first ones.
    pub fn start_anew(&mut self, for_rows: f32, for_counters: f32) {
        for cell in &mut *self.cells {
            cell.weight = for_rows * FIRST_WEIGHT * cell.natural;
        }
        self.weights.fill(for_counters * FIRST_WEIGHT * self.unit);
    }

    pub fn begin_cycle(&mut self) {
        self.tolls.fill(0.0);
        self.least_weight = 0.0;
    }

    /// Makes it dearer to stay on this place.
    pub fn raise_toll(&mut self, place: usize, factor: f32) {
        self.tolls[place] = self.tolls[place].max(0.1 * self.unit);
        raise(&mut self.tolls[place], factor * factor, self.unit);
    }

    /// Multiplies all weights by `factor`, or halves them if one has reached the top of the range.
    /// Returns the work that it took.
    pub fn fade(&mut self, factor: f32) -> usize {
        let factor = if core::mem::take(&mut self.is_too_heavy) { 0.5 } else { factor };
        for cell in &mut *self.cells {
            cell.weight = (cell.weight * factor).max(LIGHTEST * cell.natural);
        }
        self.least_weight *= factor;
        let least = self.least_weight.max(LIGHTEST_COUNTER * self.unit);
        self.weights
            .iter_mut()
            .for_each(|weight| *weight = within(*weight * factor, least, f32::MAX));
        self.cells.len() + self.weights.len() / 4
    }

    #[inline(always)]
    fn cells_of(&self, place: usize) -> &[Cell] {
        &self.cells[place * self.rows..][..self.rows]
    }
}

/// Whether it depends on the plan how much the agents hold together.
fn totals_vary(model: &Model) -> bool {
    !model.is_per_job() || model.counters().is_some_and(|counters| counters.switches_add_to_rows)
}

/// Says whether the weight is at the top of its range.
fn raise(weight: &mut f32, factor: f32, natural: f32) -> bool {
    *weight = (*weight * factor).min(HEAVIEST * natural);
    *weight == HEAVIEST * natural
}
