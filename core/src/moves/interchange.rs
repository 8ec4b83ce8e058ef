//! Osman's λ-interchange: two places exchange up to two jobs each.

use super::{Change, Move};
use crate::search::Search;

/// The jobs that leave one place for the other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Subset {
    jobs: [u32; 2],
    size: u8,
}

impl Subset {
    #[inline]
    pub fn new(first: Option<u32>, second: Option<u32>) -> Self {
        let size = u8::from(first.is_some()) + u8::from(second.is_some());
        Self { jobs: [first.or(second).unwrap_or(0), second.unwrap_or(0)], size }
    }

    #[inline]
    pub fn jobs(&self) -> impl Iterator<Item = usize> {
        self.jobs.iter().take(self.size.into()).map(|&job| job as usize)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Interchange {
    pub places: [usize; 2],
    /// What leaves each of the places.
    pub leaving: [Subset; 2],
}

impl Move for Interchange {
    #[inline]
    fn evaluate(&self, search: &Search) -> Option<Change> {
        let model = &search.model;
        let mut change = Change::default();
        for side in 0..2 {
            let (place, leaving, arriving) =
                (self.places[side], &self.leaving[side], &self.leaving[1 - side]);
            for job in arriving.jobs() {
                change.cost += i64::from(model.cost(place, job)?);
            }
            for job in leaving.jobs() {
                change.cost -= i64::from(model.cost(place, job)?);
            }
            change.add_use(search, place, |row| {
                let demand = |job| i64::from(model.demand(row, place, job));
                arriving.jobs().map(demand).sum::<i64>() - leaving.jobs().map(demand).sum::<i64>()
            });
        }
        Some(change)
    }

    fn relocate(&self, search: &mut Search) {
        for side in 0..2 {
            for job in self.leaving[side].jobs() {
                search.state.put(&search.model, job, self.places[1 - side]);
            }
        }
    }
}
