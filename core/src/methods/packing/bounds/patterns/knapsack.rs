//! A knapsack solved for every capacity at once, in integers.

#[derive(Default)]
pub(super) struct Knapsack<'a> {
    /// Per capacity, the best value of the items so far; and room for the next such row.
    best: &'a mut [i32],
    next: &'a mut [i32],
    /// `[item / 32][capacity]`: a bit that says whether the item improved on those before it.
    taken: &'a mut [i32],
}

impl<'a> Knapsack<'a> {
    pub fn words_per_capacity(items: usize) -> usize {
        2 + items.div_ceil(32)
    }

    /// For the capacities below `width`.
    pub fn new(words: &'a mut [i32], width: usize) -> Self {
        let (best, rest) = words.split_at_mut(width);
        let (next, taken) = rest.split_at_mut(width);
        Self { best, next, taken }
    }

    pub fn clear(&mut self) {
        self.best.fill(0);
        self.taken.fill(0);
    }

    /// The best value per capacity.
    pub fn values(&self) -> &[i32] {
        self.best
    }

    pub fn add(&mut self, item: usize, size: usize, value: i32) {
        let (width, bit) = (self.best.len(), 1 << (item % 32));
        let size = size.min(width);
        self.next[..size].copy_from_slice(&self.best[..size]);
        let taken = &mut self.taken[item / 32 * width..][size..width];
        let before = self.best[size..].iter().zip(&*self.best);
        for ((next, taken), (&without, &rest)) in
            self.next[size..].iter_mut().zip(taken).zip(before)
        {
            *taken |= if rest + value > without { bit } else { 0 };
            *next = without.max(rest + value);
        }
        core::mem::swap(&mut self.best, &mut self.next);
    }

    /// Whether the best choice among the items up to this one includes it.
    pub fn takes(&self, item: usize, capacity: usize) -> bool {
        self.taken[item / 32 * self.best.len() + capacity] >> (item % 32) & 1 == 1
    }
}
