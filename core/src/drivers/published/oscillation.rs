//! The swing between feasible and infeasible assignments that `chained-shift` and `bees` share:
//! Yagiura et al. (2004), section 3.4, and Özbakır et al. (2010), Table 7.

use super::parameters::{POSITIVE_FACTOR, check_ranges};
use crate::moves::Change;
use crate::problem::Error;
use crate::search::Search;

/// The parameters of the penalty weights.
#[derive(Clone, Copy, Default)]
pub(super) struct Oscillation {
    pub initial_weight: f32,
    pub weight_increase: f32,
    pub weight_decrease: f32,
}

impl Oscillation {
    pub fn checked(self) -> Result<Self, Error> {
        check_ranges!(
            self,
            initial_weight in 1e-12..=1e12,
            weight_increase in POSITIVE_FACTOR,
            weight_decrease in 1e-6..1.0,
        );
        Ok(self)
    }

    pub fn begin(&self, search: &mut Search) {
        search.penalty.update(|_, _, _| self.initial_weight);
    }

    /// Adapts the weights to the working assignment.
    pub fn adapt(&self, search: &mut Search, found_feasible: bool) {
        if found_feasible {
            search.penalty.lower(&search.state, self.weight_decrease);
        } else {
            search.penalty.raise(&search.model, &search.state, self.weight_increase);
        }
        search.charge_pairs(2 * search.model.places());
    }
}

/// The working assignment's cost plus its penalty.
pub(super) fn penalised_cost(search: &Search) -> f64 {
    search.state.cost() as f64 + f64::from(search.penalty.total(&search.model, &search.state))
}

/// Whether the penalised cost falls by more than rounding could explain.
#[inline]
pub(super) fn improves(change: &Change) -> bool {
    change.penalised() < -1e-6 * change.penalty.abs()
}
