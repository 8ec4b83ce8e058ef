//! Chained shifts of any length: a job is ejected, a second takes its place, a third takes the
//! second's, and so on, until the first job closes the chain by going to some place.
//!
//! Unlike a [`Chain`](super::Chain), this lives in the workspace and is evaluated link by link.

use super::{Change, Move};
use crate::memory::{Extent, layout};
use crate::numeric::excess::overload_growth;
use crate::search::Search;

/// A chain whose first job has no place yet. It holds until the state or the weights change.
/// For a model without a load row.
#[derive(Default)]
pub(crate) struct OpenChain<'a> {
    jobs: &'a mut [u32],
    /// Where each of `jobs` was when it joined.
    origins: &'a mut [u16],
    length: usize,
    /// Per job, nonzero if it is in the chain.
    is_linked: &'a mut [u8],
    /// `[place][row]`: the use that the chain adds.
    added: &'a mut [i64],
    rows: usize,
    total: Total,
}

/// A running [`Change`]. The penalty is wide, so that a long chain gathers no rounding errors.
#[derive(Clone, Copy, Default)]
struct Total {
    cost: i64,
    overload: i64,
    penalty: f64,
}

impl<'a> OpenChain<'a> {
    layout!(|size| {
        jobs: [u32; size.jobs],
        origins: [u16; size.jobs],
        is_linked: [u8; size.jobs],
        added: [i64; size.cells()],
    } then note_rows);

    fn note_rows(&mut self, size: Extent) {
        self.rows = size.rows as usize;
    }

    /// Starts anew by ejecting `job`.
    pub fn begin(&mut self, search: &Search, job: usize) {
        for (&job, &origin) in self.jobs.iter().zip(self.origins.iter()).take(self.length) {
            self.is_linked[job as usize] = 0;
            self.added[usize::from(origin) * self.rows..][..self.rows].fill(0);
        }
        (self.length, self.total) = (0, Total::default());
        self.eject(search, job);
    }

    /// Moves `job` to where the last one was, unless it is in the chain or may not go there.
    /// Says whether it did.
    #[inline(always)]
    pub fn extend(&mut self, search: &Search, job: usize) -> bool {
        let vacancy = self.vacancy();
        let joins = !self.contains(job) && self.account(search, job, vacancy, 1);
        if joins {
            self.eject(search, job);
        }
        joins
    }

    pub fn jobs(&self) -> &[u32] {
        &self.jobs[..self.length]
    }

    #[inline]
    pub fn contains(&self, job: usize) -> bool {
        self.is_linked[job] != 0
    }

    /// The place that the last job left. Closing there makes a cycle.
    #[inline]
    pub fn vacancy(&self) -> usize {
        self.origins[self.length - 1].into()
    }

    /// The move that ends with the first job on `place`.
    #[inline]
    pub fn closed_at(&self, place: usize) -> impl Move {
        ClosedChain { chain: self, place }
    }

    #[inline(always)]
    fn eject(&mut self, search: &Search, job: usize) {
        let origin = search.state.place_of(job);
        (self.jobs[self.length], self.origins[self.length]) = (job as u32, origin as u16);
        self.is_linked[job] = 1;
        self.length += 1;
        self.account(search, job, origin, -1);
    }

    /// Counts `job` onto `place`, or off it if `sign` is -1. Says whether the pair is allowed.
    #[inline(always)]
    fn account(&mut self, search: &Search, job: usize, place: usize, sign: i64) -> bool {
        let Some(total) = self.total_with(search, job, place, sign) else { return false };
        self.total = total;
        for (row, added) in self.added[place * self.rows..][..self.rows].iter_mut().enumerate() {
            *added += sign * i64::from(search.model.demand(row, place, job));
        }
        true
    }

    #[inline(always)]
    fn total_with(&self, search: &Search, job: usize, place: usize, sign: i64) -> Option<Total> {
        let mut total = self.total;
        total.cost += sign * i64::from(search.model.cost(place, job)?);
        let rows = search.state.slack(place).iter().zip(search.penalty.weights(place));
        for (row, (&slack, &weight)) in rows.enumerate() {
            let before = slack - self.added[place * self.rows + row];
            let growth =
                overload_growth(before, sign * i64::from(search.model.demand(row, place, job)));
            total.overload += growth;
            total.penalty += f64::from(weight) * growth as f64;
        }
        Some(total)
    }
}

struct ClosedChain<'c, 'a> {
    chain: &'c OpenChain<'a>,
    place: usize,
}

impl Move for ClosedChain<'_, '_> {
    #[inline(always)]
    fn evaluate(&self, search: &Search) -> Option<Change> {
        let Total { cost, overload, penalty } =
            self.chain.total_with(search, self.chain.jobs[0] as usize, self.place, 1)?;
        Some(Change { cost, overload, penalty: penalty as f32 })
    }

    fn relocate(&self, search: &mut Search) {
        let vacancies = self.chain.origins.iter().map(|&origin| usize::from(origin));
        for (&job, place) in self.chain.jobs().iter().zip([self.place].into_iter().chain(vacancies))
        {
            search.state.put(&search.model, job as usize, place);
        }
    }
}
