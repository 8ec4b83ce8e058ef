//! When to stop, and what else applies to every algorithm.

use crate::problem::Dimensions;

/// Settings that apply to every algorithm. Start from the default, and set fields.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Options {
    /// Another seed gives another search.
    pub seed: u64,
    /// Stop after this much work. A unit takes 1 to 2 ns on a desktop core. `None` means
    /// [`Options::default_work_limit`]; use [`Options::NO_WORK_LIMIT`] to run to a deadline.
    pub work_limit: Option<u64>,
    /// Stop at an answer at least as good as this.
    pub target_objective: Option<i64>,
    /// Stop once the gap to the bound is at most this many millionths of the objective.
    pub target_gap_ppm: Option<u32>,
    /// Do without the vector instructions that are chosen at run time. Results stay the same.
    pub portable: bool,
}

impl Options {
    /// A work limit that is never reached.
    pub const NO_WORK_LIMIT: u64 = u64::MAX;

    /// While no feasible assignment is known, the default work limit is this many times higher.
    pub(super) const PATIENCE: u64 = 8;

    /// The work limit that applies when none is set. It grows with the problem's tables and copies.
    /// A search that is slow to find a feasible assignment goes on for twice the work that this
    /// took, up to eight times the limit.
    pub const fn default_work_limit(dimensions: Dimensions) -> u64 {
        const BASE: u64 = 200_000_000;
        const PER_ENTRY: u64 = 20_000;
        const MOST_ENTRIES: u64 = 1_490_000;
        let per_pair = (dimensions.resources as u64).saturating_add(1);
        let copies = (dimensions.positions() - dimensions.jobs) as u64;
        let entries = dimensions.stated_pairs().saturating_add(copies).saturating_mul(per_pair);
        BASE + PER_ENTRY * if entries < MOST_ENTRIES { entries } else { MOST_ENTRIES }
    }
}
