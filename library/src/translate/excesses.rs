//! Costs that do not fit 32 bits as they are.

use bigdecimal::num_bigint::BigInt;
use gapfit_core::FORBIDDEN;

use super::costs::{Scale, Scaled};
use super::groups::heaviest_bundle;
use super::wide::{Precision, ROUNDED_RANGE, Whole, common_factor, fits, narrow, rounding_unit};
use crate::model::{Instance, Number, Objective, Table};

/// How many times a penalty outweighs all ordinary costs together.
const PENALTY_FACTOR: i32 = 1000;
/// The least entry that stands for a penalty, which leaves room to tell penalties apart.
const LEAST_PENALTY: i32 = 1_000_000;

/// The tables, in the order of [`Scaled`].
const PAIRS: usize = 0;
const UNASSIGNED: usize = 1;
const OPENING: usize = 2;
const MOVE: usize = 3;

/// By how much each entry is worse than its job's best. Only these differences decide a sum.
/// Loads, and the charges for opening and moving, count in full.
struct Excesses<'a, W> {
    instance: &'a Instance,
    tables: [&'a Table; 4],
    precision: Precision,
    /// Per job, its best entry, to be minimised. For loads, 0.
    best: Vec<W>,
    /// Per job, the excess of its worst entry.
    worst: Vec<W>,
}

/// Scales the costs with the unassigned costs, the opening costs and the move cost.
pub fn scale(
    instance: &Instance,
    others: [&Table; 3],
    warnings: &mut Vec<String>,
) -> Scaled<'static> {
    let tables = [&instance.cost, others[0], others[1], others[2]];
    let precision = Precision::of(tables.iter().flat_map(|table| table.iter().flatten()));
    let quick = Excesses::<i128>::new(instance, tables, precision).map(|it| it.scale(warnings));
    quick
        .or_else(|| Some(Excesses::<BigInt>::new(instance, tables, precision)?.scale(warnings)))
        .expect("a BigInt holds any number")
}

impl<'a, W: Whole> Excesses<'a, W> {
    /// `None` if some number is too large for `W`.
    fn new(instance: &'a Instance, tables: [&'a Table; 4], precision: Precision) -> Option<Self> {
        let mut this = Self { instance, tables, precision, best: Vec::new(), worst: Vec::new() };
        let mut spans = vec![None::<(W, W)>; instance.jobs.len()];
        for (table, entries) in tables.iter().enumerate() {
            for (index, cost) in entries.iter().enumerate().filter_map(|(at, it)| Some((at, it?))) {
                let count = this.count(table, &cost)?;
                if table < OPENING {
                    let span = &mut spans[this.job(table, index)];
                    let (low, high) = span.take().unwrap_or_else(|| (count.clone(), count.clone()));
                    *span = Some((low.min(count.clone()), high.max(count)));
                }
            }
        }
        let split = |span: Option<(W, W)>| match span {
            Some((low, high)) if instance.objective.is_sum() => (low.clone(), high - low),
            span => (W::zero(), span.map_or(W::zero(), |(_, high)| high)),
        };
        (this.best, this.worst) = spans.into_iter().map(split).unzip();
        Some(this)
    }

    fn job(&self, table: usize, index: usize) -> usize {
        if table == PAIRS { self.instance.job_at(index) } else { index }
    }

    /// Whether a table's entries are turned round, so that the highest profit has no excess.
    fn is_turned(&self, table: usize) -> bool {
        table < OPENING && self.instance.objective == Objective::MaxProfit
    }

    fn count(&self, table: usize, cost: &Number) -> Option<W> {
        W::count(self.precision, cost)
            .map(|count| if self.is_turned(table) { -count } else { count })
    }

    fn of(&self, table: usize) -> impl Iterator<Item = Option<W>> {
        self.tables[table].iter().enumerate().map(move |(index, cost)| {
            let count = self.count(table, &cost?)?;
            Some(if table < OPENING {
                count - self.best[self.job(table, index)].clone()
            } else {
                count
            })
        })
    }

    fn all(&self) -> impl Iterator<Item = W> {
        (PAIRS..=MOVE).flat_map(|table| self.of(table).flatten())
    }

    fn scale(&self, warnings: &mut Vec<String>) -> Scaled<'static> {
        let objective = self.instance.objective;
        let charges = self.of(OPENING).chain(self.of(MOVE)).flatten();
        let largest = charges.chain(self.worst.iter().cloned()).fold(W::zero(), W::max);
        let noun = objective.noun();
        let (factor, move_cost) = (common_factor(self.all()), self.of(MOVE).flatten().sum::<W>());
        let moved = self.worst.iter().map(|worst| worst.clone() + move_cost.clone());
        let heaviest = heaviest_bundle(self.instance, moved.enumerate());
        if fits(&(largest.clone() + move_cost).max(heaviest.clone()), &factor) {
            return self.convert(&factor, true, |_, excess| excess.div_floor(&factor));
        }
        // Lowering a load would lower the bound of max-min-load, which must not fall.
        let rounds_up = objective == Objective::MaxMinLoad;
        if let Some((unit, ceiling)) = self.room_for_penalties(&largest).filter(|_| !rounds_up) {
            warnings.push(format!(
                "some {noun}s dwarf all others, and are searched as smaller penalties; the \
                 objective and the bound hold for the original numbers"
            ));
            return self.convert(&unit, false, |_, excess| {
                let exact = excess.div_floor(&unit);
                if is_penalty(excess, &largest) {
                    exact.min((excess.clone() * ceiling.clone()).div_floor(&largest))
                } else {
                    exact
                }
            });
        }
        let unit = rounding_unit(&largest.max(heaviest));
        warnings.push(format!(
            "the {noun}s have more digits than the solver's 32 bits, and are searched in steps of \
             {}; the objective and the bound hold for the original numbers",
            self.precision.amount(unit.clone())
        ));
        self.convert(&unit, false, |table, excess| {
            if rounds_up && table == PAIRS {
                excess.div_ceil(&unit)
            } else {
                excess.div_floor(&unit)
            }
        })
    }

    /// People write 1e15 for "only if all else fails". If such entries outweigh all others
    /// together, the others can stay exact. Returns their unit, and the largest penalty's entry.
    fn room_for_penalties(&self, largest: &W) -> Option<(W, W)> {
        let is_ordinary = |excess: &W| !is_penalty(excess, largest);
        let is_dwarfed = |total: &W| total.clone() * PENALTY_FACTOR.into() <= *largest;
        let mut worst = vec![W::zero(); self.best.len()];
        for table in [PAIRS, UNASSIGNED] {
            for (index, excess) in self.of(table).enumerate() {
                let worst = &mut worst[self.job(table, index)];
                if let Some(excess) = excess.filter(|it| is_ordinary(it) && it > worst) {
                    *worst = Some(excess).filter(is_dwarfed)?;
                }
            }
        }
        let charges = |table| self.of(table).flatten().filter(is_ordinary).sum::<W>();
        let moves = charges(MOVE) * (worst.len() as i32).into();
        let total = self.for_all_copies(&worst) + charges(OPENING) + moves;
        if !total.is_positive() || !is_dwarfed(&total) {
            return None;
        }
        let unit = common_factor(self.all().filter(is_ordinary));
        let ceiling = (total.div_floor(&unit) + W::one()) * 2.into();
        let ceiling = ceiling.max(LEAST_PENALTY.into());
        let heaviest =
            heaviest_bundle(self.instance, (0..worst.len()).map(|job| (job, ceiling.clone())));
        (heaviest.max(ceiling.clone()) <= ROUNDED_RANGE.into()).then_some((unit, ceiling))
    }

    fn for_all_copies(&self, per_job: &[W]) -> W {
        let copies = |job| W::from(self.instance.copies_of(job) as i32);
        per_job.iter().enumerate().map(|(job, each)| each.clone() * copies(job)).sum()
    }

    fn convert(&self, unit: &W, is_exact: bool, entry: impl Fn(usize, &W) -> W) -> Scaled<'static> {
        let tables = [PAIRS, UNASSIGNED, OPENING, MOVE].map(|table| {
            let sign = if self.is_turned(table) { -1 } else { 1 };
            let narrowed = |excess: W| sign * narrow(&entry(table, &excess));
            self.of(table).map(|excess| excess.map_or(FORBIDDEN, narrowed)).collect()
        });
        let offset = self.precision.amount(self.for_all_copies(&self.best));
        let offset = self.instance.objective.minimised(&offset);
        (tables, Scale { unit: self.precision.amount(unit.clone()), offset, is_exact })
    }
}

fn is_penalty<W: Whole>(excess: &W, largest: &W) -> bool {
    excess.clone() * 2.into() > *largest
}
