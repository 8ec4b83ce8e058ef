//! Capacity prices, and the bound that they give, in exact integers.
//!
//! Charge each job for what it uses at these prices, refund the capacities, and let every job take
//! its cheapest place: no feasible assignment costs less. For the peak load, the load row's prices
//! weigh the agents' loads, and no peak is below their weighted mean.

use crate::memory::layout;
use crate::problem::Infeasibility;
use crate::search::{Model, Search};

/// For the peak load, this part of the load row's price counts as a cost. Without a cost, the
/// knapsack bound has no scale, and its multipliers collapse to zero.
const LOAD_SHARE_AS_COST: i64 = 4;

/// Any prices give a valid bound. [`Ascent`](super::Ascent) looks for the best.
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
    pub(super) are_ready: bool,
}

impl<'a> Prices<'a> {
    layout!(|size| { values: [f32; size.cells()] });

    /// Whether the prices are good enough for other methods to start from.
    pub fn are_ready(&self) -> bool {
        self.are_ready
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

    /// A pair's cost plus its priced demands, roughly; `None` if it is forbidden.
    pub fn priced_cost(&self, model: &Model, place: usize, job: usize) -> Option<f32> {
        let cost = model.cost(place, job)?;
        let prices = self.values[place * model.rows()..][..model.rows()].iter().enumerate();
        let worth: f32 =
            prices.map(|(row, price)| price * model.demand(row, place, job) as f32).sum();
        Some(if model.is_peak_load() { worth } else { worth + cost as f32 })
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
            let wanted = (self.values[place * model.rows() + row] * self.scale as f32) as i64;
            *price = if binds { wanted.clamp(0, self.ceiling / largest.max(1)) } else { 0 };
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

    /// Chooses the fixed point, as fine as the problem's numbers allow.
    pub(super) fn choose_scale(&mut self, model: &Model) {
        let terms = model.jobs() as i64 * (model.places() as i64 + 1) * (model.rows() as i64 + 2);
        let largest_cost = i64::from(model.largest_cost()).max(1);
        self.ceiling = (1 << 60) / terms.max(16);
        // Prices may need to be well above the costs.
        self.scale = 1 << (self.ceiling / largest_cost / 256).max(1).ilog2();
    }

    /// Records the bound, or a proof of infeasibility. `fixed` is space for one price per row.
    pub(super) fn certify(&mut self, search: &mut Search, fixed: &mut [i64]) {
        const BLOCK: usize = 16;
        let model = &search.model;
        let resources = model.resources();
        let (mut total, mut use_alone, mut load_weight) = (0, 0, 0);
        for place in 0..model.places() {
            load_weight += self.full_weight(model, place, fixed);
            total -= (0..resources).map(|row| fixed[row] * model.capacity(row, place)).sum::<i64>();
        }
        use_alone += total;
        for first in (0..model.jobs()).step_by(BLOCK) {
            let block = first..model.jobs().min(first + BLOCK);
            let mut least = [(i64::MAX, i64::MAX); BLOCK];
            for place in 0..model.places() {
                let weight = self.full_weight(model, place, fixed);
                for (job, least) in block.clone().zip(&mut least) {
                    let Some(cost) =
                        model.cost(place, job).filter(|_| model.fits_alone(place, job))
                    else {
                        continue;
                    };
                    let charge = |row| fixed[row] * i64::from(model.demand(row, place, job));
                    let used: i64 = (0..resources).map(charge).sum();
                    *least = (least.0.min(weight * i64::from(cost) + used), least.1.min(used));
                }
            }
            for (with_cost, without) in &least[..block.len()] {
                total += with_cost;
                use_alone += without;
            }
        }
        let divisor = if model.is_peak_load() { load_weight } else { self.scale };
        search.charge_pairs(2 * search.model.jobs() * search.model.places());
        if use_alone > 0 {
            search.record.infeasibility = Some(Infeasibility::SearchExhausted);
        }
        (self.bound, self.rounding_gain) = (search.record.bound().unwrap_or(0), 0.0);
        if divisor > 0 {
            self.bound = -(-total).div_euclid(divisor);
            self.rounding_gain = (-total).rem_euclid(divisor) as f32 / divisor as f32;
            search.record.raise_bound(self.bound);
        }
    }

    /// The weight of a place's costs, with the load row's price counted in.
    fn full_weight(&self, model: &Model, place: usize, fixed: &mut [i64]) -> i64 {
        self.fix(model, place, fixed) + fixed.get(model.resources()).copied().unwrap_or(0)
    }
}
