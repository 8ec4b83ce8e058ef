//! Each job's most promising pairs, which the search tries more often than the others.

use crate::memory::layout;
use crate::methods::prices::Prices;
use crate::search::{Flow, PackedPair, Pair, Random, Search};

/// The pairs that are kept per job.
const KEPT: usize = 8;

#[derive(Default)]
pub(super) struct Candidates<'a> {
    /// Per job, its best pairs in order. A job with too few repeats them.
    pairs: &'a mut [[PackedPair; KEPT]],
    are_ranked: bool,
}

impl<'a> Candidates<'a> {
    layout!(|size| { pairs: [[PackedPair; KEPT]; size.jobs] });

    /// Whether it has memory, and has not been filled yet.
    pub fn is_unranked(&self) -> bool {
        !self.pairs.is_empty() && !self.are_ranked
    }

    /// Chooses one job's candidates. It is `Done` past the last job.
    pub fn rank(&mut self, search: &mut Search, job: usize, prices: &Prices) -> Flow {
        let Some(kept) = self.pairs.get_mut(job) else {
            self.are_ranked = job > 0;
            return Flow::Done;
        };
        let (mut costs, mut found) = ([f32::MAX; KEPT], 0);
        // A random first pair spreads the ties over all agents.
        let count = search.model.pair_count(job);
        let first = search.random.below(count);
        for pair in
            (first..count).chain(0..first).filter_map(|rank| search.model.nth_pair(job, rank))
        {
            let (mut cost, mut pair) = (prices.with_surcharge(search, &pair), pair.pack());
            found += 1;
            for (kept_cost, kept_pair) in costs.iter_mut().zip(&mut *kept) {
                if cost < *kept_cost {
                    core::mem::swap(kept_cost, &mut cost);
                    core::mem::swap(kept_pair, &mut pair);
                }
            }
        }
        for slot in found..KEPT {
            kept[slot] = kept[slot - found];
        }
        search.charge_pairs(3 * count);
        Flow::Continue
    }

    /// One of the job's candidates, the better ones more often.
    #[inline]
    pub fn draw(&self, job: usize, random: &mut Random) -> Option<Pair> {
        let kept = self.pairs.get(job).filter(|_| self.are_ranked)?;
        let ranks = random.below(KEPT * KEPT);
        Some(kept[(ranks / KEPT).min(ranks % KEPT)].unpack(job))
    }
}
