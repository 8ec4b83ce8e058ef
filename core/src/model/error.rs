//! Why a call was refused. How a search ended is an [`Outcome`](crate::Outcome), never an error.

use core::fmt;

use super::{MAX_AGENTS, MAX_ENTRIES, MAX_JOBS, MAX_RESOURCES};

/// One of the caller's tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Table {
    /// Costs, profits or loads.
    Cost,
    /// Demands.
    Demand,
    /// Capacities.
    Capacity,
    /// What leaving each job out adds to the objective.
    UnassignedCost,
    /// The agent that each job is pinned to.
    Pins,
    /// The plan that moves are counted from.
    CurrentPlan,
    /// An assignment to evaluate, offer or start from.
    Assignment,
}

/// Why a call was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error {
    /// The problem passes [`MAX_AGENTS`], [`MAX_JOBS`], [`MAX_RESOURCES`] or [`MAX_ENTRIES`].
    TooLarge,
    /// A table's length does not match the dimensions.
    WrongLength {
        /// The table at fault.
        table: Table,
        /// The entries that it should have.
        expected: usize,
        /// The entries that it has.
        found: usize,
    },
    /// A demand, capacity or load is below zero.
    Negative {
        /// The table at fault.
        table: Table,
        /// The entry's position in the flat table.
        index: usize,
    },
    /// A table names an agent that does not exist.
    UnknownAgent {
        /// The table at fault.
        table: Table,
        /// The job whose entry is wrong.
        job: usize,
    },
    /// A job is pinned to an agent that is forbidden to it.
    ForbiddenPin {
        /// The pinned job.
        job: usize,
    },
    /// The move cost is negative, or takes some cost out of the 32-bit range.
    MoveCostOutOfRange,
    /// Optional jobs were combined with the peak-load objective, which would leave them all out.
    OptionalJobsWithPeakLoad,
    /// The algorithm does not handle the problem's objective.
    UnsupportedObjective,
    /// The algorithm does not handle optional jobs.
    UnsupportedOptionalJobs,
    /// An algorithm's parameter is out of its range.
    InvalidParameter {
        /// The field at fault.
        name: &'static str,
    },
    /// The workspace is below the algorithm's minimum.
    WorkspaceTooSmall {
        /// The minimum, in bytes.
        needed: usize,
        /// The workspace's length, in bytes.
        found: usize,
    },
    /// A starting assignment came after the first step.
    AlreadyStarted,
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Cost => "cost",
            Self::Demand => "demand",
            Self::Capacity => "capacity",
            Self::UnassignedCost => "unassigned cost",
            Self::Pins => "pin",
            Self::CurrentPlan => "current plan",
            Self::Assignment => "assignment",
        })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge => write!(
                f,
                "the problem is too large: the limits are {MAX_AGENTS} agents, {MAX_JOBS} jobs, \
                 {MAX_RESOURCES} resources and {MAX_ENTRIES} costs and demands in all"
            ),
            Self::WrongLength { table, expected, found } => {
                write!(f, "the {table} table has {found} entries, but needs {expected}")
            }
            Self::Negative { table, index } => {
                write!(f, "entry {index} of the {table} table is negative")
            }
            Self::UnknownAgent { table, job } => {
                write!(f, "the {table} table gives job {job} an agent that does not exist")
            }
            Self::ForbiddenPin { job } => {
                write!(f, "job {job} is pinned to an agent that is forbidden to it")
            }
            Self::MoveCostOutOfRange => {
                f.write_str("the move cost is negative, or takes a cost out of the 32-bit range")
            }
            Self::OptionalJobsWithPeakLoad => {
                f.write_str("optional jobs cannot be combined with the min-max-load objective")
            }
            Self::UnsupportedObjective => {
                f.write_str("the algorithm does not support this objective")
            }
            Self::UnsupportedOptionalJobs => {
                f.write_str("the algorithm does not support optional jobs")
            }
            Self::InvalidParameter { name } => write!(f, "the parameter `{name}` is out of range"),
            Self::WorkspaceTooSmall { needed, found } => {
                write!(f, "the workspace has {found} bytes, but needs at least {needed}")
            }
            Self::AlreadyStarted => {
                f.write_str("a starting assignment must be given before the first step")
            }
        }
    }
}

impl core::error::Error for Error {}
