//! Exchange the places of two jobs.

use super::{Change, Move};
use crate::search::Search;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Swap(pub usize, pub usize);

impl Move for Swap {
    fn evaluate(&self, search: &Search) -> Option<Change> {
        let model = &search.model;
        let mut change = Change::default();
        if search.state.place_of(self.0) == search.state.place_of(self.1) {
            return Some(change);
        }
        for (leaving, arriving) in [(self.0, self.1), (self.1, self.0)] {
            let place = search.state.place_of(leaving);
            change.cost +=
                i64::from(model.cost(place, arriving)?) - i64::from(model.cost(place, leaving)?);
            change.add_use(search, place, |row| {
                i64::from(model.demand(row, place, arriving))
                    - i64::from(model.demand(row, place, leaving))
            });
        }
        Some(change)
    }

    fn relocate(&self, search: &mut Search) {
        let places = (search.state.place_of(self.0), search.state.place_of(self.1));
        search.state.put(&search.model, self.0, places.1);
        search.state.put(&search.model, self.1, places.0);
    }
}
