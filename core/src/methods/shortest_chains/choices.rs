//! Each job's best pairs at the prices, so that a chain need not look at all of them.

use bytemuck::{Pod, Zeroable};

use super::ChainSize;
use crate::memory::layout;
use crate::methods::prices::Prices;
use crate::search::Search;

/// One of a job's pairs.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Choice {
    pub reduced_cost: f32,
    /// For [`Model::nth_pair`](crate::search::Model::nth_pair).
    pub rank: u32,
}

/// Fills the list of a job that has too few pairs.
const NO_CHOICE: Choice = Choice { reduced_cost: f32::MAX, rank: u32::MAX };

#[derive(Default)]
pub(super) struct Choices<'a> {
    /// `[job][width]`.
    lists: &'a mut [Choice],
    /// Per job, its least priced cost.
    pub least: &'a mut [f32],
    width: usize,
}

impl<'a> Choices<'a> {
    layout!(|size: ChainSize| {
        lists: [Choice; size.model.jobs * size.width],
        least: [f32; size.model.jobs],
    } then note_width);

    fn note_width(&mut self, size: ChainSize) {
        self.width = size.width as usize;
    }

    #[inline(always)]
    pub fn of(&self, job: usize) -> impl Iterator<Item = Choice> {
        let list = self.lists[job * self.width..][..self.width].iter().copied();
        list.take_while(|choice| choice.rank != NO_CHOICE.rank)
    }

    /// Fills one job's list. Leaving the job out is always on it, as that can end any chain.
    pub fn rank(&mut self, search: &mut Search, prices: &Prices, job: usize) {
        let Search { model, random, .. } = search;
        let (list, count) =
            (&mut self.lists[job * self.width..][..self.width], model.pair_count(job));
        list.fill(NO_CHOICE);
        let mut left_out = None;
        // A random first pair spreads the ties over all agents.
        let first = if count > list.len() { random.below(count) } else { 0 };
        for rank in (first..count).chain(0..first) {
            let Some(pair) = model.nth_pair(job, rank) else { continue };
            let choice = Choice { reduced_cost: prices.priced(model, &pair), rank: rank as u32 };
            if pair.place == model.agents() {
                left_out = Some(choice);
            } else if choice.reduced_cost < list[list.len() - 1].reduced_cost && model.fits(&pair) {
                insert(list, choice);
            }
        }
        if let Some(choice) = left_out {
            insert(list, choice);
        }
        self.least[job] = list[0].reduced_cost;
        list.iter_mut().for_each(|choice| choice.reduced_cost -= self.least[job]);
        search.charge_pairs(count + self.width);
    }
}

/// Drops the last of a sorted list for another choice, which goes where it belongs.
#[inline(always)]
fn insert(list: &mut [Choice], choice: Choice) {
    let mut at = list.len() - 1;
    while at > 0 && choice.reduced_cost < list[at - 1].reduced_cost {
        list[at] = list[at - 1];
        at -= 1;
    }
    list[at] = choice;
}
