//! Rounds of bidding, which place many jobs for the work of a few paths.
//!
//! Every waiting job goes to its best place. Each place that then has too many raises its price
//! until just enough would stay, and turns the others out. With one job an agent this is Jonker and
//! Volgenant's augmenting row reduction. Ties can stall it, so paths have to finish the work.

use super::plan::Plan;
use super::scan::UNREACHED;
use crate::memory::layout;
use crate::search::Search;

/// Bidding ends for good at this price, which only an infeasible problem can reach.
const HIGHEST_PRICE: i64 = 1 << 54;

#[derive(Default)]
pub(super) struct Bidding<'a> {
    /// Per job of the place in hand, in their order there, the rise in price at which it would
    /// leave. Empty if there is to be no bidding.
    regret: &'a mut [i64],
}

/// More jobs have nowhere else to go than the place takes.
pub(super) struct Overfull;

impl<'a> Bidding<'a> {
    layout!(|size| { regret: [i64; size.jobs] });

    pub fn is_possible(&self, plan: &Plan) -> bool {
        !self.regret.is_empty() && plan.price.iter().all(|&price| price < HIGHEST_PRICE)
    }

    /// Raises a place's price until it has no more jobs than its quota.
    pub fn shed(
        &mut self,
        search: &mut Search,
        plan: &mut Plan,
        place: usize,
    ) -> Result<(), Overfull> {
        while plan.held[place] > plan.quota(place) {
            let price = plan.price[place];
            let mut next = search.state.jobs_on(place).next();
            let regrets = &mut self.regret[..plan.held[place] as usize];
            for regret in &mut *regrets {
                let Some(job) = next else { break };
                let here = i64::from(plan.cost[job]) + price;
                let other = plan.best_other_place(search, job);
                *regret = other.map_or(UNREACHED, |(_, value)| value - here);
                next = search.state.next_job(job);
            }
            let excess = plan.held[place] - plan.quota(place);
            let (last_out, first_in) = regrets_around(regrets, excess, &mut search.work);
            let rise = if first_in < UNREACHED { first_in } else { last_out };
            // At zero the quota becomes the ceiling, so the price stops there.
            let (rise, mut ties_out) =
                if price < 0 && rise >= -price { (-price, 0) } else { (rise, excess) };
            if rise == UNREACHED {
                return Err(Overfull);
            }
            plan.price[place] += rise;
            plan.update_rank(place);
            let keener = regrets.iter().filter(|&&regret| regret < rise).count();
            ties_out = ties_out.saturating_sub(keener as u32);
            next = search.state.jobs_on(place).next();
            for &regret in &*regrets {
                let Some(job) = next else { break };
                next = search.state.next_job(job);
                let is_tie_out = regret == rise && ties_out > 0;
                if regret < rise || is_tie_out {
                    ties_out -= u32::from(is_tie_out);
                    plan.remove(search, job);
                }
            }
        }
        Ok(())
    }
}

/// The regret of this rank, counted from 1, and that of the next rank.
fn regrets_around(regrets: &[i64], rank: u32, work: &mut u64) -> (i64, i64) {
    let (mut low, mut high) = (0, UNREACHED);
    loop {
        let middle = low + (high - low) / 2;
        let (mut count, mut below, mut above) = (0, 0, UNREACHED);
        for &regret in regrets {
            let is_below = regret <= middle;
            count += u32::from(is_below);
            below = below.max(if is_below { regret } else { 0 });
            above = above.min(if is_below { UNREACHED } else { regret });
        }
        *work += 3 * regrets.len() as u64;
        if count == rank {
            return (below, above);
        } else if low == high {
            return (low, low);
        }
        (low, high) = if count > rank { (low, below) } else { (above, high) };
    }
}
