//! The two moves of section 3.2, which both take a job off the busiest agent.

use crate::moves::{Change, Move, Shift, Swap};
use crate::search::Search;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unloading {
    Shift(Shift),
    Swap(Swap),
}

impl Unloading {
    /// Whether the move is allowed and keeps a feasible assignment feasible.
    pub fn is_feasible(&self, search: &Search) -> bool {
        self.evaluate(search).is_some_and(|change| change.overload == 0)
    }

    /// The move that would undo this one.
    pub fn reverse(self, search: &Search) -> Self {
        match self {
            Self::Shift(Shift { job, .. }) => {
                Self::Shift(Shift { job, to: search.state.place_of(job) })
            }
            Self::Swap(_) => self,
        }
    }

    /// The move as an entry of the tabu list, which is never 0.
    pub fn attribute(self) -> u64 {
        let (kind, job, other) = match self {
            Self::Shift(Shift { job, to }) => (1, job, to),
            Self::Swap(Swap(one, other)) => (2, one.min(other), one.max(other)),
        };
        kind << 62 | (job as u64) << 31 | other as u64
    }
}

impl Move for Unloading {
    fn evaluate(&self, search: &Search) -> Option<Change> {
        match self {
            Self::Shift(shift) => shift.evaluate(search),
            Self::Swap(swap) => swap.evaluate(search),
        }
    }

    fn relocate(&self, search: &mut Search) {
        match self {
            Self::Shift(shift) => shift.relocate(search),
            Self::Swap(swap) => swap.relocate(search),
        }
    }
}

/// The three busiest agents with their loads, the busiest first. Missing ones have no load.
pub(super) fn busiest_agents(search: &Search) -> [(usize, i64); 3] {
    let mut busiest = [(0, -1); 3];
    for agent in 0..search.model.agents() {
        let mut entry = (agent, search.state.load_of(agent));
        for held in &mut busiest {
            if entry.1 > held.1 {
                core::mem::swap(held, &mut entry);
            }
        }
    }
    busiest
}
