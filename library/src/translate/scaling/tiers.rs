//! Finds the tiers of magnitude in a sum's terms.
//!
//! Terms of 2 × 10¹², 10¹² + 7 and 40 are 2, 1 and 0 steps of 10¹², and 0, 7 and 40 steps of 1. If
//! no sum of the lower steps comes near 10¹², any weight above those sums orders plans as it does.

use super::whole::{Whole, common_factor, largest, powers};

/// A gap is worth closing if a tier's unit is this many times the spread of all below it.
const LEAST_GAIN: i64 = 4;
/// The least term above a gap is tried as up to this many steps.
const MOST_STEPS_TRIED: i64 = 12;

/// Which terms exclude each other, and how often a sum holds them.
pub struct Owners {
    /// Per term.
    pub of: Vec<u32>,
    /// Per owner, the most of its terms in one sum.
    pub times: Vec<i64>,
}

impl Owners {
    /// The least and the greatest sum of these amounts, one for each term.
    pub fn range<W: Whole>(&self, amounts: impl IntoIterator<Item = W>) -> [W; 2] {
        let mut ends = vec![[W::zero(), W::zero()]; self.times.len()];
        for (amount, &owner) in amounts.into_iter().zip(&self.of) {
            let [low, high] = &mut ends[owner as usize];
            if amount < *low {
                *low = amount;
            } else if amount > *high {
                *high = amount;
            }
        }
        let weighted = ends.iter().zip(&self.times);
        [0, 1].map(|end| weighted.clone().map(|(it, &times)| it[end].clone() * times.into()).sum())
    }
}

/// One part of every term.
#[derive(Clone)]
pub struct Tier<W> {
    pub unit: W,
    /// Per term, how many units.
    pub steps: Vec<W>,
    /// The most steps of a term, either way.
    pub largest: W,
    /// The fewest and the most steps of a sum.
    pub range: [W; 2],
}

impl<W: Whole> Tier<W> {
    pub fn new(unit: W, steps: Vec<W>, owners: &Owners) -> Self {
        Self { unit, largest: largest(&steps), range: owners.range(steps.iter().cloned()), steps }
    }

    /// All of `amounts`, in units of `factor`.
    pub fn whole(mut amounts: Vec<W>, factor: W, owners: &Owners) -> Self {
        if !factor.is_one() {
            amounts.iter_mut().for_each(|amount| *amount = amount.div_floor(&factor));
        }
        Self::new(factor, amounts, owners)
    }

    /// How far two sums can lie apart, in steps.
    pub fn spread(&self) -> W {
        self.range[1].clone() - self.range[0].clone()
    }

    /// The same as tiers from the highest down, each of whose units outweighs all below it.
    pub fn split(self, owners: &Owners) -> Vec<Self> {
        let Some(unit) = self.widest_gap(owners) else { return vec![self] };
        let (upper, lower): (Vec<_>, Vec<_>) =
            self.steps.iter().map(|it| nearest(it, &unit)).unzip();
        let halves =
            [(upper, unit * self.unit.clone()), (lower, self.unit)].map(|(steps, unit)| {
                let factor = common_factor(&steps);
                let tier = Self::whole(steps, factor, owners);
                Self { unit: tier.unit.clone() * unit, ..tier }.split(owners)
            });
        halves.into_iter().flatten().collect()
    }

    /// The unit that outweighs by the greatest factor what it leaves over.
    fn widest_gap(&self, owners: &Owners) -> Option<W> {
        let mut best = (W::from(LEAST_GAIN), None);
        for unit in self.candidates() {
            let most = unit.div_floor(&best.0);
            let rests = || self.steps.iter().map(|steps| nearest(steps, &unit).1);
            if nearest(&self.largest, &unit).1.abs() <= most && rests().all(|it| it.abs() <= most) {
                let [low, high] = owners.range(rests());
                let gain = unit.div_floor(&(high - low).max(W::one()));
                if gain >= best.0 {
                    best = (gain + W::one(), Some(unit));
                }
            }
        }
        best.1
    }

    /// The units that people use, and any that a jump in the magnitudes suggests.
    fn candidates(&self) -> Vec<W> {
        let mut least_by_bits = vec![None::<W>; self.largest.bits() + 1];
        for magnitude in self.steps.iter().map(W::abs) {
            let least = &mut least_by_bits[magnitude.bits()];
            if least.as_ref().is_none_or(|least| magnitude < *least) {
                *least = Some(magnitude);
            }
        }
        let jumps = least_by_bits.windows(3).filter_map(|it| match it {
            [None, None, least] => least.as_ref(),
            _ => None,
        });
        let shares = jumps
            .flat_map(|least| (1..=MOST_STEPS_TRIED).map(|steps| nearest(least, &steps.into()).0));
        let is_reached = |unit: &W| *unit < self.largest.clone() * 2.into();
        let round = [10, 2].into_iter().flat_map(|base| powers(base).take_while(is_reached));
        let mut units: Vec<_> = round.chain(shares).filter(|it| *it > LEAST_GAIN.into()).collect();
        // A wide gap that is found early rules the others out at a glance.
        units.sort_unstable_by(|one, other| other.cmp(one));
        units
    }
}

/// The nearest number of units, and what is left over.
fn nearest<W: Whole>(amount: &W, unit: &W) -> (W, W) {
    let (steps, rest) = amount.div_mod_floor(unit);
    if rest.clone() * 2.into() > *unit {
        (steps + W::one(), rest - unit.clone())
    } else {
        (steps, rest)
    }
}
