//! A job leaves its place, and another may take it. This one move is also the shift and the swap,
//! so a search that needs all three links one evaluation.

use super::{Change, Move};
use crate::search::{Pair, Search};

/// With a `refill` that comes from `to`, it is a swap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Ejection {
    pub job: usize,
    /// Not the job's own place.
    pub to: usize,
    /// The job that takes its place, from another one.
    pub refill: Option<usize>,
}

impl Move for Ejection {
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn evaluate(&self, search: &Search) -> Option<Change> {
        let (Self { job, to, refill }, mut change) = (*self, Change::default());
        change.exchange(search, search.state.place_of(job), Some(job), refill)?;
        let mut displaced = None;
        if let Some(other) = refill {
            match search.state.place_of(other) {
                source if source == to => displaced = refill,
                source => change.exchange(search, source, refill, None)?,
            }
        }
        change.exchange(search, to, displaced, Some(job))?;
        Some(change)
    }

    fn relocate(&self, search: &mut Search) {
        let Search { model, state, .. } = search;
        if let Some(other) = self.refill {
            state.put(model, other, state.place_of(self.job));
        }
        state.put(model, self.job, self.to);
    }
}

impl Change {
    /// Adds the effect on `place` of a job that leaves and one that arrives, if that is allowed.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn exchange(
        &mut self,
        search: &Search,
        place: usize,
        leaving: Option<usize>,
        arriving: Option<usize>,
    ) -> Option<()> {
        let model = &search.model;
        let gained = match arriving {
            Some(job) => Some(model.pair(place, job)?),
            None => None,
        };
        let lost = leaving.and_then(|job| model.pair(place, job));
        let cost = |pair: &Option<Pair>| i64::from(pair.as_ref().map_or(0, |pair| pair.cost));
        self.cost += cost(&gained) - cost(&lost);
        self.add_use(search, place, |row| {
            let demand =
                |pair: &Option<Pair>| pair.as_ref().map_or(0, |it| model.demand_of(row, it));
            // A move cost can make a load negative, so the difference needs 64 bits.
            i64::from(demand(&gained)) - i64::from(demand(&lost))
        });
        Some(())
    }
}
