//! Goals in the core's numbers, and its values and bounds in the user's.

use bigdecimal::BigDecimal;

use super::Costs;
use super::scaling::Scale;
use crate::model::{Goal, Instance, Number, Objective};

const MILLION: i64 = 1_000_000;

/// How the core's values of one objective relate to the user's.
pub struct GoalScale {
    /// For the value to be minimised.
    scale: Scale,
    objective: Objective,
    /// Whether the core's values are never worse than the real ones.
    is_favourable: bool,
    /// Whether it orders plans as the real values do.
    pub is_exact: bool,
}

impl GoalScale {
    pub(super) fn new(
        instance: &Instance,
        objective: Objective,
        costs: &Costs,
        are_demands_exact: bool,
    ) -> Self {
        let (scale, counts_demands) = match objective {
            Objective::MinMaxUtilisation => (
                Scale::linear(
                    BigDecimal::new(1.into(), Objective::UTILISATION_DECIMALS.into()).into(),
                ),
                true,
            ),
            Objective::MinMoves => (Scale::linear(1.into()), false),
            Objective::MinPenalty => (costs.penalty_scale.clone(), true),
            _ => (costs.scale.clone(), objective.is_sum() && instance.has_soft_limits()),
        };
        let is_turned = objective.counts_costs()
            && objective.is_maximised() != instance.cost_objective().is_maximised();
        Self {
            is_favourable: scale.is_exact || !is_turned,
            is_exact: scale.is_exact && (are_demands_exact || !counts_demands),
            scale,
            objective,
        }
    }

    fn sign(&self) -> i64 {
        if self.objective.is_maximised() { -1 } else { 1 }
    }

    /// The best real value of a plan to which the core gives this value, or a worse one.
    pub fn to_user(&self, core: i64) -> Option<Number> {
        self.is_favourable.then(|| self.scale.least(core * self.sign()).times(self.sign()))
    }

    /// The worst value of the core that is sure to be as good as `real`.
    pub fn to_core(&self, real: &Number) -> i64 {
        self.scale.ceiling(&real.times(self.sign()), true) * self.sign()
    }

    /// Whether the core's gaps are the user's.
    pub fn keeps_gaps(&self) -> bool {
        self.is_exact && self.scale.unit().is_some() && self.scale.offset == Number::ZERO
    }

    pub(super) fn translate(&self, goal: &Goal) -> gapfit_core::Goal {
        let mut core = gapfit_core::Goal::new(goal.objective.into());
        if let Some(enough) = &goal.enough {
            core = core.enough(self.to_core(enough));
        }
        if let Some(within) = &goal.within {
            let ppm = Scale::linear(1.into()).ceiling(&within.times(MILLION), true);
            core = core.within(ppm.try_into().unwrap_or(u32::MAX));
        }
        goal.resource.map_or(core, |resource| core.of_resource(resource))
    }
}
