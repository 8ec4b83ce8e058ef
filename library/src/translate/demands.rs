//! Demands as 32-bit integers: exact where possible, and otherwise so that a plan that fits the
//! core's capacities and floors fits the user's.

use std::borrow::Cow;

use bigdecimal::ToPrimitive;
use bigdecimal::num_bigint::BigInt;
use gapfit_core::FORBIDDEN;
use num_integer::Integer;

use super::groups::heaviest_bundle;
use super::reduce;
use super::wide::{Precision, Whole, common_factor, fits, narrow, rounding_unit};
use crate::model::{Instance, Number, Objective, Pairs, Resource};

/// No agent's jobs add up to this much.
const BEYOND_ANY_USE: i64 = 1 << 52;
const NO_LIMIT: i64 = i64::MAX;

/// The resources in the core's form.
pub struct Demands<'a> {
    /// Each resource's demands in turn.
    pub demand: Cow<'a, [i32]>,
    /// Whether those are per job. If not, they are per pair.
    pub is_per_job: bool,
    /// `[resource][agent]`.
    pub capacity: Vec<i64>,
    /// `[resource][agent]`; empty without floors.
    pub min_use: Vec<i64>,
    /// Per resource, what 1 stands for.
    pub units: Vec<Number>,
    pub(super) is_rounded: bool,
}

/// One resource's demands.
struct Row<'a> {
    demand: Cow<'a, [i32]>,
    is_per_job: bool,
    unit: Number,
    is_rounded: bool,
}

impl<'a> Demands<'a> {
    pub(super) fn new(instance: &'a Instance, warnings: &mut Vec<String>) -> Self {
        let mut rows: Vec<_> = instance.resources.iter().map(|it| Row::new(instance, it)).collect();
        let has_floors = instance.resources.iter().any(|resource| !resource.min_use.is_empty());
        let (mut capacity, mut min_use) = (Vec::new(), Vec::new());
        for (index, (row, resource)) in rows.iter().zip(&instance.resources).enumerate() {
            capacity.extend(resource.capacity.iter().map(|it| row.capacity(it.as_ref())));
            for agent in (0..instance.agents.len()).filter(|_| has_floors) {
                min_use.push(resource.floor(agent).map_or(0, |it| row.floor(it, instance)));
            }
            if row.is_rounded {
                warnings.push(format!(
                    "the demands for `{}` have more digits than the solver's 32 bits, and are \
                     rounded up to multiples of {}, with capacities rounded down: plans are \
                     feasible, but have no bound or proof",
                    instance.resource_names.label(index),
                    row.unit
                ));
            }
        }
        let is_per_job = rows.iter().all(|row| row.is_per_job);
        let demand = match &mut rows[..] {
            [only] => std::mem::take(&mut only.demand),
            rows => join(instance, rows, is_per_job).into(),
        };
        let is_rounded = rows.iter().any(|row| row.is_rounded);
        let units = rows.into_iter().map(|row| row.unit).collect();
        Self { demand, is_per_job, capacity, min_use, units, is_rounded }
    }
}

/// The core takes all resources per job, or all per pair.
fn join(instance: &Instance, rows: &[Row], is_per_job: bool) -> Vec<i32> {
    let longest = rows.iter().map(|row| row.demand.len()).max().unwrap_or(0);
    let mut table = Vec::with_capacity(rows.len() * longest);
    for row in rows {
        match &instance.pairs {
            _ if row.is_per_job == is_per_job => table.extend_from_slice(&row.demand),
            Pairs::Listed(list) => {
                let of_job = |(job, &demand)| list.of_job(job).map(move |_| demand);
                table.extend(row.demand.iter().enumerate().flat_map(of_job));
            }
            _ => (0..instance.agents.len()).for_each(|_| table.extend_from_slice(&row.demand)),
        }
    }
    table
}

/// The most that jobs which are kept together can need, from each of a resource's demands.
fn heaviest<W: Whole>(
    instance: &Instance,
    resource: &Resource,
    demands: impl Iterator<Item = W>,
) -> W {
    let job = |index| if resource.is_per_job { index } else { instance.job_at(index) };
    heaviest_bundle(instance, demands.enumerate().map(|(index, demand)| (job(index), demand)))
}

impl<'a> Row<'a> {
    fn new(instance: &Instance, resource: &'a Resource) -> Self {
        // A utilisation divides by the capacity, so no part of a unit may be dropped from it.
        let is_divisor = instance.objective == Objective::MinMaxUtilisation;
        let divisors: Vec<_> =
            resource.capacity.iter().flatten().filter(|_| is_divisor).cloned().collect();
        let has_room = |row: &Self| {
            heaviest(instance, resource, row.demand.iter().map(|&it| i128::from(it)))
                <= i32::MAX.into()
        };
        let mut row = Self::exact(resource, &divisors)
            .filter(has_room)
            .unwrap_or_else(|| Self::wide(instance, resource, &divisors));
        let jobs = instance.jobs.len();
        let is_dense = !row.is_per_job && !matches!(instance.pairs, Pairs::Listed(_));
        let is_shared = |demand: &[i32]| demand.chunks(jobs).all(|it| it == &demand[..jobs]);
        if is_dense && !row.demand.is_empty() && is_shared(&row.demand) {
            (row.demand, row.is_per_job) = (row.demand[..jobs].to_vec().into(), true);
        }
        row
    }

    fn exact(resource: &'a Resource, divisors: &[Number]) -> Option<Self> {
        let (counts, decimals) = resource.demand.as_counts()?;
        let with_divisor = |factor: i64, divisor: &Number| {
            Some(factor.gcd(&divisor.to_count(decimals)?.try_into().ok()?))
        };
        let factor = divisors.iter().try_fold(0, with_divisor)?;
        let mut tables = [Cow::from(counts)];
        let unit = reduce(&mut tables, decimals, factor);
        let [mut demand] = tables;
        if demand.contains(&FORBIDDEN) {
            demand.to_mut().iter_mut().for_each(|count| *count = 0.max(*count));
        }
        Some(Self { demand, is_per_job: resource.is_per_job, unit, is_rounded: false })
    }

    fn wide(instance: &Instance, resource: &Resource, divisors: &[Number]) -> Self {
        let precision = Precision::of(resource.demand.iter().flatten().chain(divisors.to_vec()));
        let counts = || resource.demand.iter().map(|it| precision.count(&it.unwrap_or_default()));
        // A demand above every capacity only has to stay above them, however large it is.
        let capacities =
            resource.capacity.iter().map(|it| it.as_ref().map(|it| precision.count(it)));
        let roomiest = capacities.collect::<Option<Vec<_>>>().and_then(|all| all.into_iter().max());
        let largest = roomiest.into_iter().chain(counts().max()).min().unwrap_or_default();
        let kept = || {
            let divisors = divisors.iter().map(|it| precision.count(it));
            counts().filter(|count| *count <= largest).chain(divisors)
        };
        let factor = common_factor(kept());
        let ceiling = &largest + &factor;
        let widest = heaviest(instance, resource, counts().map(|it| it.min(ceiling.clone())));
        let widest = widest.max(largest.clone());
        let is_exact = fits(&widest, &factor);
        let unit = if is_exact { factor } else { rounding_unit(&widest) };
        let is_rounded = !is_exact && kept().any(|count| !count.is_multiple_of(&unit));
        let too_large = narrow(&(&largest / &unit + 1));
        let demand = counts().map(|count| narrow(&count.div_ceil(&unit)).min(too_large)).collect();
        Self { demand, is_per_job: resource.is_per_job, unit: precision.amount(unit), is_rounded }
    }

    /// Demands are whole units, so the part of a unit that this drops was of no use.
    fn capacity(&self, capacity: Option<&Number>) -> i64 {
        let units = capacity.and_then(|it| self.units(it, BigInt::div_floor));
        units.unwrap_or(NO_LIMIT)
    }

    /// Each demand that was rounded up may count for one unit too many.
    fn floor(&self, floor: &Number, instance: &Instance) -> i64 {
        let margin = if self.is_rounded { instance.jobs.len() as i64 } else { 0 };
        self.units(floor, BigInt::div_ceil).map_or(BEYOND_ANY_USE, |units| units + margin)
    }

    fn units(&self, amount: &Number, divide: fn(&BigInt, &BigInt) -> BigInt) -> Option<i64> {
        let units = match self.unit.to_integer() {
            Some(1) if amount.to_integer().is_some() => amount.to_integer(),
            _ => {
                let precision = Precision::of([amount.clone(), self.unit.clone()]);
                divide(&precision.count(amount), &precision.count(&self.unit)).to_i64()
            }
        };
        units.filter(|&units| units < BEYOND_ANY_USE)
    }
}
