//! A few jobs from the pool, with their small subsets in the order of bulk.

use bytemuck::{Pod, Zeroable};

use super::pool::Pool;
use super::shape::{LEAST_BULK, Shape};
use super::side_rules::Side;
use super::weights::Weights;
use crate::memory::layout;
use crate::numeric::sort::sort_by_key;
use crate::search::Search;

/// The jobs on offer have the slots from 1 to this. Slot 0 stands for no job.
pub(super) const SLOTS: usize = 9;
/// A larger pool offers its latest arrivals in this many slots, and a sample in the others.
const LATEST: usize = 4;
/// So few jobs are offered in threes too.
const FEW: usize = 6;
const MOST_SUBSETS: u64 = (SLOTS * (SLOTS + 1) / 2) as u64;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Subset {
    pub bulk: f32,
    pub weight: f32,
    /// The highest weight of this subset and those before it.
    pub top_weight: f32,
    pub slots: [u8; 4],
}

#[derive(Default)]
pub(super) struct Offer<'a> {
    /// Per slot.
    pub jobs: [u32; SLOTS + 1],
    pub len: usize,
    subsets: &'a mut [Subset],
    subset_count: usize,
    /// Per job, a bit for each slot whose job it must be apart from.
    pub rivals: &'a mut [u16],
}

impl<'a> Offer<'a> {
    layout!(|size| { subsets: [Subset; MOST_SUBSETS], rivals: [u16; size.jobs] });

    pub fn subsets(&self) -> &[Subset] {
        &self.subsets[..self.subset_count]
    }

    pub fn renew(
        &mut self,
        search: &mut Search,
        shape: &Shape,
        pool: &mut Pool,
        weights: &Weights,
        side: &mut Side,
    ) {
        if let Some(rules) = side {
            rules.unmark_rivals(search, &self.jobs[1..=self.len], self.rivals);
        }
        self.draw(search, shape, &mut pool.jobs[..pool.len]);
        if let Some(rules) = side {
            for slot in 1..=self.len {
                rules.mark_rivals(search, self.jobs[slot] as usize, 1 << slot, self.rivals);
            }
        }
        let (mut bulk, mut weight) = ([0.0; SLOTS + 1], [0.0; SLOTS + 1]);
        for slot in 1..=self.len {
            let job = self.jobs[slot] as usize;
            (bulk[slot], weight[slot]) = (shape.items[job].bulk, weights.of(shape, job));
        }
        let rivals = |slot: usize| self.rivals[self.jobs[slot] as usize];
        let mut count = 0;
        for a in 1..=self.len {
            for b in (0..a).filter(|b| rivals(a) >> b & 1 == 0) {
                let thirds = if self.len <= FEW { b.max(1) } else { 1 };
                for c in (0..thirds).filter(|c| (rivals(a) | rivals(b)) >> c & 1 == 0) {
                    self.subsets[count] = Subset {
                        bulk: bulk[a] + bulk[b] + bulk[c],
                        weight: weight[a] + weight[b] + weight[c],
                        top_weight: 0.0,
                        slots: [a as u8, b as u8, c as u8, 0],
                    };
                    count += 1;
                }
            }
        }
        sort_by_key(&mut self.subsets[..count], |subset| subset.bulk);
        let mut top = 0.0_f32;
        for subset in &mut self.subsets[..count] {
            top = top.max(subset.weight);
            subset.top_weight = top;
        }
        self.subset_count = count;
        search.charge(100 + 25 * count);
    }

    /// Gathers the offer at the end of the pool, where the most profitable stay for the next one.
    fn draw(&mut self, search: &mut Search, shape: &Shape, waiting: &mut [u32]) {
        let merit = |job: u32| {
            let item = &shape.items[job as usize];
            if item.is_optional() {
                item.profit_per_bulk()
            } else {
                1e20 * item.bulk.max(LEAST_BULK)
            }
        };
        self.len = waiting.len().min(SLOTS);
        let first = waiting.len() - self.len;
        for end in (first..waiting.len().saturating_sub(LATEST)).rev() {
            let (one, other) = (search.random.below(end + 1), search.random.below(end + 1));
            waiting
                .swap(end, if merit(waiting[one]) > merit(waiting[other]) { one } else { other });
        }
        sort_by_key(&mut waiting[first..], merit);
        self.jobs[1..=self.len].copy_from_slice(&waiting[first..]);
    }
}
