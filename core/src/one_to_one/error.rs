//! Why there is no matching.

use core::fmt;

/// Why [`OneToOne::solve`](super::OneToOne::solve) gave no matching.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum MatchError {
    /// The table is too short for its agents and jobs, or its rows overlap.
    WrongLength,
    /// The workspace is shorter than [`workspace_size`](super::workspace_size).
    WorkspaceTooSmall,
    /// A cost or a sum of costs is minus infinity.
    MinusInfinity,
    /// There is no unassigned cost, and the allowed pairs cannot match all of the shorter side.
    NoFullMatching,
}

impl fmt::Display for MatchError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::WrongLength => "the table's length does not fit its agents and jobs",
            Self::WorkspaceTooSmall => "the workspace is too small",
            Self::MinusInfinity => "a cost or a sum of costs is minus infinity",
            Self::NoFullMatching => "the allowed pairs have no full matching",
        })
    }
}

impl core::error::Error for MatchError {}
