//! The long-term memory of section 3: how often each pair was part of a new best assignment.

use crate::memory::layout;
use crate::search::{Model, Search};

/// The default remembers nothing.
#[derive(Default)]
pub(super) struct LongTermMemory<'a> {
    /// Per pair.
    counts: &'a mut [u32],
    /// The paper's δ.
    pub penalty: f32,
}

impl<'a> LongTermMemory<'a> {
    layout!(|size| { counts: [u32; size.pairs] });

    pub fn is_used(&self) -> bool {
        !self.counts.is_empty()
    }

    /// Counts the pairs of the working assignment.
    pub fn note(&mut self, search: &mut Search) {
        for job in 0..if self.is_used() { search.model.jobs() } else { 0 } {
            let count = &mut self.counts[search.model.pair_index(search.state.place_of(job), job)];
            *count = count.saturating_add(1);
            search.work += 1;
        }
    }

    /// A pair's cost in the eyes of a construction, if the pair is allowed.
    pub fn cost(&self, model: &Model, place: usize, job: usize) -> Option<f64> {
        let count = self.counts.get(model.pair_index(place, job)).copied().unwrap_or(0);
        Some(f64::from(model.cost(place, job)?) + f64::from(self.penalty * count as f32))
    }
}
