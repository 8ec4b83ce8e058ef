//! The prices themselves: floats to guide a search, and fixed-point numbers for bounds.
//!
//! For the peak load, the load row's prices weigh the agents' loads, and no peak is below their
//! weighted mean.

use crate::memory::layout;
use crate::numeric::fast_math::within;
use crate::search::{Model, Pair, Search};

/// The exact searches' multipliers may come to this many times the largest cost.
const HEADROOM: f32 = 256.0;
/// For the peak load, this part of the load row's price counts as a cost. Without a cost, the
/// knapsack bound has no scale, and its multipliers collapse to zero.
const LOAD_SHARE_AS_COST: i64 = 4;

/// Any prices give a valid bound. [`Pricing`](super::Pricing) looks for the best.
#[derive(Default)]
pub(crate) struct Prices<'a> {
    /// `[place][row]`, in cost per unit of demand.
    pub(super) values: &'a mut [f32],
    /// A power of two: a unit of cost in the fixed-point numbers.
    scale: i64,
    /// No fixed-point price times a demand passes this, so that no sum of them overflows.
    ceiling: i64,
    /// The bound, and what rounding it up has added.
    bound: i64,
    rounding_gain: f32,
    /// What the prices of counters have added to the bound.
    gain_by_counters: f32,
    /// Changes when pricing has new ones to go by.
    pub edition: u8,
}

impl<'a> Prices<'a> {
    layout!(|size| { values: [f32; size.cells()] });

    /// `[place][row]`, in cost per unit of demand.
    pub fn values(&self) -> &[f32] {
        self.values
    }

    /// The same, for a method that has found prices of its own. They are finite and not negative.
    pub fn values_mut(&mut self) -> &mut [f32] {
        self.values
    }

    pub fn scale(&self) -> i64 {
        self.scale
    }

    /// The most that a multiplier may add to one pair's cost.
    pub fn ceiling(&self) -> i64 {
        self.ceiling
    }

    /// How far `value` lies above the bound before rounding, in summed cost or load.
    pub fn excess(&self, model: &Model, value: i64) -> f32 {
        let above = (value.saturating_sub(self.bound) as f32 + self.rounding_gain).max(0.0);
        if model.is_peak_load() { above * model.agents() as f32 } else { above }
    }

    /// A pair's cost plus its priced demands, roughly.
    #[inline(always)]
    pub fn priced(&self, model: &Model, pair: &Pair) -> f32 {
        model.priced(self.values, pair)
    }

    /// The same, with the prices of the counters.
    pub fn with_surcharge(&self, search: &Search, pair: &Pair) -> f32 {
        let surcharges = search.state.tallies.as_ref().and_then(|tallies| tallies.surcharges);
        let surcharge = surcharges
            .map_or(0.0, |it| it.of_pair(search, pair, self.scale) as f32 / self.scale as f32);
        self.priced(&search.model, pair) + surcharge
    }

    /// How much of what the best answer pays beyond the rows' bound is due to the counters.
    pub fn part_of_counters(&self, search: &Search) -> f32 {
        self.gain_by_counters
            / (self.gain_by_counters + (search.wanted_value() + 1 - self.bound).max(1) as f32)
    }

    /// The bound that they give, once pricing has worked that out.
    pub fn bound(&self) -> Option<i64> {
        (self.scale > 0).then_some(self.bound)
    }

    /// Takes note that the values have been replaced by some that give this bound with the surcharges.
    pub fn adopt(&mut self, search: &Search, bound: i64, of_rows: Option<i64>) {
        self.gain_by_counters = of_rows.map_or(0.0, |of_rows| (bound - of_rows) as f32);
        self.choose_scale(&search.model);
        (self.bound, self.rounding_gain, self.edition) = (bound, 0.5, 2);
    }

    /// As [`Prices::priced`]; `None` if the pair is forbidden.
    pub fn priced_cost(&self, model: &Model, place: usize, job: usize) -> Option<f32> {
        Some(self.priced(model, &model.pair(place, job)?))
    }

    /// What a typical job's demands cost at the mean prices.
    pub fn typical_worth(&self, model: &Model) -> f32 {
        let worth =
            |(index, price): (usize, &f32)| price * model.typical_demand(index % model.rows());
        self.values.iter().enumerate().map(worth).sum::<f32>() / model.places() as f32
    }

    /// Writes a place's fixed-point price per row, and returns the weight of its costs.
    pub fn fix(&self, model: &Model, place: usize, fixed: &mut [i64]) -> i64 {
        for (row, price) in fixed.iter_mut().enumerate() {
            let largest = i64::from(model.largest_demand(row));
            let binds = row == model.resources()
                || model.capacity(row, place) < largest * model.jobs() as i64;
            *price = if binds { self.fixed(model, place, row) } else { 0 };
        }
        match fixed.get_mut(model.resources()) {
            Some(load_price) => {
                let weight = *load_price / LOAD_SHARE_AS_COST;
                *load_price -= weight;
                weight
            }
            None => self.scale,
        }
    }

    /// Chooses the fixed point, as fine as the problem's numbers and the prices allow.
    pub(super) fn choose_scale(&mut self, model: &Model) {
        let terms = model.jobs() as i64 * (model.places() as i64 + 1) * (model.rows() as i64 + 2);
        self.ceiling = (1 << 60) / terms.max(16);
        let mut largest = HEADROOM * model.largest_cost().max(1) as f32;
        for (cell, price) in self.values.iter().enumerate() {
            largest = largest.max(price * model.largest_demand(cell % model.rows()) as f32);
        }
        self.scale = 1 << ((self.ceiling as f32 / largest) as i64).max(1).ilog2();
    }

    /// A price in fixed point.
    pub(super) fn fixed(&self, model: &Model, place: usize, row: usize) -> i64 {
        let most = self.ceiling / i64::from(model.largest_demand(row).max(1));
        let wanted = self.values[place * model.rows() + row] * self.scale as f32;
        (within(wanted, 0.0, self.ceiling as f32) as i64).min(most)
    }

    /// Takes the bound `total / divisor`, rounded up, and records it.
    pub(super) fn set_bound(&mut self, search: &mut Search, total: i64, divisor: i64) {
        (self.bound, self.rounding_gain) = (search.record.bound().unwrap_or(0), 0.0);
        if divisor > 0 {
            self.bound = -(-total).div_euclid(divisor);
            self.rounding_gain = (-total).rem_euclid(divisor) as f32 / divisor as f32;
            search.record.raise_bound(self.bound);
        }
    }
}

/// A capacity, or all that the jobs could use if that is less.
pub(super) fn useful_capacity(model: &Model, resource: usize, place: usize) -> i64 {
    let most = i64::from(model.largest_demand(resource)) * model.jobs() as i64;
    model.capacity(resource, place).min(most)
}
