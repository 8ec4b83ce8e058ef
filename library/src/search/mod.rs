//! Runs the core's solver on one or more threads, until a limit, a proof or Ctrl-C ends it.

mod board;
mod engine;
mod run;
mod workspace;

use gapfit_core::Stop;
use serde::Serialize;

pub use engine::{Engine, Proof, Search, Threaded};
pub use run::{Found, Review, Run};
pub use workspace::Workspace;

/// Why a search ended. Where threads differ, the earliest of these counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Ending {
    /// The answer is optimal, or the problem is infeasible.
    Proved,
    /// The target objective was reached.
    TargetObjective,
    /// The target gap was reached.
    TargetGap,
    /// The user pressed Ctrl-C.
    Interrupted,
    /// The time ran out.
    TimeLimit,
    /// The work ran out.
    WorkLimit,
    /// The algorithm came to its own end.
    Finished,
}

impl From<Stop> for Ending {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Proved => Self::Proved,
            Stop::TargetObjective => Self::TargetObjective,
            Stop::TargetGap => Self::TargetGap,
            Stop::WorkLimit => Self::WorkLimit,
            _ => Self::Finished,
        }
    }
}

/// Follows a search in the core's numbers. Every thread calls it.
pub trait Watcher: Sync {
    /// Hears one thread's objective and bound, when they change and after each round.
    fn observe(&self, objective: Option<i64>, bound: Option<i64>);
    /// Judges the best assignment and the bound, when one of them has changed.
    fn judge(&self, assignment: &[u16], bound: Option<i64>) -> Verdict;
}

/// What a [`Watcher`] makes of the best assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The search is worth all of its time.
    Promising,
    /// It is worth going on only until the [`Review`].
    Doubtful,
    /// It has met a target.
    Meets(Ending),
}
