//! Chooses the temperature and the other settings of the next turn, from how the last ones went.

use core::ops::Range;

use crate::methods::messages::Round;
use crate::methods::prices::Prices;
use crate::numeric::fast_math::{exp2, log2};
use crate::search::Search;

/// The temperature is this share of the best answer's excess per agent over the price bound: good
/// answers are made of pairs whose reduced costs are about that large.
const EXCESS_SHARE: f32 = 0.4;
/// A poor answer would keep itself poor, so the temperature is capped: at first, at this share of
/// what a typical job's demands are worth, over the jobs per agent, as more jobs fill an agent more
/// finely. Each round that ends overloaded lifts the cap, until it no longer binds.
const FIRST_CAP: f32 = 0.2;
/// Shortest chains mend a warm round well, and among many agents there is time for few rounds.
const FIRST_CAP_WITH_CHAINS: f32 = 0.8;
const CAP_GROWTH: f32 = 1.5;
const HIGHEST_CAP: f32 = 50.0;
/// Costs are whole numbers, so that worth counts as at least this.
const COARSEST_COST: f32 = 2.5;
/// Loose capacities have no price, so the worth is also at least this share of a spread of costs.
const LEAST_WORTH: f32 = 0.1;
/// Near the optimum the excess vanishes, so the temperature has a floor: this share of the same
/// worth, and this share of a unit of cost.
const FLOOR_BY_WORTH: f32 = 0.002;
const FLOOR_BY_UNIT: f32 = 0.08;
/// A round that ends overloaded was too cold, and one that does not may have been too warm. A factor
/// on the temperature follows that in steps, within a range.
const FACTOR_STEP: f32 = 0.15;
const FACTORS: Range<f32> = 0.7..2.5;
/// Past this it lifts only the floor, as a high excess is warm enough already.
const MOST_FACTOR_ON_EXCESS: f32 = 1.3;

/// Reinforcement starts fast, for an early answer. It slows with each round, and once it is in the
/// usual range, each round draws from a range that widens towards the slow end, which is better.
const FIRST_REINFORCEMENT: f32 = 0.1;
const FIRST_DECAY: f32 = 0.6;
const FASTEST_REINFORCEMENT: f32 = 0.02;
const SLOWEST_REINFORCEMENT: f32 = 0.003;
const REINFORCEMENT_DECAY: f32 = 0.8;
/// The share of rounds that stay near the best answer. The others look elsewhere.
const BIASED_ROUNDS: f32 = 0.6;
/// No one setting suits all problems, and rounds that differ find more, so each round draws its own
/// from these ranges. [`Round`] gives their meanings.
const TEMPERATURE_SPREAD: Range<f32> = 0.6..1.4;
const NOISE: Range<f32> = 0.4..1.2;
const INCUMBENT_BIAS: Range<f32> = 0.0..3.0;
const ACCUMULATION: Range<f32> = 0.0..10.0;
/// Each message counts for the number of rows to the minus this power: 0 suits independent rows.
const ROW_OVERLAP: Range<f32> = 0.0..0.6;

/// The target for a peak load lies this part of the way to the bound. It grows while turns improve
/// the answer, and shrinks more slowly when they do not, as most turns do not.
const TARGET_DEPTHS: Range<f32> = 0.02..1.0;
const DEPTH_GROWTH: f32 = 1.3;
const DEPTH_DECAY: f32 = 0.85;
/// A random part of that depth is used, so that no one target is tried over and over.
const DEPTH_SPREAD: Range<f32> = 0.3..0.99;

pub(super) struct Control {
    factor: f32,
    cap: f32,
    slowest_reinforcement: f32,
    target_depth: f32,
}

impl Default for Control {
    fn default() -> Self {
        let slowest_reinforcement = FIRST_REINFORCEMENT;
        Self { factor: 1.0, cap: FIRST_CAP, slowest_reinforcement, target_depth: 1.0 }
    }
}

impl Control {
    pub fn count_on_chains(&mut self) {
        self.cap = FIRST_CAP_WITH_CHAINS;
    }

    /// The scale of the reduced costs that good answers are made of.
    pub fn temperature(&self, search: &Search, prices: &Prices) -> f32 {
        let model = &search.model;
        let worth = prices.typical_worth(model).max(LEAST_WORTH * model.typical_cost_spread());
        let excess = prices.excess(model, search.wanted_value() + 1) / model.agents().max(1) as f32;
        let jobs_per_agent = (model.jobs() as f32 / model.places() as f32).max(1.0);
        let floor = self.factor * (FLOOR_BY_WORTH * worth).max(FLOOR_BY_UNIT);
        (self.factor.min(MOST_FACTOR_ON_EXCESS) * EXCESS_SHARE * excess)
            .min(self.cap * (worth / jobs_per_agent).max(COARSEST_COST))
            .max(floor)
    }

    pub fn next_round(&mut self, search: &mut Search, prices: &Prices) -> Round {
        let temperature = self.temperature(search, prices);
        let is_biased = search.record.value().is_some() && search.random.unit() < BIASED_ROUNDS;
        let mut draw = |range: Range<f32>| search.random.between(range.start, range.end);
        let log_steps = log2(self.slowest_reinforcement)
            ..log2(FASTEST_REINFORCEMENT.max(self.slowest_reinforcement));
        self.slowest_reinforcement = (self.slowest_reinforcement
            * if self.slowest_reinforcement > FASTEST_REINFORCEMENT {
                FIRST_DECAY
            } else {
                REINFORCEMENT_DECAY
            })
        .max(SLOWEST_REINFORCEMENT);
        Round {
            temperature: temperature * draw(TEMPERATURE_SPREAD),
            reinforcement_step: exp2(draw(log_steps)),
            noise: draw(NOISE),
            incumbent_bias: if is_biased { draw(INCUMBENT_BIAS) } else { 0.0 },
            accumulation: draw(ACCUMULATION),
            message_weight: exp2(-draw(ROW_OVERLAP) * log2(search.model.rows().max(1) as f32)),
        }
    }

    /// The value for the next turn to aim at. For a summed cost, any target leads downhill. A peak
    /// load falls only as far as its cap, so the cap goes part of the way to the bound.
    pub fn next_target(&mut self, search: &mut Search, improved: bool) -> i64 {
        let wanted = search.wanted_value();
        let has_peak = search.model.is_peak_load() && search.record.value().is_some();
        let Some(bound) = search.record.bound().filter(|_| has_peak) else { return wanted };
        self.target_depth = (self.target_depth * if improved { DEPTH_GROWTH } else { DEPTH_DECAY })
            .clamp(TARGET_DEPTHS.start, TARGET_DEPTHS.end);
        let part = search.random.between(DEPTH_SPREAD.start, DEPTH_SPREAD.end);
        wanted - ((wanted - bound) as f32 * self.target_depth * part) as i64
    }

    /// Learns from the assignment that a round has left.
    pub fn learn(&mut self, search: &Search) {
        let overloaded = search.state.overload() > 0;
        let step = if overloaded { FACTOR_STEP } else { -FACTOR_STEP };
        self.factor = (self.factor * (1.0 + step)).clamp(FACTORS.start, FACTORS.end);
        if overloaded {
            self.cap = (self.cap * CAP_GROWTH).min(HIGHEST_CAP);
        }
    }
}
