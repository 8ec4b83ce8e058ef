//! A job's pairs, for methods that must stay near-linear in what the caller stated.

use super::{Model, Pair, Random};
use crate::problem::{Feature, MOST_IMPLIED_PAIRS};

/// The agents that a job then looks at in one go.
const WINDOW: usize = 12;

impl Model<'_> {
    /// Whether pairs were stated per job, and are too many to visit.
    pub fn is_vast(&self) -> bool {
        Feature::Large.is_built()
            && self.is_per_job()
            && self.jobs() as u64 * self.agents() as u64 > MOST_IMPLIED_PAIRS
    }

    /// Whether pairs have costs or loads to choose the promising ones by, and are few enough for that.
    pub fn suits_graph(&self) -> bool {
        !self.is_vast() && !self.objective().needs_rules()
    }

    /// A random start for [`Model::candidates`]. It draws no number unless it matters.
    pub(crate) fn window_start(&self, random: &mut Random) -> usize {
        if self.is_vast() { random.below(self.agents()) } else { 0 }
    }

    /// The job's allowed pairs or, in a vast problem, those with a few agents from `start` on,
    /// with its own agent, and with the last place.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub(crate) fn candidates(&self, job: usize, start: usize) -> impl Iterator<Item = Pair> {
        let is_cut = self.is_vast() && self.agents() > WINDOW;

        let count = if is_cut { WINDOW + 2 } else { self.pair_count(job) };
        (0..count).filter_map(move |step| {
            let rank = match step {
                _ if !is_cut => step,
                ..WINDOW => (start + step) % self.agents(),
                WINDOW => self.pin(job).or(self.home(job))?,
                _ => Some(self.agents()).filter(|&left_out| left_out < self.places())?,
            };
            self.nth_pair(job, rank)
        })
    }

    /// As [`Model::candidates`], at the speed of [`Model::for_each_pair`].
    #[inline(always)]
    pub(crate) fn for_each_candidate(&self, job: usize, start: usize, visit: impl FnMut(Pair)) {
        if self.has_plain_pairs() && !self.is_vast() {
            self.for_each_pair(job, visit);
        } else {
            self.candidates(job, start).for_each(visit);
        }
    }
}
