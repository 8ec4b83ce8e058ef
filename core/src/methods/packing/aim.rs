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
/// Progress is less than this part of the least distance from the aim so far.
const PROGRESS: f32 = 0.97;
/// After a miss, the pace is that of the last success, changed by one of these.
const LEVEL_CHANGES: [isize; 12] = [0, 0, 0, 0, 1, -1, 1, -1, 2, -2, 3, -3];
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
    /// The level of the pace, and that of the last success.
    level: usize,
    proven_level: usize,
    least_distance: f32,
    patience_ends: u64,
    is_over: bool,
}

impl Aim {
    pub fn new(level: usize) -> Self {
        let aim =
            Self { value: ANY, reached: ANY + 1, least_distance: f32::MAX, ..Self::default() };
        Self { level, proven_level: level, ..aim }
    }

    pub fn pace(&self) -> Pace {
        Pace::LEVELS[self.level]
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
        self.proven_level = self.level;
    }

    pub fn note_miss(&mut self, search: &mut Search) {
        (self.missed, self.is_over) = (Some(self.value), true);
        if self.value + 1 >= self.best(search) {
            self.stalls += 1;
            let change = LEVEL_CHANGES[search.random.below(LEVEL_CHANGES.len())];
            self.level =
                self.proven_level.saturating_add_signed(change).min(Pace::LEVELS.len() - 1);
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
        (self.least_distance, self.is_over) = (f32::MAX, false);
    }

    /// Notes the end of a round: how far it is from the aim, and the search's work so far. Says
    /// whether the attempt is worth going on with.
    pub fn is_promising(&mut self, search: &Search, distance: f32, work: u64) -> bool {
        if distance < PROGRESS * self.least_distance {
            let jobs = (search.model.jobs() as u64).max(FEW_JOBS);
            self.least_distance = distance;
            self.patience_ends = work + PATIENCE_PER_JOB * jobs * (1 + self.stalls);
        }
        work < self.patience_ends
    }

    pub fn is_stalled(&self) -> bool {
        self.stalls > 0
    }

    /// True after every other miss in a row.
    pub fn wants_change(&self) -> bool {
        self.stalls % 2 == 1
    }

    fn best(&self, search: &Search) -> i64 {
        search.record.value().map_or(self.reached, |value| value.min(self.reached))
    }
}
