//! The 0-1 knapsack problem, by dynamic programming over the capacity.

use crate::numeric::vectors::LANES;
use crate::numeric::vectors::each_lane;

/// Items with positive profits, whose sum is below 2^30, and weights up to the capacity.
pub(super) struct Knapsack<'k> {
    pub profits: &'k [i32],
    pub weights: &'k [i32],
    pub capacity: usize,
    /// Row `i` holds, per capacity, the best profit from the first `i` items.
    pub table: &'k mut [i32],
}

/// A node of the search in [`Knapsack::refine`], which decides the items from the last to the first.
#[derive(Default)]
struct Node {
    /// The items before this one are undecided.
    open: usize,
    /// Bit sets of the decided items: those taken, and those whose other choice is still to be tried.
    chosen: u32,
    untried: u32,
    room: usize,
    profit: i32,
}

impl Knapsack<'_> {
    /// The largest capacity that a table of `cells` can handle for this many items. Past the
    /// rows for the items, it holds an empty one and two for the backward pass.
    pub fn widest(cells: usize, items: usize) -> Option<usize> {
        (cells / (items + 3)).checked_sub(2 * LANES)
    }

    /// Rows have spare cells, so that vector loops may run past their ends.
    fn stride(&self) -> usize {
        (self.capacity + 2 * LANES) & !(LANES - 1)
    }

    /// The work of one pass.
    pub fn work(&self) -> usize {
        self.profits.len() * (10 + self.capacity / 12)
    }

    /// Fills the table, and returns the best profit.
    #[inline(always)]
    pub fn solve(&mut self) -> i32 {
        let (stride, cells) = (self.stride(), self.capacity + 1);
        let (mut row, mut rest) = self.table.split_at_mut(stride);
        row.fill(0);
        for (&profit, &weight) in self.profits.iter().zip(self.weights) {
            let (next, later) = rest.split_at_mut(stride);
            let weight = weight as usize;
            copy_lanes(next, &row[..weight.next_multiple_of(LANES)]);
            let lanes = (cells - weight).next_multiple_of(LANES);
            best_of(&mut next[weight..][..lanes], &row[weight..], row, profit);
            (row, rest) = (next, later);
        }
        row[self.capacity]
    }

    /// After [`Knapsack::solve`]: the best profit from all items within a smaller capacity.
    pub fn best_within(&self, capacity: usize) -> i32 {
        self.best_of_first(self.profits.len(), capacity)
    }

    /// After [`Knapsack::solve`]: calls `choose` with each item of a best selection.
    pub fn for_each_chosen(&self, mut choose: impl FnMut(usize)) {
        let (stride, mut room) = (self.stride(), self.capacity);
        for (item, &weight) in self.weights.iter().enumerate().rev() {
            if self.table[(item + 1) * stride + room] != self.table[item * stride + room] {
                room -= weight as usize;
                choose(item);
            }
        }
    }

    /// After [`Knapsack::solve`], for at most 32 items: the best profit, and its items as a bit set,
    /// under further limits. `shift(item, 1)` adds an item and says whether the limits hold, and
    /// `shift(item, -1)` takes it out again. The table bounds the search, which gives up when
    /// `steps` runs out.
    pub fn refine(
        &self,
        steps: &mut usize,
        mut shift: impl FnMut(usize, i64) -> bool,
    ) -> Option<(i32, u32)> {
        let mut node = Node { open: self.profits.len(), room: self.capacity, ..Node::default() };
        let (mut best, mut is_feasible) = ((0, 0), true);
        loop {
            let bound = self.best_of_first(node.open, node.room);
            let takes =
                if is_feasible && *steps > 0 && node.open > 0 && node.profit + bound > best.0 {
                    // Decide the next item as the table does, and keep the other choice for later.
                    *steps -= 1;
                    node.open -= 1;
                    node.untried |= 1 << node.open;
                    bound != self.best_of_first(node.open, node.room)
                } else if let Some(takes) = self.backtrack(&mut node, &mut shift) {
                    takes
                } else {
                    return (*steps > 0).then_some(best);
                };
            is_feasible = !takes
                || (self.weights[node.open] as usize <= node.room
                    && self.toggle(&mut node, 1, &mut shift));
            if is_feasible && node.profit > best.0 {
                best = (node.profit, node.chosen);
            }
        }
    }

    /// Undoes decisions back to the last with a choice left. Says whether that choice is to take
    /// the item, or `None` if the search is over.
    fn backtrack(
        &self,
        node: &mut Node,
        shift: &mut impl FnMut(usize, i64) -> bool,
    ) -> Option<bool> {
        while node.open < self.profits.len() {
            let item = 1 << node.open;
            let was_taken = node.chosen & item != 0;
            if was_taken {
                self.toggle(node, -1, shift);
            }
            if node.untried & item != 0 {
                node.untried ^= item;
                return Some(!was_taken);
            }
            node.open += 1;
        }
        None
    }

    /// Puts the item that was decided last in (`sign` 1) or out (−1). Says whether the limits hold.
    fn toggle(
        &self,
        node: &mut Node,
        sign: i32,
        shift: &mut impl FnMut(usize, i64) -> bool,
    ) -> bool {
        node.chosen ^= 1 << node.open;
        node.room = node.room.wrapping_add_signed((-sign * self.weights[node.open]) as isize);
        node.profit += sign * self.profits[node.open];
        shift(node.open, sign.into())
    }

    fn best_of_first(&self, items: usize, capacity: usize) -> i32 {
        self.table[items * self.stride() + capacity]
    }

    /// After [`Knapsack::solve`]: calls `report` with each item, and the best profit without it
    /// less the best profit with it.
    #[inline(always)]
    pub fn for_each_regret(&mut self, mut report: impl FnMut(usize, i32)) {
        let (stride, cells, items) = (self.stride(), self.capacity + 1, self.profits.len());
        let (forward, spare) = self.table.split_at_mut((items + 1) * stride);
        // Per capacity already used, the best profit from the later items.
        let (mut after, mut next) = spare[..2 * stride].split_at_mut(stride);
        after[..cells].fill(0);
        for item in (0..items).rev() {
            let (profit, weight) = (self.profits[item], self.weights[item] as usize);
            // Lanes that run past the capacity must not look like room.
            after[cells..cells + LANES].fill(i32::MIN);
            let before = &forward[item * stride..][..stride];
            let (all, fitting) =
                (cells.next_multiple_of(LANES), (cells - weight).next_multiple_of(LANES));
            let without = largest_sum(&before[..cells], after);
            let with = profit + largest_sum(&before[..cells - weight], &after[weight..]);
            report(item, without - with);
            copy_lanes(next, &after[..all]);
            best_of(&mut next[..fitting], after, &after[weight..], profit);
            core::mem::swap(&mut after, &mut next);
        }
    }
}

#[inline(always)]
fn copy_lanes(to: &mut [i32], from: &[i32]) {
    for (to, from) in to.as_chunks_mut::<LANES>().0.iter_mut().zip(from.as_chunks::<LANES>().0) {
        // The `max` changes nothing, but keeps a short copy from becoming a call to `memcpy`.
        *to = each_lane!(|lane| from[lane].max(i32::MIN + 1));
    }
}

/// `next[c] = max(skip[c], take[c] + profit)`.
#[inline(always)]
fn best_of(next: &mut [i32], skip: &[i32], take: &[i32], profit: i32) {
    let sources = skip.as_chunks::<LANES>().0.iter().zip(take.as_chunks::<LANES>().0);
    for (next, (skip, take)) in next.as_chunks_mut::<LANES>().0.iter_mut().zip(sources) {
        *next = each_lane!(|lane| skip[lane].max(take[lane].wrapping_add(profit)));
    }
}

/// The largest `left[c] + right[c]`.
#[inline(always)]
fn largest_sum(left: &[i32], right: &[i32]) -> i32 {
    left.iter().zip(right).fold(0, |largest, (left, right)| largest.max(left.wrapping_add(*right)))
}
