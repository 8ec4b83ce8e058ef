//! An ejection chain: a job moves, and pushes another off its new place, which may push a third.

use super::{Change, Move, Shift};
use crate::search::Search;

/// The most shifts in a chain.
const LONGEST: usize = 6;

/// Shifts of distinct jobs, made together. They may revisit places, so cycles are chains too.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Chain(heapless::Vec<Shift, LONGEST>);

impl Chain {
    /// Adds a shift, unless the chain is full or already moves that job; says whether it did.
    pub fn push(&mut self, shift: Shift) -> bool {
        self.0.iter().all(|link| link.job != shift.job) && self.0.push(shift).is_ok()
    }

    /// How much more of a row the place uses after the chain.
    fn added_use(&self, search: &Search, place: usize, row: usize) -> i64 {
        let added = |link: &Shift| {
            let leaves = search.state.place_of(link.job) == place;
            let sign = i32::from(link.to == place) - i32::from(leaves);
            if sign == 0 { 0 } else { i64::from(sign * search.model.demand(row, place, link.job)) }
        };
        self.0.iter().map(added).sum()
    }
}

impl Move for Chain {
    fn evaluate(&self, search: &Search) -> Option<Change> {
        let mut change = Change::default();
        let mut counted = heapless::Vec::<usize, { 2 * LONGEST }>::new();
        for &Shift { job, to } in &self.0 {
            let from = search.state.place_of(job);
            change.cost +=
                i64::from(search.model.cost(to, job)?) - i64::from(search.model.cost(from, job)?);
            for place in [from, to] {
                if !counted.contains(&place) && counted.push(place).is_ok() {
                    change.add_use(search, place, |row| self.added_use(search, place, row));
                }
            }
        }
        Some(change)
    }

    fn relocate(&self, search: &mut Search) {
        for link in &self.0 {
            link.relocate(search);
        }
    }
}
