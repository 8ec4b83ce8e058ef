//! The covering knapsack: the cheapest set of items that weighs at least so much.
//!
//! It starts from the greedy set and works outwards from the item that completes it, by dynamic
//! programming over the sets that may still win, as in Pisinger's minimal core. Its time does not
//! depend on the size of the numbers.

use bytemuck::{Pod, Zeroable};
use core::cmp::Ordering;

use crate::memory::layout;
use crate::numeric::sort::sort_by_key;

/// With more sets than half of this, or 64 items in the core, it settles for the linear bound.
const MOST_SETS: u64 = 256;
/// A share that is safely less than one after a few roundings of floats.
const ROUNDED_DOWN: f32 = 0.9999;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Item {
    /// Not negative.
    pub cost: i64,
    /// Positive.
    pub weight: i64,
    pub index: u32,
    /// Nonzero if [`Cover::solve`] chose it.
    pub is_chosen: u32,
}

impl Item {
    pub fn new(cost: i64, weight: i64, index: usize) -> Self {
        Self { cost, weight, index: index as u32, is_chosen: 0 }
    }

    /// The change that adds it to a set (`sign` is 1) or drops it (-1).
    fn flip(&self, sign: i64, flips: u64) -> Partial {
        Partial { need: -sign * self.weight, cost: sign * self.cost, flips }
    }

    /// Compares its cost per weight with that of other amounts, exactly.
    fn compare_rate(&self, cost: i64, weight: i64) -> Ordering {
        (i128::from(self.cost) * i128::from(weight))
            .cmp(&(i128::from(cost) * i128::from(self.weight)))
    }
}

impl PartialEq for Item {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for Item {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.compare_rate(other.cost, other.weight))
    }
}

/// A set of items: the weight that it lacks, its cost, and which of the core's items it flips.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Partial {
    need: i64,
    cost: i64,
    flips: u64,
}

impl Partial {
    /// Whether it could end below `best`, if the rest were bought or sold at the item's rate.
    fn may_beat(&self, best: &Self, item: Option<&Item>) -> bool {
        item.is_some_and(|item| item.compare_rate(best.cost - 1 - self.cost, self.need).is_le())
    }

    fn plus(&self, change: &Self) -> Self {
        Self {
            need: self.need + change.need,
            cost: self.cost + change.cost,
            flips: self.flips | change.flips,
        }
    }
}

#[derive(Default)]
pub(super) struct Cover<'a> {
    /// The sets that no other beats in both weight and cost, by rising need; and the next such list.
    sets: &'a mut [Partial],
    merged: &'a mut [Partial],
}

impl<'a> Cover<'a> {
    layout!(|_size| { sets: [Partial; MOST_SETS], merged: [Partial; MOST_SETS] });

    /// Marks the cheapest cover that it finds, and returns a cost that no cover is below; `None`
    /// if all the items together are too light. `need` is positive.
    pub fn solve(&mut self, items: &mut [Item], need: i64, work: &mut u64) -> Option<i64> {
        sort_by_key(items, |item| item);
        *work += 20 + 22 * items.len() as u64;
        let (mut split, mut greedy) = (0, Partial { need, cost: 0, flips: 0 });
        while items.get(split)?.weight < greedy.need {
            greedy = greedy.plus(&items[split].flip(1, 0));
            items[split].is_chosen = 1;
            split += 1;
        }
        let mut core = heapless::Vec::<u32, 64>::new();
        let (mut best, mut count) = (greedy.plus(&items[split].flip(1, 1)), 1);
        self.sets[0] = greedy;
        // Items below `kept` may yet be dropped, and those from `next` on may yet be added.
        let (mut kept, mut next) = (split, split);
        while (1..=self.sets.len() / 2).contains(&count)
            && !core.is_full()
            && (kept > 0 || next < items.len())
        {
            let adds = next < items.len() && (kept == 0 || next - split <= split - kept);
            let (at, sign) = if adds { (next, 1) } else { (kept - 1, -1) };
            (kept, next) = (kept.min(at), next.max(at + 1));
            let change = items[at].flip(sign, 1 << core.len());
            if at == split || greedy.plus(&change).may_beat(&best, items.get(split)) {
                core.push(at as u32).ok();
                *work += 10 + 14 * count as u64;
                let rates = [items.get(kept.wrapping_sub(1)), items.get(next)];
                count = self.merge(count, &change, rates, &mut best);
            }
        }
        for (bit, &at) in core.iter().enumerate() {
            items[at as usize].is_chosen ^= (best.flips >> bit & 1) as u32;
        }
        if count == 0 || (kept == 0 && next == items.len()) {
            return Some(best.cost);
        }
        let fraction = greedy.need as f32 / items[split].weight as f32;
        Some(greedy.cost + (ROUNDED_DOWN * fraction * items[split].cost as f32) as i64)
    }

    /// Lists each set with and without a change, if it may still beat the best by dropping or
    /// adding items at these rates. Returns the new count.
    fn merge(
        &mut self,
        count: usize,
        change: &Partial,
        rates: [Option<&Item>; 2],
        best: &mut Partial,
    ) -> usize {
        let sets = &self.sets[..count];
        let (mut plain, mut changed, mut listed, mut least) = (0, 0, 0, i64::MAX);
        loop {
            let with_change = sets.get(changed).map(|set| set.plus(change));
            let set = match (sets.get(plain), with_change) {
                (Some(&set), other)
                    if other
                        .is_none_or(|other| (set.need, set.cost) <= (other.need, other.cost)) =>
                {
                    plain += 1;
                    set
                }
                (_, Some(set)) => {
                    changed += 1;
                    set
                }
                _ => break,
            };
            if set.cost < least {
                least = set.cost;
                if set.need <= 0 && set.cost < best.cost {
                    *best = set;
                }
                self.merged[listed] = set;
                listed += usize::from(set.may_beat(best, rates[usize::from(set.need > 0)]));
            }
        }
        core::mem::swap(&mut self.sets, &mut self.merged);
        listed
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::Random;

    #[test]
    fn it_finds_the_cheapest_of_all_covers() {
        let mut random = Random::new(1);
        let [mut sets, mut merged] = [[Partial::zeroed(); MOST_SETS as usize]; 2];
        let mut cover = Cover { sets: &mut sets, merged: &mut merged };
        for _ in 0..2000 {
            let mut draw = |most| random.below(most) as i64;
            let mut items: [Item; 7] =
                core::array::from_fn(|at| Item::new(draw(30), 1 + draw(9), at));
            let need = 1 + draw(40);
            let sums = |items: &[Item], is_in: &dyn Fn(&Item) -> bool| {
                let chosen = items.iter().filter(|item| is_in(item));
                chosen.fold((0, 0), |sums, item| (sums.0 + item.cost, sums.1 + item.weight))
            };
            let sets = (0..128).map(|set| sums(&items, &|item| set >> item.index & 1 == 1));
            let least = sets.filter(|sums| sums.1 >= need).map(|sums| sums.0).min();
            assert_eq!(cover.solve(&mut items, need, &mut 0), least);
            let (cost, weight) = sums(&items, &|item| item.is_chosen != 0);
            assert!(least.is_none_or(|least| cost == least && weight >= need));
        }
    }
}
