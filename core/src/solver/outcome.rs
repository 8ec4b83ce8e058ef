//! What a search has found, and why it stopped.

use crate::drivers::Methods;
use crate::problem::Objective;

/// What is known about the problem. These four cases are complete, and will not grow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Status {
    /// There is a feasible assignment, and it is proved that none is better.
    Optimal,
    /// There is a feasible assignment.
    Feasible,
    /// It is proved that no assignment is feasible.
    Infeasible,
    /// Nothing feasible was found, and nothing was proved.
    Unknown,
}

/// Why a search stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Stop {
    /// The answer is optimal, or the problem is infeasible.
    Proved,
    /// The work limit was reached.
    WorkLimit,
    /// The target objective was reached.
    TargetObjective,
    /// The target gap was reached.
    TargetGap,
    /// The algorithm came to its own end.
    Finished,
    /// The caller's callback asked to stop. The search can be resumed.
    Interrupted,
}

/// A search's result so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Outcome {
    /// What is known about the problem.
    pub status: Status,
    /// Why the search stopped; `None` between the steps of one that goes on.
    pub stop: Option<Stop>,
    /// The objective of the best feasible assignment.
    pub objective: Option<i64>,
    /// No feasible assignment has a better objective than this.
    pub bound: Option<i64>,
    /// The work done. As a work limit, it repeats this result.
    pub work: u64,
    /// The methods in use.
    pub methods: Methods,
}

/// How far a search has come with one of the stated goals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct GoalOutcome {
    /// What the goal optimises.
    pub objective: Objective,
    /// Its value in the best feasible assignment.
    pub value: Option<i64>,
    /// No assignment that the earlier goals allow has a better value than this.
    pub bound: Option<i64>,
}

impl Outcome {
    /// The distance from objective to bound, as a fraction of the objective's magnitude (or of 1,
    /// if the objective is 0).
    pub fn gap(&self) -> Option<f64> {
        let (objective, bound) = (self.objective?, self.bound?);
        Some(objective.abs_diff(bound) as f64 / objective.unsigned_abs().max(1) as f64)
    }
}
