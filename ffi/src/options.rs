//! The settings that apply to every algorithm.

use gapfit_core::Options;

use crate::arguments::{input_struct, switch, switched};
use crate::failure::Failure;
use crate::problem::dimensions;

/// A work limit that is never reached, for a search that runs to a deadline.
pub const GAPFIT_NO_WORK_LIMIT: u64 = u64::MAX;

/// Settings that apply to every algorithm. Zero is the default of each.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct gapfit_options {
    /// Set this to the struct's `sizeof`.
    pub struct_size: u32,
    /// 1 to do without the vector instructions that are chosen at run time. That is slower, and
    /// gives the same results.
    pub portable: u32,
    /// Another seed gives another search.
    pub seed: u64,
    /// Stop after this much work. A unit takes 1 to 2 ns on a desktop core. 0 means
    /// `gapfit_default_work_limit`; see also `GAPFIT_NO_WORK_LIMIT`.
    pub work_limit: u64,
    /// If `has_target_objective` is 1, stop at an answer at least as good as this.
    pub target_objective: i64,
    /// 1 if `target_objective` applies; else both are 0.
    pub has_target_objective: u32,
    /// Stop once the gap to the bound is at most this many millionths of the objective.
    pub target_gap_ppm: u32,
}

/// The work limit that applies when none is set. It grows with the problem's tables. A search that
/// is slow to find a feasible assignment gets up to eight times as much.
#[unsafe(no_mangle)]
pub extern "C" fn gapfit_default_work_limit(agents: u32, jobs: u32, resources: u32) -> u64 {
    Options::default_work_limit(dimensions(agents, jobs, resources))
}

/// Overwrites the core's default options, unless `options` is null.
pub(crate) unsafe fn read(
    options: *const gapfit_options,
    read: &mut Options,
) -> Result<(), Failure> {
    if !options.is_null() {
        let given = unsafe { input_struct(options, "options") }?;
        read.portable = switch(given.portable, "portable")?;
        read.seed = given.seed;
        read.work_limit = (given.work_limit != 0).then_some(given.work_limit);
        read.target_objective =
            switched((given.has_target_objective, given.target_objective), "has_target_objective")?;
        read.target_gap_ppm = (given.target_gap_ppm != 0).then_some(given.target_gap_ppm);
    }
    Ok(())
}
