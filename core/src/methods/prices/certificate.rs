//! The bound that some prices give, in exact integers.

use super::Prices;
use super::classes::Classes;
use super::table::useful_capacity;
use crate::search::Search;

/// Sums that are built up job by job, in fixed point.
#[derive(Default)]
pub(super) struct Certificate {
    total: i64,
    /// The total without costs. If it is positive, the capacities cannot suffice.
    use_alone: i64,
    /// What a unit of the objective counts for.
    divisor: i64,
}

impl Certificate {
    /// Writes the fixed-point prices to `fixed`, as `[place][row]`, and refunds the capacities.
    pub fn begin(search: &mut Search, prices: &mut Prices, fixed: &mut [i64]) -> Self {
        let model = &search.model;
        prices.choose_scale(model);
        let (mut refund, mut load_weight) = (0, 0);
        for (cell, price) in fixed.iter_mut().enumerate() {
            let (place, row) = (cell / model.rows(), cell % model.rows());
            *price = prices.fixed(model, place, row);
            if row < model.resources() {
                refund += *price * useful_capacity(model, row, place);
            } else {
                load_weight += *price;
            }
        }
        let divisor = if model.is_peak_load() { load_weight } else { prices.scale() };
        search.charge(20 * fixed.len());
        Self { total: -refund, use_alone: -refund, divisor }
    }

    /// Lets the job take its cheapest place.
    pub fn add_job(&mut self, search: &mut Search, classes: &Classes, fixed: &[i64], job: usize) {
        let model = &search.model;
        let (mut with_cost, mut without, mut visits) = (i64::MAX, i64::MAX, 1);
        classes.for_each_pair(
            model,
            job,
            #[inline(always)]
            |pair| {
                let prices = &fixed[pair.place * model.rows()..][..model.rows()];
                let (mut used, mut fits) = (0, true);
                for (row, price) in prices[..model.resources()].iter().enumerate() {
                    let demand = model.demand_of(row, &pair);
                    used += price * i64::from(demand);
                    fits &= !model.is_too_large(row, pair.place, demand);
                }
                if fits || classes.census.pools_capacities {
                    let weight = prices.get(model.resources()).unwrap_or(&self.divisor);
                    with_cost = with_cost.min(weight * i64::from(pair.cost) + used);
                    without = without.min(used);
                }
                visits += 1;
            },
        );
        // Screening has shown that the job fits somewhere.
        self.total += with_cost;
        self.use_alone += without;
        search.charge_pairs(visits);
    }

    /// Records the bound, once all jobs are added.
    pub fn conclude(&self, search: &mut Search, prices: &mut Prices) {
        prices.set_bound(search, self.total, self.divisor);
    }

    pub fn proves_infeasibility(&self) -> bool {
        self.use_alone > 0
    }
}
