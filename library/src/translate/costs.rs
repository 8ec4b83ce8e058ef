//! Costs as 32-bit integers: exact where possible, and otherwise never worse than the real ones,
//! so that the core's bound always holds for the user's numbers.

use std::borrow::Cow;

use bigdecimal::{BigDecimal, ToPrimitive};
use gapfit_core::FORBIDDEN;
use num_integer::Integer;

use super::groups::heaviest_bundle;
use super::wide::Precision;
use super::{excesses, reduce};
use crate::model::{Instance, Number, Objective, Table};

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
        &self.offset + &self.unit.times(objective)
    }

    /// The worst objective of the core that is as good as `target`; `None` if rounding blurs that.
    pub fn target(&self, target: &Number, objective: Objective) -> Option<i64> {
        let allowance = objective.minimised(&(target - &self.offset));
        let precision = Precision::of([allowance.clone(), self.unit.clone()]);
        let steps = precision.count(&allowance).div_floor(&precision.count(&self.unit));
        let steps = if objective.is_maximised() { -steps } else { steps };
        steps.to_i64().filter(|_| self.is_exact)
    }
}

/// All that adds to the objective, in one unit. Tables without any number are empty.
pub struct Costs<'a> {
    /// The costs, profits or loads, laid out as the user's.
    pub pairs: Cow<'a, [i32]>,
    /// Per job.
    pub unassigned: Vec<i32>,
    /// Per agent.
    pub opening: Vec<i32>,
    /// The charge for a move.
    pub move_cost: i32,
    /// How the core's objective relates to the user's.
    pub scale: Scale,
}

impl<'a> Costs<'a> {
    pub(super) fn new(instance: &'a Instance, warnings: &mut Vec<String>) -> Self {
        let objective = instance.objective;
        let has_costs = objective != Objective::MinMaxUtilisation;
        let is_charged = has_costs && !instance.current_plan.is_empty();
        let move_cost = if is_charged { instance.move_cost_of(0) } else { Number::ZERO };
        let [unassigned, opening] = [&instance.unassigned_cost, &instance.opening_cost].map(|it| {
            match (it.has_any(), objective.is_sum()) {
                (false, _) => Table::default(),
                (true, false) => zeros(it).into(),
                (true, true) => it.clone(),
            }
        });
        let move_cost = Table::from_iter([Some(move_cost)]);
        let (tables, scale) = if has_costs {
            let others = [&unassigned, &opening, &move_cost];
            exact(instance, others).unwrap_or_else(|| excesses::scale(instance, others, warnings))
        } else {
            let unit = BigDecimal::new(1.into(), Objective::UTILISATION_DECIMALS.into()).into();
            let tables = [&instance.cost, &unassigned, &opening, &move_cost];
            (
                tables.map(|it| zeros(it).into()),
                Scale { unit, offset: Number::ZERO, is_exact: true },
            )
        };
        let [pairs, unassigned, opening, move_cost] = tables;
        let (unassigned, opening) = (unassigned.into_owned(), opening.into_owned());
        Self { pairs, unassigned, opening, move_cost: move_cost[0], scale }
    }
}

/// The tables of pairs, unassigned costs, opening costs and the move cost, with their scale.
pub(super) type Scaled<'a> = ([Cow<'a, [i32]>; 4], Scale);

/// For a table that adds nothing to the objective, and matters only where it has no number.
fn zeros(table: &Table) -> Vec<i32> {
    (0..table.len()).map(|index| if table.has(index) { 0 } else { FORBIDDEN }).collect()
}

/// The tables as they are, if they fit 32 bits in one unit, also with a move's charge and summed
/// over jobs that are kept together.
fn exact<'a>(instance: &'a Instance, others: [&Table; 3]) -> Option<Scaled<'a>> {
    let (pairs, [unassigned, opening, move_cost]) = (&instance.cost, others);
    let decimals = |table: &Table| table.as_counts().map(|(_, decimals)| decimals);
    let decimals =
        others.into_iter().try_fold(decimals(pairs)?, |most, it| Some(most.max(decimals(it)?)))?;
    let owned = |table| refined(table, decimals).map(|counts| Cow::Owned(counts.into_owned()));
    let mut tables =
        [refined(pairs, decimals)?, owned(unassigned)?, owned(opening)?, owned(move_cost)?];
    let unit = reduce(&mut tables, decimals, 0);
    let most = (i32::MAX - tables[3][0]).unsigned_abs();
    let has_room = |&count: &i32| count == FORBIDDEN || count.unsigned_abs() <= most;
    let fits = tables[3][0] == 0 || tables[..2].iter().all(|table| table.iter().all(has_room));
    let size = |count: i32| i128::from(count).abs() + i128::from(tables[3][0]);
    let of_pairs = tables[0].iter().enumerate().map(|(index, &it)| (instance.job_at(index), it));
    let entries = of_pairs.chain(tables[1].iter().copied().enumerate());
    let sizes = entries.filter(|&(_, it)| it != FORBIDDEN).map(|(job, it)| (job, size(it)));
    (fits && heaviest_bundle(instance, sizes) <= i32::MAX.into())
        .then_some((tables, Scale { unit, offset: Number::ZERO, is_exact: true }))
}

/// A table's entries as counts of 10^-`decimals`, which are at least its own.
fn refined(table: &Table, decimals: u32) -> Option<Cow<'_, [i32]>> {
    let (counts, own) = table.as_counts()?;
    if own == decimals {
        return Some(counts.into());
    }
    let factor = 10_i64.pow(decimals - own);
    let refine = |&count: &i32| match count {
        FORBIDDEN => Some(FORBIDDEN),
        _ => i32::try_from(factor.checked_mul(count.into())?).ok().filter(|&it| it != FORBIDDEN),
    };
    counts.iter().map(refine).collect()
}
