//! What a search gives back.

use std::fmt;
use std::time::Duration;

use gapfit_core::Methods;
use serde::{Serialize, Serializer};

use super::Sample;
use crate::model::{Assessment, Finding, Number};
use crate::search::Ending;
use crate::translate::Reason;

/// What is known about a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// There is a plan, and none is better.
    Optimal,
    /// There is a plan.
    Feasible,
    /// No plan is feasible.
    Infeasible,
    /// Nothing was found, and nothing proved.
    Unknown,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["optimal", "feasible", "infeasible", "unknown"][*self as usize])
    }
}

impl Serialize for Status {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// The result of a search. Every figure is exact for the original numbers.
#[derive(Clone, Debug)]
pub struct Solution {
    /// What is known.
    pub status: Status,
    /// Why the search ended.
    pub ending: Ending,
    /// The best feasible plan.
    pub plan: Option<Assessment>,
    /// Without one, the least overloaded plan, which is not feasible.
    pub least_overloaded: Option<Assessment>,
    /// No feasible plan has a better objective.
    pub bound: Option<Number>,
    /// For each goal after the first, stated or a tie-breaker: a bound among the plans that the
    /// earlier goals allow. It ends early where the search did.
    pub later_bounds: Vec<Option<Number>>,
    /// Why no plan is feasible.
    pub infeasibility: Option<Finding<Reason>>,
    /// The time taken, reading included.
    pub seconds: f64,
    /// The time from the start of the solver's set-up to the end of the search.
    pub search_seconds: f64,
    /// The work of the thread that did most.
    pub work: u64,
    /// The bytes of each thread's workspace.
    pub workspace: usize,
    /// The methods in use.
    pub methods: Methods,
    /// How the objective and the bound moved.
    pub history: Vec<Sample>,
    /// What had to be rounded.
    pub warnings: Vec<String>,
}

impl Solution {
    /// The result of a run that ended while its problem was being read or set up.
    pub fn not_begun(ending: Ending, time: Duration) -> Self {
        Self {
            status: Status::Unknown,
            ending,
            plan: None,
            least_overloaded: None,
            bound: None,
            later_bounds: Vec::new(),
            infeasibility: None,
            seconds: time.as_secs_f64(),
            search_seconds: 0.0,
            work: 0,
            workspace: 0,
            methods: Methods::default(),
            history: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// The objective of the best feasible plan.
    pub fn objective(&self) -> Option<&Number> {
        self.plan.as_ref().map(|plan| &plan.objective)
    }

    /// The distance from the objective to the bound, as a fraction of the objective.
    pub fn gap(&self) -> Option<f64> {
        Some(gap(self.objective()?, self.bound.as_ref()?))
    }
}

pub(super) fn gap(objective: &Number, bound: &Number) -> f64 {
    (objective - bound).share_of(objective)
}
