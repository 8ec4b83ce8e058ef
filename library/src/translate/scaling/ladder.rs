//! Shares an entry's bits among the tiers, from the highest down.

use std::borrow::Cow;

use super::scale::Rung;
use super::tiers::{Owners, Tier};
use super::whole::{Precision, Whole, largest, powers};
use super::{Scale, Shape};

/// Where bits are short, a guiding step of one tier still outweighs this many terms of the next.
const LEAST_LEAD: i64 = 64;
/// A lead beyond any number of terms.
const FULL_LEAD: i64 = 1 << 62;

/// The tiers that fit, with their weights. The last may stand for all the rest, rounded.
pub struct Ladder<'a, W: Whole> {
    tiers: Vec<Cow<'a, Tier<W>>>,
    weights: Vec<i64>,
    /// Per term, what rounding took off it; empty without rounding.
    errors: Vec<W>,
    is_ordered: bool,
    rounds_all_up: bool,
}

impl<'a, W: Whole> Ladder<'a, W> {
    pub fn new(
        tiers: &'a [Tier<W>],
        owners: &Owners,
        rounds_up: &[bool],
        shape: Shape,
        room: i64,
    ) -> Self {
        let least_lead = if shape == Shape::Guiding { LEAST_LEAD } else { FULL_LEAD };
        let rounds_all_up = !rounds_up.contains(&false);
        let weigh = |tiers: Vec<Cow<'a, Tier<W>>>, errors| {
            let leads = std::iter::successors(Some(FULL_LEAD), |lead| Some(lead / 2));
            let (lead, (weights, _)) = (leads.take_while(|&lead| lead >= least_lead))
                .find_map(|lead| Some((lead, weights(&tiers, lead, room)?)))?;
            let is_ordered = tiers[1..].iter().all(|it| ratio(it, lead) == ratio(it, FULL_LEAD));
            Some(Self { tiers, weights, errors, is_ordered, rounds_all_up })
        };
        let kept = |count: usize| Vec::from_iter(tiers[..count].iter().map(Cow::Borrowed));
        let with_rest = |count: usize| {
            let (mut kept, rest) = (kept(count), joined(&tiers[count..]));
            let mut most = room;
            if count > 0 {
                let [low, high] = owners.range(rest.iter().map(W::signum));
                let lead = (high - low + W::one()).min(least_lead.into()).to_i64()?;
                most =
                    Some(room / weights(&kept, least_lead, room)?.1 / lead).filter(|&it| it > 1)?;
            }
            let (last, errors) = rounded(rest, most, rounds_up, owners);
            let spread = last.spread() * last.unit.clone();
            kept.last().is_none_or(|above| spread < above.unit).then_some(())?;
            kept.push(Cow::Owned(last));
            weigh(kept, errors)
        };
        weigh(kept(tiers.len()), Vec::new())
            .or_else(|| (0..tiers.len()).rev().find_map(with_rest))
            .expect("one rounded tier always fits")
    }

    #[inline]
    pub fn entry(&self, term: usize) -> i64 {
        let steps = self.tiers.iter().map(|tier| tier.steps[term].to_i64().unwrap_or(0));
        steps.zip(&self.weights).map(|(steps, weight)| steps * weight).sum()
    }

    pub fn largest_entry(&self) -> i64 {
        self.tiers[0].largest.to_i64().unwrap_or(0) * self.weights[0]
    }

    #[inline]
    pub fn is_rounded(&self, term: usize) -> bool {
        self.errors.get(term).is_some_and(|error| !error.is_zero())
    }

    pub fn scale(&self, precision: Precision, owners: &Owners) -> Scale {
        let [mut least, most] = owners.range(self.errors.iter().cloned());
        if !self.rounds_all_up {
            // Single raised terms count once each, which is tighter.
            least = least.max(self.errors.iter().filter(|it| it.is_negative()).cloned().sum());
        }
        let rung = |(tier, &weight): (&Cow<Tier<W>>, &i64)| Rung {
            unit: precision.amount(tier.unit.clone()),
            weight: weight.into(),
            range: tier.range.clone().map(|steps| Precision::new(0).amount(steps)),
        };
        let mut scale = Scale::linear(1.into());
        scale.tiers = self.tiers.iter().zip(&self.weights).map(rung).collect();
        scale.is_exact = self.is_ordered && self.errors.iter().all(W::is_zero);
        scale.error = [least, most].map(|error| precision.amount(error));
        scale
    }
}

/// How many of a tier's steps one step of the tier above must weigh, to outweigh `lead` of its terms.
fn ratio<W: Whole>(tier: &Tier<W>, lead: i64) -> Option<i64> {
    let full = (tier.spread() + W::one()).to_i64();
    let led = tier.largest.to_i64().and_then(|largest| largest.max(1).checked_mul(lead));
    full.into_iter().chain(led).min()
}

/// Each tier's weight, and a limit on the entries, if that is within `room`.
fn weights<W: Whole>(tiers: &[Cow<Tier<W>>], lead: i64, room: i64) -> Option<(Vec<i64>, i64)> {
    let mut weights = vec![1_i64; tiers.len()];
    for below in (1..tiers.len()).rev() {
        weights[below - 1] = weights[below].checked_mul(ratio(&tiers[below], lead)?)?;
    }
    let steps = tiers[0].largest.to_i64()?.checked_add((tiers.len() > 1).into())?;
    let most = weights[0].checked_mul(steps).filter(|&most| most <= room)?;
    Some((weights, most.max(1)))
}

/// Per term, what these tiers come to.
fn joined<W: Whole>(tiers: &[Tier<W>]) -> Vec<W> {
    let amount =
        |term: usize| tiers.iter().map(|it| it.steps[term].clone() * it.unit.clone()).sum();
    (0..tiers[0].steps.len()).map(amount).collect()
}

/// At most `most` steps of a power of ten, with which short decimals stay exact, and the errors.
fn rounded<W: Whole>(
    mut amounts: Vec<W>,
    most: i64,
    rounds_up: &[bool],
    owners: &Owners,
) -> (Tier<W>, Vec<W>) {
    let least_unit = largest(&amounts).div_ceil(&most.into());
    let unit = powers(10).find(|unit| *unit >= least_unit).unwrap_or(least_unit);
    let round = |(amount, &is_up): (&mut W, &bool)| {
        let steps = if is_up { amount.div_ceil(&unit) } else { amount.div_floor(&unit) };
        *amount = amount.clone() - steps.clone() * unit.clone();
        steps
    };
    let steps = amounts.iter_mut().zip(rounds_up).map(round).collect();
    (Tier::new(unit, steps, owners), amounts)
}
