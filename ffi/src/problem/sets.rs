//! Sets of jobs, which several rules take.

use gapfit_core::{JobSets, Spread};

use crate::arguments::checked_slice;

/// Sets of jobs, one after another in one table. All zero is no set.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct gapfit_job_sets {
    /// `[set + 1]`: where the jobs of each set start, and then `jobs_length`.
    pub starts: *const u32,
    /// The entries in `starts`.
    pub starts_length: usize,
    /// The jobs of every set.
    pub jobs: *const u32,
    /// The entries in `jobs`.
    pub jobs_length: usize,
}

/// Sets of jobs, each with the most of them that one agent or one zone may take.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct gapfit_spread {
    /// The sets. Each copy of a job counts.
    pub sets: gapfit_job_sets,
    /// `[set]`: its limit.
    pub max: *const u32,
    /// The entries in `max`.
    pub max_length: usize,
}

impl gapfit_job_sets {
    pub(super) unsafe fn view<'a>(&self) -> JobSets<'a> {
        let starts = unsafe { checked_slice(self.starts, self.starts_length) };
        JobSets { starts, jobs: unsafe { checked_slice(self.jobs, self.jobs_length) } }
    }
}

impl gapfit_spread {
    pub(super) unsafe fn view<'a>(&self) -> Spread<'a> {
        unsafe { Spread { sets: self.sets.view(), max: checked_slice(self.max, self.max_length) } }
    }
}
