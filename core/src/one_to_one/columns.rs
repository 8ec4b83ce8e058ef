//! What the search knows of each column, and its hot loop: one row's scan of them all.
//!
//! The scan is here for one column at a time and for eight. Both choose the same column, so that
//! every target finds the same matching.

use super::cost::Cost;
use crate::numeric::vectors::{LANES, each_lane};

/// The owner of a column that no row has.
pub(super) const FREE: u32 = u32::MAX;
/// No column.
pub(super) const NOWHERE: usize = usize::MAX;

/// The longer side of the table. All three slices have its length.
pub(super) struct Columns<'a, C: Cost> {
    /// Added to the column's costs. At these prices each row owns one of its cheapest columns. If
    /// a column may stay free, the free ones have the price 0, and none has less.
    pub price: &'a mut [C::Sum],
    /// The shortest path to the column that has been seen.
    pub distance: &'a mut [C::Sum],
    pub owner: &'a mut [u32],
}

/// The length of a path that goes on to a column. `start` is its length at the row that it leaves.
#[inline(always)]
pub(super) fn arrival<C: Cost>(start: C::Sum, cost: C, price: C::Sum) -> C::Sum {
    cost.widen() + price + start
}

/// `known` wins against NaN.
#[inline(always)]
pub(super) fn lesser<S: PartialOrd>(new: S, known: S) -> S {
    if new < known { new } else { known }
}

impl<C: Cost> Columns<'_, C> {
    /// The first free column at which a row is cheapest of all, and its cost, if there is one.
    /// As no price is below 0, no path is shorter than that.
    #[inline(always)]
    pub fn free_favourite(&self, mut next_cost: impl FnMut() -> C) -> Option<(usize, C)> {
        let (mut least, mut favourite) = (C::DEAREST, NOWHERE);
        for (column, &owner) in self.owner.iter().enumerate() {
            let cost = next_cost();
            if cost <= least && !cost.is_marked() && (cost < least || favourite == NOWHERE) {
                (least, favourite) = (cost, if owner == FREE { column } else { NOWHERE });
            }
        }
        (favourite != NOWHERE).then_some((favourite, least))
    }

    /// Shortens the distances by way of a row, and returns the nearest column that is nearer than
    /// `limit`. Of equals it takes the first that is free, which ends the path, or else the first.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn scan(
        &mut self,
        start: C::Sum,
        limit: C::Sum,
        mut next_cost: impl FnMut() -> C,
    ) -> Option<usize> {
        let (mut least, mut nearest) = (limit, NOWHERE);
        let is_taken = |column: usize| self.owner.get(column).map(|&owner| owner != FREE);
        for (column, (distance, &price)) in self.distance.iter_mut().zip(&*self.price).enumerate() {
            let cost = next_cost();
            if !cost.is_marked() && arrival(start, cost, price) < *distance {
                *distance = arrival(start, cost, price);
            }
            if *distance <= least
                && (*distance < least
                    || (is_taken(nearest) == Some(true) && is_taken(column) == Some(false)))
            {
                (least, nearest) = (*distance, column);
            }
        }
        (nearest != NOWHERE).then_some(nearest)
    }

    /// As [`Self::scan`], for a row whose entries lie side by side.
    #[inline(always)]
    pub fn scan_in_lanes<T: Copy>(
        &mut self,
        start: C::Sum,
        limit: C::Sum,
        row: &[T],
        cost_of: impl Fn(T) -> C,
    ) -> Option<usize> {
        // If the compiler saw that a distance may stay as it is, it would use masked stores, which
        // are slow. A distance past the limit is as good as the limit.
        let shortened = |entry: T, price: C::Sum, distance: C::Sum| {
            lesser(arrival(start, cost_of(entry), price), lesser(limit, distance))
        };
        let (rows, last_rows) = row.as_chunks::<LANES>();
        let (prices, last_prices) = self.price.as_chunks::<LANES>();
        let (distances, last_distances) = self.distance.as_chunks_mut::<LANES>();
        let mut least = [limit; LANES];
        for ((row, price), distance) in rows.iter().zip(prices).zip(distances) {
            *distance = each_lane!(|lane| shortened(row[lane], price[lane], distance[lane]));
            least = each_lane!(|lane| lesser(distance[lane], least[lane]));
        }
        // A copy, so that the loop above keeps its own in registers.
        let mut least = each_lane!(|lane| least[lane]);
        let rest = last_rows.iter().zip(last_prices).zip(last_distances);
        for (((&entry, &price), distance), least) in rest.zip(&mut least) {
            *distance = shortened(entry, price, *distance);
            *least = lesser(*distance, *least);
        }
        self.nearest(&least, limit)
    }

    /// Looks for the nearest column in those lanes that have it. This is a call, or else the
    /// compiler would shuffle the lanes of the loop before it.
    #[inline(never)]
    fn nearest(&self, lanes: &[C::Sum; LANES], limit: C::Sum) -> Option<usize> {
        let pair = |lane: usize| lesser(lanes[lane], lanes[lane + 4]);
        let least = lesser(lesser(pair(0), pair(2)), lesser(pair(1), pair(3)));
        if least == limit {
            return None;
        }
        let mut tied: u32 = each_lane!(|lane| u32::from(lanes[lane] == least) << lane).iter().sum();
        let (mut first, mut first_free) = (NOWHERE, self.distance.len());
        while tied != 0 {
            let mut column = tied.trailing_zeros() as usize;
            while column < first_free {
                if self.distance[column] == least {
                    first = first.min(column);
                    if self.owner[column] == FREE {
                        first_free = column;
                    }
                }
                column += LANES;
            }
            tied &= tied - 1;
        }
        Some(if first_free < self.distance.len() { first_free } else { first })
    }
}
