//! Which job follows which in an ejection chain: the sets I' and B of section 3.2.3.

use crate::memory::layout;
use crate::moves::OpenChain;
use crate::numeric::excess::overload;
use crate::numeric::heap;
use crate::numeric::sort::sort_by_key;
use crate::search::{Flow, Model, Search};

/// No position in a place's list of jobs.
const NOWHERE: u32 = u32::MAX;
const UNKNOWN: [u32; 2] = [NOWHERE; 2];

#[derive(Default)]
pub(super) struct Successors<'a> {
    /// Per place, from its start: the jobs that may go there as keys, the cheapest first.
    by_cost: &'a mut [u64],
    list_starts: &'a mut [u32],
    places_sorted: usize,
    /// Per job, the position in its place's list before which no job can replace it.
    first: &'a mut [u32],
    /// Per job, where B lies in that list. Worked out on first use.
    spans: &'a mut [[u32; 2]],
    /// Per row, what the ejected job leaves free.
    available: &'a mut [i64],
}

impl<'a> Successors<'a> {
    layout!(|size| {
        by_cost: [u64; size.pairs],
        list_starts: [u32; size.places + 1],
        first: [u32; size.jobs],
        spans: [[u32; 2]; size.jobs],
        available: [i64; size.rows],
    });

    /// Sorts the next place's list, once for the whole search. It is `Done` if none was left.
    pub fn sort_next_place(&mut self, search: &mut Search) -> Flow {
        let place = self.places_sorted;
        if place == search.model.places() {
            return Flow::Done;
        }
        if place == 0 {
            self.list_by_place(&search.model);
        }
        let list = &mut self.by_cost
            [self.list_starts[place] as usize..self.list_starts[place + 1] as usize];
        sort_by_key(list, |key| key);
        search.charge(40 * list.len());
        self.places_sorted += 1;
        Flow::Continue
    }

    /// A counting sort. Each list is filled from its end, which leaves its start.
    fn list_by_place(&mut self, model: &Model) {
        let pairs = || (0..model.jobs()).flat_map(|job| model.pairs_of(job));
        pairs().for_each(|pair| self.list_starts[pair.place] += 1);
        (1..self.list_starts.len())
            .for_each(|place| self.list_starts[place] += self.list_starts[place - 1]);
        for pair in pairs() {
            self.list_starts[pair.place] -= 1;
            self.by_cost[self.list_starts[pair.place] as usize] =
                heap::integer_key(pair.cost, pair.job);
        }
    }

    /// Finds out whether `ejected` is in I'. Due for every job after each change of assignment.
    pub fn survey(&mut self, search: &mut Search, ejected: usize) {
        self.eject(search, ejected);
        let list = self.list_of(search, ejected);
        let list = &self.by_cost[list];
        let mut position = 0;
        while let Some(&key) = list.get(position)
            && !self.replaces(search, ejected, heap::index(key))
        {
            position += 1;
        }
        self.first[ejected] = if position < list.len() { position as u32 } else { NOWHERE };
        self.spans[ejected] = UNKNOWN;
        search.charge_pairs(2 + position / 3);
    }

    /// Whether some job can replace this one: whether it is in I'.
    #[inline]
    pub fn is_ejectable(&self, job: usize) -> bool {
        self.first[job] != NOWHERE
    }

    /// A random job of B(`ejected`), the cheapest that can replace it, that is not in the chain.
    #[inline]
    pub fn draw(
        &mut self,
        search: &mut Search,
        ejected: usize,
        chain: &OpenChain,
    ) -> Option<usize> {
        if self.spans[ejected] == UNKNOWN {
            self.spans[ejected] = self.find_span(search, ejected);
        }
        let [start, end] = self.spans[ejected].map(|position| position as usize);
        let list = self.list_of(search, ejected);
        // Both ends of a span are members, and most spans have nothing between them.
        if end - start > 2 {
            self.eject(search, ejected);
        }
        let (mut ties, mut drawn) = (0, None);
        for position in start..end {
            let job = heap::index(self.by_cost[list.start + position]);
            let is_end = position == start || position + 1 == end;
            if !chain.contains(job) && (is_end || self.succeeds(search, ejected, job)) {
                ties += 1;
                if ties == 1 || search.random.below(ties) == 0 {
                    drawn = Some(job);
                }
            }
        }
        search.charge_pairs(end - start);
        drawn
    }

    fn find_span(&mut self, search: &mut Search, ejected: usize) -> [u32; 2] {
        self.eject(search, ejected);
        let list = &self.by_cost[self.list_of(search, ejected)];
        let (mut span, mut last_key) = (None, u64::MAX);
        for (position, &key) in list.iter().enumerate().skip(self.first[ejected] as usize) {
            if key > last_key {
                break;
            }
            search.charge_pairs(1);
            if self.succeeds(search, ejected, heap::index(key)) {
                // The largest key with this cost.
                last_key = key | u64::from(u32::MAX);
                span.get_or_insert([position as u32; 2])[1] = position as u32 + 1;
            }
        }
        span.unwrap_or_default()
    }

    /// Where the list of the job's place lies.
    #[inline(always)]
    fn list_of(&self, search: &Search, job: usize) -> core::ops::Range<usize> {
        let place = search.state.place_of(job);
        self.list_starts[place] as usize..self.list_starts[place + 1] as usize
    }

    #[inline(always)]
    fn succeeds(&self, search: &Search, ejected: usize, job: usize) -> bool {
        self.is_ejectable(job) && self.replaces(search, ejected, job)
    }

    /// Works out the paper's avail.
    #[inline(always)]
    fn eject(&mut self, search: &Search, job: usize) {
        let place = search.state.place_of(job);
        let rows = self.available.iter_mut().zip(search.state.slack(place));
        for (row, (available, &slack)) in rows.enumerate() {
            let (demand, overload) = (search.model.demand(row, place, job).into(), overload(slack));
            *available = if demand > overload { demand - overload } else { demand };
        }
    }

    #[inline(always)]
    fn replaces(&self, search: &Search, ejected: usize, job: usize) -> bool {
        let place = search.state.place_of(ejected);
        for (row, &available) in self.available.iter().enumerate() {
            if i64::from(search.model.demand(row, place, job)) > available {
                return false;
            }
        }
        search.state.place_of(job) != place
    }
}
