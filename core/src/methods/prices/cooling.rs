//! The temperature of each stage of pricing, and when the stages end.

use crate::search::Model;

/// The first temperature, in typical spreads of a job's costs. Earlier prices need less.
const HOTTEST: f32 = 0.06;
const HOTTEST_RESUMED: f32 = 0.02;
/// Each stage is this much colder. Larger falls need as many more passes as they save.
const COOLING: f32 = 0.27;
/// Floats resolve nothing colder than this many spreads, and no bound needs fewer units of cost.
const COLDEST_SPREADS: f32 = 1e-5;
const COLDEST_UNITS: f32 = 0.001;
/// A gain in the bound, per agent, of less than so many spreads or units is negligible.
const NEGLIGIBLE_SPREADS: f32 = 3e-5;
const NEGLIGIBLE_UNITS: f32 = 0.02;

/// How close to the best prices the stages come.
pub(super) struct Precision {
    /// A climb ends when a step gains less than this many temperatures per price.
    pub least_gain: f32,
    /// A stage below this many spreads is the last, if it adds less than so many negligible gains.
    /// Whole numbers tie often, and only the bound shows how much cold the ties need.
    cool: f32,
    tolerance: f32,
}

/// Enough for a proof.
pub(super) const FINE: Precision = Precision { least_gain: 0.02, cool: 0.005, tolerance: 1.0 };
/// Enough to guide a search, in a third of the passes.
pub(super) const ROUGH: Precision = Precision { least_gain: 0.1, cool: 0.025, tolerance: 20.0 };

/// Past this much work, about a third of a second, no proof is near, and pricing holds up a search
/// that a deadline may cut short. It then asks for gains that grow with the square of the work.
const PATIENCE: f32 = 1.2e8;

impl Precision {
    /// What is still worth having after so much work.
    pub fn after(&self, work: u64) -> Self {
        let factor = (work as f32 / PATIENCE).max(1.0);
        let factor = factor * factor;
        Self {
            least_gain: (factor * self.least_gain).min(0.5 * ROUGH.least_gain),
            tolerance: factor * self.tolerance,
            cool: self.cool,
        }
    }
}

#[derive(Default)]
pub(super) struct Cooling {
    /// The stages begun so far.
    pub stages: u32,
    pub is_last_stage: bool,
    /// Whether the prices come from an earlier solve, and the record holds its plan.
    pub is_resumed: bool,
    temperature: f32,
}

impl Cooling {
    /// Returns the next stage's temperature.
    pub fn begin_stage(&mut self, model: &Model) -> f32 {
        let spread = model.typical_cost_spread();
        let hottest = spread * if self.is_resumed { HOTTEST_RESUMED } else { HOTTEST };
        let coldest = (COLDEST_SPREADS * spread).max(COLDEST_UNITS);
        self.temperature = if self.stages == 0 { hottest } else { COOLING * self.temperature };
        self.stages += 1;
        self.is_last_stage = self.temperature <= coldest;
        self.temperature.max(coldest)
    }

    /// Takes note of a climb that has added `progress` to the bound.
    pub fn end_climb(&mut self, model: &Model, progress: f32, precision: &Precision) {
        let spread = model.typical_cost_spread();
        let negligible =
            model.agents() as f32 * (NEGLIGIBLE_SPREADS * spread).max(NEGLIGIBLE_UNITS);
        self.is_last_stage |= self.temperature < precision.cool * spread
            && progress.abs() < precision.tolerance * negligible;
    }
}
