//! Costs as 32-bit integers: exact where possible, and otherwise never worse than the real ones,
//! so that the core's bound always holds for the user's numbers.

use std::borrow::Cow;

use bigdecimal::num_bigint::BigInt;
use bigdecimal::{BigDecimal, Signed, ToPrimitive, Zero};
use gapfit_core::FORBIDDEN;
use num_integer::Integer;

use super::wide::{Grain, common_factor, fits, narrow, rounding_unit};
use super::{ROUNDED_RANGE, reduce};
use crate::model::{Number, Objective, Table};

/// How many times a penalty outweighs all ordinary costs together.
const PENALTY_FACTOR: u32 = 1000;
/// The least entry that stands for a penalty, which leaves room to tell penalties apart.
const LEAST_PENALTY: i32 = 1_000_000;

/// The user's objective is `offset` + `unit` × the core's, or worse if the costs are not exact.
#[derive(Clone, Debug)]
pub struct Scale {
    /// What 1 stands for.
    pub unit: Number,
    /// What every plan has in common.
    pub offset: Number,
    /// Whether nothing was rounded.
    pub is_exact: bool,
}

impl Scale {
    /// An objective of the core in the user's terms.
    pub fn to_user(&self, objective: i64) -> Number {
        &self.offset + &(self.unit.to_big() * BigDecimal::from(objective)).into()
    }

    /// The worst objective of the core that is as good as `target`; `None` if rounding blurs that.
    pub fn target(&self, target: &Number, objective: Objective) -> Option<i64> {
        let allowance = objective.minimised(&(target - &self.offset));
        let grain =
            Grain::of(&[allowance.clone(), self.unit.clone()].map(Some).into_iter().collect());
        let steps = grain.count(&allowance).div_floor(&grain.count(&self.unit));
        let steps = if objective == Objective::MaxProfit { -steps } else { steps };
        steps.to_i64().filter(|_| self.is_exact)
    }
}

/// Scales a `[place][job]` table.
pub fn scale<'a>(
    table: Cow<'a, Table>,
    jobs: usize,
    objective: Objective,
    warnings: &mut Vec<String>,
) -> (Cow<'a, [i32]>, Scale) {
    let counts = match &table {
        Cow::Borrowed(table) => table.as_counts().map(|(all, decimals)| (all.into(), decimals)),
        Cow::Owned(table) => {
            table.as_counts().map(|(all, decimals)| (all.to_vec().into(), decimals))
        }
    };
    let Some((mut counts, decimals)) = counts else {
        let (counts, scale) = Excesses::new(&table, jobs, objective).scale(warnings);
        return (counts.into(), scale);
    };
    let unit = reduce(&mut counts, decimals);
    (counts, Scale { unit, offset: Number::ZERO, is_exact: true })
}

/// By how much each entry is worse than its job's best. Only these differences decide a sum.
struct Excesses<'a> {
    table: &'a Table,
    objective: Objective,
    grain: Grain,
    /// Per job, its best entry in grains, to be minimised. For the peak load, 0.
    best: Vec<BigInt>,
}

impl<'a> Excesses<'a> {
    fn new(table: &'a Table, jobs: usize, objective: Objective) -> Self {
        let grain = Grain::of(table);
        let best = |job| {
            let column = (job..table.len()).step_by(jobs).filter_map(|index| table.get(index));
            let best = column.map(|cost| objective.minimised(&cost)).min();
            best.filter(|_| objective != Objective::MinMaxLoad).map(|best| grain.count(&best))
        };
        Self {
            table,
            objective,
            grain,
            best: (0..jobs).map(|job| best(job).unwrap_or_default()).collect(),
        }
    }

    fn iter(&self) -> impl Iterator<Item = Option<BigInt>> {
        let excess = |(cost, best): (Option<Number>, &BigInt)| {
            Some(self.grain.count(&self.objective.minimised(&cost?)) - best)
        };
        self.table.iter().zip(self.best.iter().cycle()).map(excess)
    }

    fn scale(&self, warnings: &mut Vec<String>) -> (Vec<i32>, Scale) {
        let largest = self.iter().flatten().max().unwrap_or_default();
        let (factor, noun) = (common_factor(self.iter().flatten()), self.objective.noun());
        if fits(&largest, &factor) {
            return self.convert(&factor, true, |excess| excess / &factor);
        }
        if let Some((unit, ceiling)) = self.room_for_penalties(&largest) {
            warnings.push(format!(
                "some {noun}s dwarf all others, and are searched as smaller penalties; the \
                 objective and the bound hold for the original numbers"
            ));
            return self.convert(&unit, false, |excess| {
                let exact = excess / &unit;
                if is_penalty(excess, &largest) {
                    exact.min(excess * &ceiling / &largest)
                } else {
                    exact
                }
            });
        }
        let unit = rounding_unit(&largest);
        warnings.push(format!(
            "the {noun}s have more digits than the solver's 32 bits, and are searched in steps of \
             {}; the objective and the bound hold for the original numbers",
            self.grain.amount(unit.clone())
        ));
        self.convert(&unit, false, |excess| excess / &unit)
    }

    /// People write 1e15 for "only if all else fails". If such entries outweigh all others
    /// together, the others can stay exact. Returns their unit, and the largest penalty's entry.
    fn room_for_penalties(&self, largest: &BigInt) -> Option<(BigInt, BigInt)> {
        let ordinary = || self.iter().map(|excess| excess.filter(|it| !is_penalty(it, largest)));
        let mut worst = vec![BigInt::zero(); self.best.len()];
        for (job, excess) in (0..worst.len()).cycle().zip(ordinary()) {
            if let Some(excess) = excess.filter(|excess| *excess > worst[job]) {
                worst[job] = excess;
            }
        }
        let total: BigInt = worst.into_iter().sum();
        if !total.is_positive() || &total * PENALTY_FACTOR > *largest {
            return None;
        }
        let unit = common_factor(ordinary().flatten());
        let ceiling: BigInt = (total / &unit + 1) * 2;
        (ceiling <= ROUNDED_RANGE.into()).then(|| (unit, ceiling.max(LEAST_PENALTY.into())))
    }

    fn convert(
        &self,
        unit: &BigInt,
        is_exact: bool,
        entry: impl Fn(&BigInt) -> BigInt,
    ) -> (Vec<i32>, Scale) {
        let sign = if self.objective == Objective::MaxProfit { -1 } else { 1 };
        let entries = self.iter().map(|it| it.map_or(FORBIDDEN, |it| sign * narrow(&entry(&it))));
        let offset = self.objective.minimised(&self.grain.amount(self.best.iter().sum()));
        (entries.collect(), Scale { unit: self.grain.amount(unit.clone()), offset, is_exact })
    }
}

fn is_penalty(excess: &BigInt, largest: &BigInt) -> bool {
    excess * 2 > *largest
}
