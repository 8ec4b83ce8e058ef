//! The value that the packing tries to reach, and when to give it up.
//!
//! Reaching an aim is cheap and missing one is dear. So the step below the best value starts small,
//! grows with each success, and after a miss goes only half way to the aim that was missed.

use super::weights::Pace;
use crate::search::Search;

/// The first step is one in this many of the gap to the bound.
const FIRST_STEP_PART: i64 = 16;
const STEP_GROWTH: i64 = 3;
/// An attempt ends after this much work per job, or for all of a few jobs, without progress.
const PATIENCE_PER_JOB: u64 = 3000;
const FEW_JOBS: u64 = 100;
/// Progress is a pool with less than this part of the least bulk so far.
const PROGRESS: f32 = 0.97;
/// The aim of the first packing, which only has to fit.
pub(super) const ANY: i64 = 1 << 52;

#[derive(Default)]
pub(super) struct Aim {
    pub value: i64,
    /// One more than the highest aim that is still of use.
    reached: i64,
    missed: Option<i64>,
    step: i64,
    /// The attempts in a row that missed the aim just under the best value.
    stalls: u64,
    pace: usize,
    least_bulk: f32,
    /// The work that the attempt has left.
    patience: u64,
    is_over: bool,
}

impl Aim {
    pub fn new(has_one_row: bool) -> Self {
        let pace = usize::from(!has_one_row);
        Self { value: ANY, reached: ANY + 1, pace, least_bulk: f32::MAX, ..Self::default() }
    }

    pub fn pace(&self) -> Pace {
        Pace::ALL[self.pace]
    }

    /// Whether every aim down to the bound has been reached.
    pub fn is_exhausted(&self, search: &Search) -> bool {
        Some(self.reached) <= search.record.bound()
    }

    /// Whether the attempt is over, another method has reached the aim, or a bound rules it out.
    pub fn is_outdated(&self, search: &Search) -> bool {
        self.is_over
            || !search.record.is_improved_by(self.value)
            || Some(self.value) < search.record.bound()
    }

    pub fn note_success(&mut self) {
        (self.reached, self.stalls, self.is_over) = (self.value, 0, true);
        self.step = self.step.saturating_mul(STEP_GROWTH);
    }

    pub fn note_miss(&mut self, search: &Search) {
        (self.missed, self.is_over) = (Some(self.value), true);
        if self.value + 1 >= self.best(search) {
            self.stalls += 1;
            self.pace = (self.pace + 1) % Pace::ALL.len();
        }
    }

    /// Chooses the next aim.
    pub fn renew(&mut self, search: &Search) {
        let best = self.best(search);
        if search.record.value().is_some() {
            let gap = best - search.record.bound().unwrap_or(0);
            let half_way =
                self.missed.filter(|&missed| missed < best).map(|missed| (best - missed) / 2);
            self.step = if self.step == 0 { gap / FIRST_STEP_PART } else { self.step };
            self.step = self.step.min(half_way.unwrap_or(gap)).min(gap).max(1);
            self.value = best - self.step;
        }
        (self.least_bulk, self.is_over) = (f32::MAX, false);
    }

    /// Notes the end of a round, which took `work`. Says whether the attempt is worth going on with.
    pub fn is_promising(&mut self, search: &Search, waiting_bulk: f32, work: u64) -> bool {
        if waiting_bulk < PROGRESS * self.least_bulk {
            let jobs = (search.model.jobs() as u64).max(FEW_JOBS);
            self.least_bulk = waiting_bulk;
            self.patience = PATIENCE_PER_JOB * jobs * (1 + self.stalls);
            return true;
        }
        self.patience = self.patience.saturating_sub(work);
        self.patience > 0
    }

    fn best(&self, search: &Search) -> i64 {
        search.record.value().map_or(self.reached, |value| value.min(self.reached))
    }
}
