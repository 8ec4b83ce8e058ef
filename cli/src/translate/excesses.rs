//! Costs that do not fit 32 bits as they are.

use bigdecimal::num_bigint::BigInt;
use bigdecimal::{Signed, Zero};
use gapfit_core::FORBIDDEN;
use num_integer::Integer;

use super::costs::{Scale, Scaled};
use super::wide::{Precision, ROUNDED_RANGE, common_factor, fits, narrow, rounding_unit};
use crate::model::{Instance, Number, Objective, Table};

/// How many times a penalty outweighs all ordinary costs together.
const PENALTY_FACTOR: u32 = 1000;
/// The least entry that stands for a penalty, which leaves room to tell penalties apart.
const LEAST_PENALTY: i32 = 1_000_000;

/// The tables, in the order of [`Scaled`].
const PAIRS: usize = 0;
const UNASSIGNED: usize = 1;
const OPENING: usize = 2;
const MOVE: usize = 3;

/// By how much each entry is worse than its job's best. Only these differences decide a sum.
/// Loads, and the charges for opening and moving, count in full.
pub struct Excesses<'a> {
    instance: &'a Instance,
    tables: [&'a Table; 4],
    precision: Precision,
    /// Per job, its best entry, to be minimised. For loads, 0.
    best: Vec<BigInt>,
}

impl<'a> Excesses<'a> {
    pub fn new(instance: &'a Instance, [unassigned, opening, move_cost]: [&'a Table; 3]) -> Self {
        let tables = [&instance.cost, unassigned, opening, move_cost];
        let precision = Precision::of(tables.iter().flat_map(|table| table.iter().flatten()));
        let mut this = Self { instance, tables, precision, best: Vec::new() };
        let mut best = vec![None::<Number>; instance.jobs.len()];
        for table in [PAIRS, UNASSIGNED].into_iter().filter(|_| instance.objective.is_sum()) {
            for (index, cost) in tables[table].iter().enumerate() {
                let best = &mut best[this.job(table, index)];
                let cost = cost.map(|cost| instance.objective.minimised(&cost));
                *best = best.take().into_iter().chain(cost).min();
            }
        }
        this.best = best.into_iter().map(|it| precision.count(&it.unwrap_or_default())).collect();
        this
    }

    fn job(&self, table: usize, index: usize) -> usize {
        if table == PAIRS { self.instance.job_at(index) } else { index }
    }

    /// Whether a table's entries are turned round, so that the highest profit has no excess.
    fn is_turned(&self, table: usize) -> bool {
        table < OPENING && self.instance.objective == Objective::MaxProfit
    }

    fn of(&self, table: usize) -> impl Iterator<Item = Option<BigInt>> {
        self.tables[table].iter().enumerate().map(move |(index, cost)| {
            let count = self.precision.count(&cost?);
            let count = if self.is_turned(table) { -count } else { count };
            Some(if table < OPENING { count - &self.best[self.job(table, index)] } else { count })
        })
    }

    fn all(&self) -> impl Iterator<Item = BigInt> {
        (PAIRS..=MOVE).flat_map(|table| self.of(table).flatten())
    }

    pub fn scale(&self, warnings: &mut Vec<String>) -> Scaled<'static> {
        let objective = self.instance.objective;
        let (largest, noun) = (self.all().max().unwrap_or_default(), objective.noun());
        let (factor, move_cost) =
            (common_factor(self.all()), self.of(MOVE).flatten().sum::<BigInt>());
        if fits(&(&largest + move_cost), &factor) {
            return self.convert(&factor, true, |_, excess| excess / &factor);
        }
        // Lowering a load would lower the bound of max-min-load, which must not fall.
        let rounds_up = objective == Objective::MaxMinLoad;
        if let Some((unit, ceiling)) = self.room_for_penalties(&largest).filter(|_| !rounds_up) {
            warnings.push(format!(
                "some {noun}s dwarf all others, and are searched as smaller penalties; the \
                 objective and the bound hold for the original numbers"
            ));
            return self.convert(&unit, false, |_, excess| {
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
            self.precision.amount(unit.clone())
        ));
        self.convert(&unit, false, |table, excess| {
            if rounds_up && table == PAIRS { excess.div_ceil(&unit) } else { excess / &unit }
        })
    }

    /// People write 1e15 for "only if all else fails". If such entries outweigh all others
    /// together, the others can stay exact. Returns their unit, and the largest penalty's entry.
    fn room_for_penalties(&self, largest: &BigInt) -> Option<(BigInt, BigInt)> {
        let is_ordinary = |excess: &BigInt| !is_penalty(excess, largest);
        let mut worst = vec![BigInt::zero(); self.best.len()];
        for table in [PAIRS, UNASSIGNED] {
            for (index, excess) in self.of(table).enumerate() {
                let worst = &mut worst[self.job(table, index)];
                if let Some(excess) = excess.filter(|it| is_ordinary(it) && it > worst) {
                    *worst = excess;
                }
            }
        }
        let charges = |table| self.of(table).flatten().filter(is_ordinary).sum::<BigInt>();
        let total = self.for_all_copies(&worst) + charges(OPENING) + charges(MOVE) * worst.len();
        if !total.is_positive() || &total * PENALTY_FACTOR > *largest {
            return None;
        }
        let unit = common_factor(self.all().filter(is_ordinary));
        let ceiling: BigInt = (total / &unit + 1) * 2;
        (ceiling <= ROUNDED_RANGE.into()).then(|| (unit, ceiling.max(LEAST_PENALTY.into())))
    }

    fn for_all_copies(&self, per_job: &[BigInt]) -> BigInt {
        per_job.iter().enumerate().map(|(job, each)| each * self.instance.copies_of(job)).sum()
    }

    fn convert(
        &self,
        unit: &BigInt,
        is_exact: bool,
        entry: impl Fn(usize, &BigInt) -> BigInt,
    ) -> Scaled<'static> {
        let tables = [PAIRS, UNASSIGNED, OPENING, MOVE].map(|table| {
            let sign = if self.is_turned(table) { -1 } else { 1 };
            let narrowed = |excess: BigInt| sign * narrow(&entry(table, &excess));
            self.of(table).map(|excess| excess.map_or(FORBIDDEN, narrowed)).collect()
        });
        let offset = self.precision.amount(self.for_all_copies(&self.best));
        let offset = self.instance.objective.minimised(&offset);
        (tables, Scale { unit: self.precision.amount(unit.clone()), offset, is_exact })
    }
}

fn is_penalty(excess: &BigInt, largest: &BigInt) -> bool {
    excess * 2 > *largest
}
