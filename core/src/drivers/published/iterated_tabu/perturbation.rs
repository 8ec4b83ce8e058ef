//! The perturbation of section 3.3 and Figure 4: random moves under a rising threshold.

use super::IteratedTabu;
use super::unloading::{Unloading, busiest_agents};
use crate::moves::{Move, Shift, Swap};
use crate::search::{Flow, Search};

/// After this many infeasible draws in a row, the busiest agent counts as stuck.
const MOST_MISSES: u32 = 1000;

#[derive(Clone, Copy, Default)]
pub(super) struct Perturbation {
    first_peak: i64,
    /// The threshold Υ is 1 plus this many steps.
    steps: u64,
    moves_made: u32,
    rejections: u32,
    misses: u32,
}

impl Perturbation {
    pub fn new(first_peak: i64) -> Self {
        Self { first_peak, steps: 1, ..Self::default() }
    }

    /// Tries one move. It is `Done`, and tries none, when the perturbation is over.
    pub fn advance(&mut self, search: &mut Search, rules: &IteratedTabu) -> Flow {
        if self.moves_made >= rules.perturbation_length || self.misses >= MOST_MISSES {
            return Flow::Done;
        }
        search.charge_pairs(10 + search.model.agents());
        let Some(unloading) = draw(search).filter(|drawn| drawn.is_feasible(search)) else {
            self.misses += 1;
            return Flow::Continue;
        };
        self.misses = 0;
        let reverse = unloading.reverse(search);
        unloading.apply(search);
        if self.judge(search.state.value(&search.model), rules) {
            search.keep_if_best();
        } else {
            reverse.apply(search);
        }
        Flow::Continue
    }

    /// Says whether a move to this peak load is accepted, and moves the threshold.
    fn judge(&mut self, peak: i64, rules: &IteratedTabu) -> bool {
        let allowance = self.steps as f32 * rules.threshold_step * self.first_peak.max(1) as f32;
        let accepted = ((peak - self.first_peak) as f32) < allowance;
        self.moves_made += u32::from(accepted);
        if accepted || self.rejections == rules.perturbation_tries {
            (self.steps, self.rejections) = (self.steps + 1, 0);
        } else {
            self.rejections += 1;
        }
        accepted
    }
}

/// A shift or a swap of one of the busiest agent's jobs, unless the draw moves nothing.
fn draw(search: &mut Search) -> Option<Unloading> {
    let [(busiest, _), ..] = busiest_agents(search);
    let Search { model, state, random, work, .. } = search;
    let count = state.jobs_on(busiest).count();
    *work += 2 * count as u64;
    let job = state.jobs_on(busiest).nth(random.below(count))?;
    if random.below(2) == 0 {
        let to = random.below(model.agents());
        (to != busiest).then_some(Unloading::Shift(Shift { job, to }))
    } else {
        let other = random.below(model.jobs());
        (state.place_of(other) != busiest).then_some(Unloading::Swap(Swap(job, other)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_threshold_rises_with_each_acceptance_and_after_too_many_rejections() {
        let rules =
            IteratedTabu { threshold_step: 0.125, perturbation_tries: 1, ..Default::default() };
        let mut perturbation = Perturbation::new(80);
        // The threshold goes 90, 90, 100, 100, 110.
        let verdicts = [90, 89, 100, 100, 109].map(|peak| perturbation.judge(peak, &rules));
        assert_eq!(verdicts, [false, true, false, false, true]);
        assert_eq!(perturbation.moves_made, 2);
    }
}
