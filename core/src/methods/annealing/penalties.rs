//! What each broken limit costs the search. A weight grows while its limit is broken, and all of
//! them fade.

use bytemuck::{Pod, Zeroable};

use super::WalkSize;
use crate::memory::layout;
use crate::rules::Row;
use crate::search::{Limits, Model, Pair, Search, UNREACHABLE_USE};

/// In typical spreads of costs per typical demand: the first weight, and the range of all weights.
const FIRST_WEIGHT: f32 = 0.5;
const LIGHTEST: f32 = 1e-3;
const HEAVIEST: f32 = 1e6;
/// A crowd is seldom broken, so its weight has long to fade: it stops at this many times the least.
const CROWD_FLOOR: f32 = 30.0;
/// Per typical demand. Under a peak objective the largest violation counts, so penalties curve
/// upwards, which keeps violations from piling up where the weight is lightest.
const PEAK_CURVATURE: f32 = 3.0;
/// Just above its price, a weight makes breaking the limit just fail to pay.
const PRICE_MULTIPLE: f32 = 1.2;

/// One row of one place.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Cell {
    row: Row,
    /// The slack when nothing is used.
    capacity: i64,
    overload_weight: f32,
    shortfall_weight: f32,
    /// Under a peak objective, what a unit of use is worth. It stands in for the costs.
    price: f32,
    /// The weight that trades a typical demand for a typical spread of costs.
    natural: f32,
    /// The factor on a violation's square.
    curvature: f32,
    padding: u32,
}

impl Cell {
    /// The growth of a violation, with that of its square.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn growth(&self, before: i64, after: i64) -> f32 {
        (after - before) as f32 * (1.0 + self.curvature * (after + before) as f32)
    }

    /// A place that may close is no further from its floor than from being empty.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn shortfall(&self, slack: i64, may_close: bool) -> i64 {
        let shortfall = self.row.shortfall(slack);
        if may_close { shortfall.min((self.capacity - slack).max(1)) } else { shortfall }
    }
}

#[derive(Default)]
pub(super) struct Penalties<'a> {
    /// `[place][row]`.
    cells: &'a mut [Cell],
    /// Per crowd set.
    pub crowd_weights: &'a mut [f32],
    /// Per place, a charge on each job there. It empties a place that should close.
    pub tolls: &'a mut [f32],
    pub move_weight: f32,
    pub open_weight: f32,
    rows: usize,
    /// The typical spread of costs.
    pub unit: f32,
    is_too_heavy: bool,
}

impl<'a> Penalties<'a> {
    layout!(|size: WalkSize| {
        cells: [Cell; size.model.cells()],
        crowd_weights: [f32; size.sets],
        tolls: [f32; size.model.places],
    });

    pub fn begin(&mut self, model: &Model) {
        (self.rows, self.unit) = (model.rows(), model.typical_cost_spread());
        for (index, cell) in self.cells.iter_mut().enumerate() {
            let row = index % self.rows;
            cell.natural = self.unit / model.typical_demand(row);
            cell.curvature =
                if model.tightens(row) { PEAK_CURVATURE } else { 0.0 } / model.typical_demand(row);
            (cell.overload_weight, cell.shortfall_weight) =
                (FIRST_WEIGHT * cell.natural, FIRST_WEIGHT * cell.natural);
            if row == model.resources() && !model.is_per_job() {
                cell.price = 0.25 * cell.natural * model.cost_factor() as f32;
            }
        }
        self.crowd_weights.fill(FIRST_WEIGHT * self.unit);
        (self.move_weight, self.open_weight) = (FIRST_WEIGHT * self.unit, FIRST_WEIGHT * self.unit);
    }

    /// Starts again from prices, which are negative for a floor.
    pub fn follow(&mut self, model: &Model, price_of: impl Fn(usize, usize) -> f32) {
        for (index, cell) in self.cells.iter_mut().enumerate() {
            let (place, row) = (index / self.rows, index % self.rows);
            let price = price_of(place, row);
            if !model.objective().is_sum() && !model.is_per_job() && model.tightens(row) {
                cell.price = price;
            }
            let base = 0.05 * cell.natural;
            cell.overload_weight = base + PRICE_MULTIPLE * price.max(0.0);
            cell.shortfall_weight = base + PRICE_MULTIPLE * (-price).max(0.0);
        }
    }

    /// Sets every limit to that of an answer with the value `aim`.
    pub fn aim_at(&mut self, search: &mut Search, aim: i64) {
        search.state.set_load_cap(&search.model, aim);
        let Search { model, state, .. } = &*search;
        for (index, cell) in self.cells.iter_mut().enumerate() {
            let (place, row) = (index / self.rows, index % self.rows);
            cell.capacity = state.capacity(model, row, place);
            let none = Limits { floor: -UNREACHABLE_USE, ceiling: UNREACHABLE_USE };
            let limits = if place < model.agents() { search.limits(row, place, aim) } else { none };
            let (least_slack, most_slack) =
                (cell.capacity - limits.ceiling, cell.capacity.saturating_sub(limits.floor));
            cell.row = Row { least_slack, most_slack };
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
        let added_jobs = i32::from(arriving.is_some()) - i32::from(leaving.is_some());
        let (may_close, had_floors, has_floors) =
            state.rules.as_ref().map_or((false, true, true), |rules| {
                let opening = &rules.opening;
                (
                    opening.may_close(place),
                    opening.has_floors(place, 0),
                    opening.has_floors(place, added_jobs),
                )
            });
        let mut change = 0.0;
        for (row, (cell, &slack)) in self.cells_of(place).iter().zip(state.slack(place)).enumerate()
        {
            let demand =
                |pair: Option<&Pair>| pair.map_or(0, |pair| i64::from(model.demand_of(row, pair)));
            let added = demand(arriving) - demand(leaving);
            let after = slack - added;
            let overload = cell.growth(cell.row.overload(slack), cell.row.overload(after));
            change += cell.overload_weight * overload + cell.price * added as f32;
            if slack.max(after) > cell.row.most_slack {
                // The floor of the load is the objective's, and holds for a closed agent too.
                let is_load = row == model.resources();
                let shortfall = |slack, applies: bool| {
                    if applies || is_load {
                        cell.shortfall(slack, may_close && !is_load)
                    } else {
                        0
                    }
                };
                change += cell.shortfall_weight
                    * cell.growth(shortfall(slack, had_floors), shortfall(after, has_floors));
            }
        }
        change
    }

    /// Multiplies the weight of each limit that a place breaks by `factor`. Returns their number.
    pub fn raise(&mut self, search: &Search, place: usize, factor: f32) -> usize {
        let has_floors =
            search.state.rules.as_ref().is_none_or(|rules| rules.opening.has_floors(place, 0));
        let cells = &mut self.cells[place * self.rows..][..self.rows];
        let mut broken = 0;
        for (row, (cell, &slack)) in cells.iter_mut().zip(search.state.slack(place)).enumerate() {
            let weight = if cell.row.overload(slack) > 0 {
                &mut cell.overload_weight
            } else if cell.row.shortfall(slack) > 0
                && (has_floors || row == search.model.resources())
            {
                &mut cell.shortfall_weight
            } else {
                continue;
            };
            broken += 1;
            self.is_too_heavy |= raise(weight, factor, cell.natural);
        }
        broken
    }

    pub fn raise_crowd(&mut self, set: usize, factor: f32) {
        self.is_too_heavy |= raise(&mut self.crowd_weights[set], factor, self.unit);
    }

    pub fn raise_moves(&mut self, factor: f32) {
        self.is_too_heavy |= raise(&mut self.move_weight, factor, self.unit);
    }

    /// Makes it dearer to open a place past the limit, and to stay on this one.
    pub fn raise_open(&mut self, place: usize, factor: f32) {
        self.is_too_heavy |= raise(&mut self.open_weight, factor, self.unit);
        self.tolls[place] = self.tolls[place].max(0.1 * self.unit);
        raise(&mut self.tolls[place], factor * factor, self.unit);
    }

    /// Multiplies all weights by `factor`, or halves them if one has reached the top of the range.
    /// Returns the work that it took.
    pub fn fade(&mut self, factor: f32) -> usize {
        let factor = if core::mem::take(&mut self.is_too_heavy) { 0.5 } else { factor };
        let fade =
            |weight: &mut f32, natural: f32| *weight = (*weight * factor).max(LIGHTEST * natural);
        for cell in &mut *self.cells {
            fade(&mut cell.overload_weight, cell.natural);
            fade(&mut cell.shortfall_weight, cell.natural);
        }
        let least = self.unit * CROWD_FLOOR;
        for weight in self.crowd_weights.iter_mut() {
            fade(weight, least);
        }
        fade(&mut self.move_weight, self.unit);
        fade(&mut self.open_weight, self.unit);
        2 * self.cells.len() + self.crowd_weights.len() / 2
    }

    #[inline(always)]
    fn cells_of(&self, place: usize) -> &[Cell] {
        &self.cells[place * self.rows..][..self.rows]
    }
}

/// Says whether the weight is at the top of its range.
fn raise(weight: &mut f32, factor: f32, natural: f32) -> bool {
    *weight = (*weight * factor).min(HEAVIEST * natural);
    *weight == HEAVIEST * natural
}
