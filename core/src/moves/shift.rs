//! Move one job to another place.

use super::{Change, Move};
use crate::search::Search;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Shift {
    pub job: usize,
    pub to: usize,
}

impl Move for Shift {
    fn evaluate(&self, search: &Search) -> Option<Change> {
        let (model, Self { job, to }) = (&search.model, *self);
        let from = search.state.place_of(job);
        let cost = i64::from(model.cost(to, job)?) - i64::from(model.cost(from, job)?);
        let mut change = Change { cost, ..Change::default() };
        if from != to {
            for (place, sign) in [(from, -1), (to, 1)] {
                change.add_use(search, place, |row| (sign * model.demand(row, place, job)).into());
            }
        }
        Some(change)
    }

    fn relocate(&self, search: &mut Search) {
        search.state.put(&search.model, self.job, self.to);
    }
}
