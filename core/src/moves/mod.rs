//! Moves. Each is evaluated without touching the state, then applied if a driver wants it.

mod chain;
mod chained_shifts;
mod ejection;
mod estimates;
mod interchange;
mod shift;
mod swap;

pub(crate) use chain::Chain;
pub(crate) use chained_shifts::OpenChain;
pub(crate) use ejection::Ejection;
pub(crate) use estimates::Estimates;
pub(crate) use interchange::{Interchange, Subset};
pub(crate) use shift::Shift;
pub(crate) use swap::Swap;

use crate::numeric::excess::overload_growth;
use crate::search::Search;

/// What a move would add to the working assignment.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Change {
    /// To the summed cost, exactly.
    pub cost: i64,
    /// To the summed overload of the resources, exactly.
    pub overload: i64,
    /// To the weighted overload of all rows.
    pub penalty: f32,
}

impl Change {
    /// The change in cost plus penalty.
    pub fn penalised(&self) -> f32 {
        self.cost as f32 + self.penalty
    }

    /// Adds the effect on `place` of using `added(row)` more of each row.
    pub fn add_use(&mut self, search: &Search, place: usize, added: impl Fn(usize) -> i64) {
        let rows = search.state.slack(place).iter().zip(search.penalty.weights(place));
        for (row, (&slack, &weight)) in rows.enumerate() {
            self.add_row(row < search.model.resources(), weight, slack, added(row));
        }
    }

    fn add_row(&mut self, is_resource: bool, weight: f32, slack: i64, added: i64) {
        let growth = overload_growth(slack, added);
        if growth != 0 {
            self.penalty += weight * growth as f32;
            if is_resource {
                self.overload += growth;
            }
        }
    }
}

/// A change to the places of some placed jobs.
pub(crate) trait Move {
    /// What the move would change, or `None` if it needs a forbidden pair.
    fn evaluate(&self, search: &Search) -> Option<Change>;

    /// Moves the jobs. Call [`Move::apply`] instead.
    fn relocate(&self, search: &mut Search);

    /// Makes a move that is allowed. Debug builds check that its evaluation was exact, but for
    /// the demands of set-ups, which it does not see.
    fn apply(&self, search: &mut Search) {
        let is_seen = i64::from(search.model.problem().rules().setups.demand.is_empty());
        let totals = |search: &Search| (search.state.cost(), is_seen * search.state.overload());
        let (cost, overload) = totals(search);
        let predicted = cfg!(debug_assertions).then(|| self.evaluate(search)).flatten();
        self.relocate(search);
        debug_assert_eq!(
            predicted.map(|change| (cost + change.cost, overload + is_seen * change.overload)),
            Some(totals(search))
        );
    }
}
