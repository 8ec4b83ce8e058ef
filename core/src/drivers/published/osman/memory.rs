//! The long-term memory of section 3: how often each pair was part of a new best assignment.

use crate::memory::{Arena, NoRoom};
use crate::search::{Model, Search};

/// The default remembers nothing.
#[derive(Default)]
pub(super) struct Memory<'a> {
    /// `[job][place]`.
    counts: &'a mut [u32],
    /// The paper's δ.
    penalty: f32,
}

impl<'a> Memory<'a> {
    pub const fn bytes(jobs: u64, places: u64) -> u64 {
        8 + 4 * jobs * places
    }

    pub fn set_up(
        &mut self,
        penalty: f32,
        model: &Model,
        arena: &mut Arena<'a>,
    ) -> Result<(), NoRoom> {
        *self = Self { counts: arena.take(model.jobs() * model.places())?, penalty };
        Ok(())
    }

    pub fn is_used(&self) -> bool {
        !self.counts.is_empty()
    }

    /// Counts the pairs of the working assignment.
    pub fn note(&mut self, search: &mut Search) {
        for (job, counts) in self.counts.chunks_mut(search.model.places().max(1)).enumerate() {
            let count = &mut counts[search.state.place_of(job)];
            *count = count.saturating_add(1);
            search.work += 1;
        }
    }

    /// A pair's cost in the eyes of a construction, if the pair is allowed.
    pub fn cost(&self, model: &Model, place: usize, job: usize) -> Option<f64> {
        let count = self.counts.get(job * model.places() + place).copied().unwrap_or(0);
        Some(f64::from(model.cost(place, job)?) + f64::from(self.penalty * count as f32))
    }
}
