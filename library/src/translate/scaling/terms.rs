//! Terms that do not fit 32 bits as they are.

use gapfit_core::FORBIDDEN;

use super::ladder::Ladder;
use super::tiers::{Owners, Tier};
use super::whole::{Precision, Whole, common_factor};
use super::{Fits, Layout, Scaled, Shape, Sum};

/// An entry that was rounded to less than this has hardly a digit left.
const BLURRED_BELOW: i64 = 100;

/// The terms of all parts in a row, as counts of one power of ten. An absent term is 0.
pub struct Terms<'a, W> {
    sum: &'a Sum<'a, 'a>,
    precision: Precision,
    amounts: Vec<W>,
    grain: Vec<W>,
    owners: Owners,
    offset: W,
}

impl<'a, W: Whole> Terms<'a, W> {
    /// `None` if some number is too large for `W`.
    pub fn new(sum: &'a Sum<'a, 'a>) -> Option<Self> {
        let stated = sum.parts.iter().flat_map(|part| part.table.iter().flatten());
        let precision = Precision::of(stated.chain(sum.grain.iter().cloned()));
        let owners = owners(sum);
        let times = owners.times.iter().map(|&times| times as u128).sum();
        let count = |number: &_| W::count(precision, number, times);
        let mut amounts = Vec::with_capacity(owners.of.len());
        for part in &sum.parts {
            for number in part.table.iter() {
                let amount = number.map_or(Some(W::zero()), |it| count(&it))?;
                amounts.push(if part.is_negated { -amount } else { amount });
            }
        }
        let grain = sum.grain.iter().map(count).collect::<Option<_>>()?;
        let offset = W::zero();
        let mut this = Self { sum, precision, amounts, grain, owners, offset };
        if sum.has_offset {
            this.take_off_least();
        }
        if let Some(cutoff) = &sum.cutoff {
            this.lower_beyond((count(cutoff)? - this.offset.clone()).max(W::zero()));
        }
        Some(this)
    }

    /// Only the differences among a job's places decide a sum.
    fn take_off_least(&mut self) {
        let mut least = vec![None::<W>; self.sum.instance.jobs.len()];
        let tables = self.sum.parts.iter().map(|part| part.table);
        let present = tables.flat_map(|table| (0..table.len()).map(|index| table.has(index)));
        let terms = || self.owners.of.iter().zip(present.clone()).enumerate();
        let places = || terms().filter_map(|(term, (&job, is))| is.then_some((term, job as usize)));
        for (term, job) in places() {
            if let Some(least) = least.get_mut(job)
                && least.as_ref().is_none_or(|least| self.amounts[term] < *least)
            {
                *least = Some(self.amounts[term].clone());
            }
        }
        for (term, job) in places() {
            if let Some(Some(least)) = least.get(job) {
                self.amounts[term] = self.amounts[term].clone() - least.clone();
            }
        }
        let totals = least.into_iter().zip(&self.owners.times);
        self.offset = totals.filter_map(|(least, &times)| Some(least? * times.into())).sum();
    }

    /// Lowers terms to just beyond `most`: to a multiple of another, so that they bring no new digit.
    fn lower_beyond(&mut self, most: W) {
        let kept = self.amounts.iter().map(W::abs).filter(|magnitude| *magnitude <= most);
        let step = kept.fold(W::one(), W::max);
        let lowered = (most.div_floor(&step) + W::one()) * step;
        let is_beyond = |amount: &W| amount.abs() > lowered;
        for amount in self.amounts.iter_mut().filter(|amount| is_beyond(amount)) {
            *amount = amount.signum() * lowered.clone();
        }
    }

    pub fn scale(mut self, fits: Fits) -> Scaled<'static> {
        let (sum, factor) = (self.sum, common_factor(self.amounts.iter().chain(&self.grain)));
        let whole = Tier::whole(std::mem::take(&mut self.amounts), factor, &self.owners);
        let is_single = sum.shape == Shape::Linear || whole.largest <= (sum.room >> 10).into();
        let tiers = if is_single { vec![whole] } else { whole.split(&self.owners) };
        let mut rounds_up = vec![sum.rounds_up; self.owners.of.len()];
        sum.raised.iter().for_each(|&(part, index)| rounds_up[self.start(part) + index] = true);
        let mut room = sum.room;
        loop {
            let ladder = Ladder::new(&tiers, &self.owners, &rounds_up, sum.shape, room);
            let scaled = self.narrow(&ladder);
            if room == 1 || fits(&scaled.tables) {
                return scaled;
            }
            room = 1.max(room.min(ladder.largest_entry()) / 2);
        }
    }

    fn start(&self, part: usize) -> usize {
        self.sum.parts[..part].iter().map(|part| part.table.len()).sum()
    }

    fn narrow(&self, ladder: &Ladder<W>) -> Scaled<'static> {
        let (mut tables, mut is_blurred) = (Vec::new(), Vec::new());
        for (at, part) in self.sum.parts.iter().enumerate() {
            let (start, sign) = (self.start(at), if part.is_negated { -1 } else { 1 });
            let mut blurred = 0;
            let mut entry = |index| {
                let entry = ladder.entry(start + index);
                blurred +=
                    usize::from(entry.abs() < BLURRED_BELOW && ladder.is_rounded(start + index));
                sign * entry as i32
            };
            let indices = 0..part.table.len();
            tables.push(
                indices.map(|it| if part.table.has(it) { entry(it) } else { FORBIDDEN }).collect(),
            );
            is_blurred.push(blurred > part.table.len().min(self.sum.instance.jobs.len()) / 8);
        }
        let mut scale = ladder.scale(self.precision, &self.owners);
        scale.offset = self.precision.amount(self.offset.clone());
        Scaled { tables, scale, is_blurred }
    }
}

/// The jobs own their places, and every other term is its own owner.
fn owners(sum: &Sum) -> Owners {
    let instance = sum.instance;
    let times = (0..instance.jobs.len()).map(|job| instance.copies_of(job) as i64).collect();
    let mut owners = Owners { of: Vec::new(), times };
    for part in &sum.parts {
        let indices = 0..part.table.len();
        match part.layout {
            Layout::Pairs => owners.of.extend(indices.map(|index| instance.job_at(index) as u32)),
            Layout::Jobs => owners.of.extend(indices.map(|job| job as u32)),
            Layout::Times(times) => {
                owners.of.extend(indices.map(|index| (owners.times.len() + index) as u32));
                // Even a term that no sum holds needs an entry of its own sign.
                owners.times.extend(times[..part.table.len()].iter().map(|&times| times.max(1)));
            }
        }
    }
    owners
}
