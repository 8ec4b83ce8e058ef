//! A bound on the opening costs: the cheapest agents whose pooled capacity holds all sizes on a row.
//! It is found by depth-first branch and bound, or failing that, as if agents could be cut.

use core::cmp::Ordering;

use crate::memory::layout;
use crate::methods::packing::shape::Shape;

use crate::numeric::gcd;
use crate::numeric::sort::sort_by_key;
use crate::search::{Flow, Search};

/// The branching gives up after so many steps, and so many per agent.
const MOST_STEPS: (usize, usize) = (2000, 100);

/// An agent's charge and what it holds. They sort by the exact charge per unit, equal ones together.
#[derive(Clone, Copy, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Bid {
    charge: i64,
    holds: i64,
}

impl PartialOrd for Bid {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let cross = |one: &Self, other: &Self| i128::from(one.charge) * i128::from(other.holds);
        Some(cross(self, other).cmp(&cross(other, self)).then(other.holds.cmp(&self.holds)))
    }
}

#[derive(Default)]
pub(super) struct Cover<'a> {
    bids: &'a mut [Bid],
    /// The positions of the bids that the branch takes.
    taken: &'a mut [u16],
    row: usize,
}

impl<'a> Cover<'a> {
    layout!(|size| { bids: [Bid; size.places], taken: [u16; size.places] });

    /// Covers one row.
    pub fn advance(&mut self, search: &mut Search, shape: &Shape) -> Flow {
        let row = self.row;
        let Some(&need) = shape.totals.get(row) else { return Flow::Done };
        self.raise_bound(search, shape, need, &|search, agent| search.ceiling(row, agent, 0));
        self.row += 1;
        Flow::Continue
    }

    /// Notes that what the open agents hold must add up to `need`.
    pub fn raise_bound(
        &mut self,
        search: &mut Search,
        shape: &Shape,
        need: i64,
        holds: &dyn Fn(&Search, usize) -> i64,
    ) {
        let (mut count, mut divisor) = (0, 0);
        for agent in 0..search.model.agents() {
            self.bids[count] = Bid {
                charge: search.model.opening_charge(agent),
                holds: holds(search, agent).min(need),
            };
            divisor = gcd(divisor, self.bids[count].charge as u32);
            count += usize::from(self.bids[count].holds > 0);
        }
        sort_by_key(&mut self.bids[..count], |bid| bid);
        search.charge(100 * count);
        if let Some(least) = self.cheapest(search, count, need, divisor.max(1).into()) {
            search.record.raise_bound(shape.base_cost + least);
        }
    }

    /// Every charge is a multiple of `divisor`. It is `None` if all the bids together fall short.
    fn cheapest(
        &mut self,
        search: &mut Search,
        count: usize,
        need: i64,
        divisor: i64,
    ) -> Option<i64> {
        let bids = &self.bids[..count];
        // What the rest costs at the rate of a bid, which none after it beats.
        let at_rate = |bid: &Bid, need: i64| {
            let (whole, unit) =
                (bid.charge as u128 * need as u128, bid.holds as u128 * divisor as u128);
            (whole.div_ceil(unit) * divisor as u128).min(1 << 60) as i64
        };
        let (mut best, mut fractional) = (i64::MAX, None);
        let (mut next, mut depth, mut cost, mut need) = (0, 0, 0, need);
        for _ in 0..MOST_STEPS.0 + MOST_STEPS.1 * count {
            search.charge(15);
            if need <= 0 {
                best = best.min(cost);
                if *fractional.get_or_insert(0) >= best {
                    return Some(best);
                }
            } else if let Some(bid) = bids.get(next).filter(|bid| cost + at_rate(bid, need) < best)
            {
                if bid.holds >= need {
                    fractional = fractional.or(Some(cost + at_rate(bid, need)));
                }
                self.taken[depth] = next as u16;
                (next, depth, cost, need) =
                    (next + 1, depth + 1, cost + bid.charge, need - bid.holds);
                continue;
            }
            fractional?;
            let Some(below) = depth.checked_sub(1) else { return Some(best) };
            // Does without the last bid, and so without its equals.
            let last = usize::from(self.taken[below]);
            (depth, cost, need) = (below, cost - bids[last].charge, need + bids[last].holds);
            next = last + bids[last..].partition_point(|bid| *bid == bids[last]);
        }
        fractional
    }
}
