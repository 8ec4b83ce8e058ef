//! The pass for listed pairs. It copies some jobs' pairs side by side, weighs them all with vector
//! instructions, and then adds them to their places.

use core::ops::Range;

use super::pass::{BARRED, DECIDED, Pass, place_if_room};
use crate::memory::Arena;
use crate::numeric::fast_math::exp2_falling;
use crate::search::Search;

/// The most jobs in a batch, and the pairs that it holds beside those of its longest job. Its
/// tables then stay in the first cache.
const MOST_JOBS: usize = 64;
const SPARE_PAIRS: usize = 512;

/// The pairs of some jobs, one job after another.
pub(super) struct Batch<'l> {
    /// Per job: where its pairs end, and its least priced cost.
    ends: &'l mut [u32],
    least: &'l mut [f32],
    /// Per pair: its priced cost, and later its weight.
    values: &'l mut [f32],
    places: &'l mut [u32],
    /// `[pair][row]`.
    demands: &'l mut [f32],
}

impl<'l> Batch<'l> {
    /// As large as the loan allows; `None` if it might not hold one job.
    pub fn borrow(search: &Search, loan: &mut Arena<'l>) -> Option<Self> {
        let (places, rows) = (search.model.places(), search.model.rows());
        // Three tables may lose an entry to alignment.
        let room = (loan.free() / 4).checked_sub(2 * MOST_JOBS + 3)? / (2 + rows);
        let pairs = (room >= places).then_some(room.min(places + SPARE_PAIRS))?;
        Some(Self {
            ends: loan.reuse(MOST_JOBS).ok()?,
            least: loan.reuse(MOST_JOBS).ok()?,
            values: loan.reuse(pairs).ok()?,
            places: loan.reuse(pairs).ok()?,
            demands: loan.reuse(pairs * rows).ok()?,
        })
    }
}

impl Pass<'_> {
    /// As [`Pass::add_jobs`], for the first few of `jobs`. Returns where they end.
    pub fn add_list(&mut self, search: &mut Search, jobs: Range<usize>, batch: Batch) -> usize {
        // With a constant, the loops over the rows vanish.
        match search.model.rows() {
            1 if cfg!(not(target_os = "none")) => self.add_batch(search, jobs, batch, 1),
            rows => self.add_batch(search, jobs, batch, rows),
        }
    }

    #[inline(always)]
    fn add_batch(
        &mut self,
        search: &mut Search,
        jobs: Range<usize>,
        mut batch: Batch,
        rows: usize,
    ) -> usize {
        let (count, pairs) = self.gather(search, jobs.clone(), &mut batch, rows);
        let (weights, per_cost) = (&mut batch.values[..pairs], self.bits_per_cost());
        search.vectors.run(
            #[inline(always)]
            || weights.iter_mut().for_each(|weight| *weight = exp2_falling(*weight * per_cost)),
        );
        let mut start = 0;
        for (job, (&end, &least)) in jobs.clone().zip(batch.ends[..count].iter().zip(&*batch.least))
        {
            let span = core::mem::replace(&mut start, end as usize)..end as usize;
            let (weights, places) = (&weights[span.clone()], &batch.places[span.clone()]);
            let demands = batch.demands[span.start * rows..].chunks_exact(rows);
            let total: f32 = weights.iter().sum();
            self.add_soft_minimum(least, total);
            let per_weight = 1.0 / total;
            for ((&weight, &place), demands) in weights.iter().zip(places).zip(demands) {
                let slopes = &mut self.slopes[place as usize * rows..][..rows];
                for (slope, &demand) in slopes.iter_mut().zip(demands) {
                    let used = weight * per_weight * demand;
                    slope.rise += used;
                    slope.variance += used * (demand - used);
                }
            }
            if self.rounds
                && per_weight > DECIDED
                && let Some(best) = weights.iter().position(|&weight| weight >= 1.0)
            {
                place_if_room(&search.model, &mut search.state, job, places[best] as usize);
            }
        }
        search.charge_pairs(pairs + count);
        jobs.start + count
    }

    /// Fills the batch, with each pair's value as its job's least priced cost less its own. Returns
    /// the number of jobs and of pairs.
    #[inline(always)]
    fn gather(
        &self,
        Search { model, .. }: &Search,
        jobs: Range<usize>,
        batch: &mut Batch,
        rows: usize,
    ) -> (usize, usize) {
        let (prices, mut count, mut pairs) = (&*self.prices.values, 0, 0);
        let cost_weight = if model.is_peak_load() { 0.0 } else { 1.0 };
        for job in jobs.take(MOST_JOBS) {
            if pairs + model.pair_count(job) > batch.values.len() {
                break;
            }
            let (start, mut least) = (pairs, BARRED);
            model.for_each_pair(
                job,
                #[inline(always)]
                |pair| {
                    let mut value = cost_weight * pair.cost as f32;
                    for row in 0..rows {
                        let demand = model.demand_of(row, &pair);
                        if model.is_too_large(row, pair.place, demand) {
                            return;
                        }
                        batch.demands[pairs * rows + row] = demand as f32;
                        value += prices[pair.place * rows + row] * demand as f32;
                    }
                    least = if value < least { value } else { least };
                    (batch.values[pairs], batch.places[pairs]) = (value, pair.place as u32);
                    pairs += 1;
                },
            );
            batch.values[start..pairs].iter_mut().for_each(|value| *value = least - *value);
            (batch.ends[count], batch.least[count]) = (pairs as u32, least);
            count += 1;
        }
        (count, pairs)
    }
}
