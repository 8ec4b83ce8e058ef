//! The cheapest matching of jobs to agents, one each, in one call and without a `Solver`.
//!
//! ```
//! use gapfit_core::one_to_one::{OneToOne, workspace_size};
//!
//! let distance = [0.5, 9.0, 7.0, /* agent 1 */ 0.25, 0.75, f32::INFINITY];
//! let mut workspace = [0; workspace_size(2, 3)];
//! let pairs = OneToOne::new(2, 3, &distance).with_unassigned_cost(2.0).solve(&mut workspace)?;
//! assert!(pairs.eq([(0, 0), (1, 1)]));
//! # Ok::<(), gapfit_core::one_to_one::MatchError>(())
//! ```

mod columns;
mod cost;
mod error;
mod paths;

use bytemuck::cast_slice_mut;

pub use cost::Cost;
pub use error::MatchError;

use crate::numeric::vectors::Vectors;
use columns::{Columns, FREE, lesser};
use paths::{Paths, Rows};

/// A column has two sums and an index. A row has a sum more, but the rows are the fewer.
const BYTES_PER_LINE: usize = 24;
/// For aligning the buffer, and the sums after the indices.
const PADDING: usize = 12;

/// The bytes that [`OneToOne::solve`] needs. They serve any smaller table too.
pub const fn workspace_size(agents: usize, jobs: usize) -> usize {
    agents.saturating_add(jobs).saturating_mul(BYTES_PER_LINE).saturating_add(PADDING)
}

/// A table of costs by `[agent][job]`, in which each agent takes at most one job.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct OneToOne<'a, T> {
    agents: usize,
    jobs: usize,
    entries: &'a [T],
    row_length: usize,
    unassigned_cost: Option<T>,
}

impl<'a, T: Copy> OneToOne<'a, T> {
    /// As many pairs are to be matched as the shorter side has members.
    pub const fn new(agents: usize, jobs: usize, cost: &'a [T]) -> Self {
        Self { agents, jobs, entries: cost, row_length: jobs, unassigned_cost: None }
    }

    /// Lets any job be left out at this price, so that no dearer pair is matched. A forbidden cost
    /// is the same as none.
    pub const fn with_unassigned_cost(self, cost: T) -> Self {
        Self { unassigned_cost: Some(cost), ..self }
    }

    /// For a corner of a larger table, in which an agent's costs start every `entries`.
    pub const fn with_row_length(self, entries: usize) -> Self {
        Self { row_length: entries, ..self }
    }

    /// The `(agent, job)` pairs of a cheapest matching: exactly for integers, and for floats to the
    /// rounding of their sums. `workspace` needs no alignment and no initial value.
    ///
    /// # Errors
    ///
    /// See [`MatchError`]. A table without agents or jobs has no pairs, and is no error.
    #[inline(always)]
    pub fn solve(
        self,
        workspace: &mut [u8],
    ) -> Result<impl Iterator<Item = (usize, usize)>, MatchError>
    where
        T: Cost,
    {
        self.solve_by(|cost| cost, workspace)
    }

    /// As [`Self::solve`], where `cost_of` gives the cost of each entry and of the unassigned cost.
    /// It can negate profits, or widen a small type.
    #[inline(always)]
    pub fn solve_by<C: Cost>(
        self,
        cost_of: impl Fn(T) -> C,
        workspace: &mut [u8],
    ) -> Result<impl Iterator<Item = (usize, usize)>, MatchError> {
        let Self { agents, jobs, entries, row_length, unassigned_cost } = self;
        self.check(workspace.len())?;
        // Leaving a job out leaves an agent out too, so either side may be the one that pays.
        let is_turned = agents > jobs;
        let (count, length, row_stride, column_stride) =
            if is_turned { (jobs, agents, 1, row_length) } else { (agents, jobs, row_length, 1) };
        let words: &mut [u64] = bytemuck::pod_align_to_mut(workspace).1;
        let (indices, sums) = words.split_at_mut((agents + jobs).div_ceil(2));
        let (indices, sums) = (cast_slice_mut(indices), cast_slice_mut(sums));
        let (price, sums) = sums.split_at_mut(length);
        let (distance, steps) = sums.split_at_mut(length);
        let (owner, passed) = indices.split_at_mut(length);
        let mut paths = Paths {
            exit_cost: unassigned_cost
                .map_or(C::BARRED, |cost| lesser(cost_of(cost).widen(), C::BARRED)),
            rows: Rows { entries, cost_of, count, row_stride, column_stride },
            columns: Columns { price, distance, owner },
            steps: steps.as_chunks_mut().0,
            passed,
        };
        Vectors::detect().run(
            #[inline(always)]
            || paths.match_rows(),
        )?;
        let taken = paths.columns.owner.iter().enumerate().filter(|(_, row)| **row != FREE);
        Ok(taken.map(move |(column, &row)| match is_turned {
            true => (column, row as usize),
            false => (row as usize, column),
        }))
    }

    #[inline(always)]
    fn check(&self, workspace: usize) -> Result<(), MatchError> {
        let last_row = self.agents.saturating_sub(1).checked_mul(self.row_length);
        let is_empty = self.agents == 0 || self.jobs == 0;
        let is_short = last_row.is_none_or(|at| self.entries.len().saturating_sub(at) < self.jobs);
        if self.row_length < self.jobs || (is_short && !is_empty) {
            Err(MatchError::WrongLength)
        } else if workspace < workspace_size(self.agents, self.jobs)
            || u32::try_from(self.agents | self.jobs).is_err()
        {
            Err(MatchError::WorkspaceTooSmall)
        } else {
            Ok(())
        }
    }
}
