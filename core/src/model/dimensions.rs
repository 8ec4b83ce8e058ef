//! A problem's size, and the limits that rule out overflow.
//!
//! With 32-bit entries, the limits keep any load or objective below 2^52, and the sum of all
//! overloads below 2^62.

use super::Error;

/// The most agents in a problem.
pub const MAX_AGENTS: usize = 65_000;
/// The most jobs in a problem.
pub const MAX_JOBS: usize = 1 << 20;
/// The most resources in a problem.
pub const MAX_RESOURCES: usize = 1 << 10;
/// The largest value of agents × jobs × (resources + 1).
pub const MAX_ENTRIES: usize = 1 << 30;

/// How many agents, jobs and resources a problem has. This is all that sizes a workspace.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Dimensions {
    /// The number of agents.
    pub agents: usize,
    /// The number of jobs.
    pub jobs: usize,
    /// The number of resources, which may be zero.
    pub resources: usize,
}

impl Dimensions {
    /// Names a size, without checking it.
    pub const fn new(agents: usize, jobs: usize, resources: usize) -> Self {
        Self { agents, jobs, resources }
    }

    /// Checks the size against the limits.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if it passes one.
    pub const fn check(self) -> Result<(), Error> {
        if self.agents <= MAX_AGENTS
            && self.jobs <= MAX_JOBS
            && self.resources <= MAX_RESOURCES
            && self.entries() <= MAX_ENTRIES as u64
        {
            Ok(())
        } else {
            Err(Error::TooLarge)
        }
    }

    /// The entries of the cost and demand tables together.
    pub(crate) const fn entries(self) -> u64 {
        self.agents as u64 * self.jobs as u64 * (self.resources as u64 + 1)
    }

    /// Jobs, places and rows of the largest [`Model`](crate::search::Model) of this size.
    /// They are `u64`, so that sizes come out the same on every target.
    pub(crate) const fn model_extent(self) -> (u64, u64, u64) {
        (self.jobs as u64, self.agents as u64 + 1, self.resources as u64 + 1)
    }
}
