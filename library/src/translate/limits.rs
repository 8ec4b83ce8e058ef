//! Limits as the core borrows them.

use std::borrow::Cow;

use anyhow::{Context, Result};
use gapfit_core::{Amount, Limits, Scope};

use super::costs::Costs;
use super::demands::Demands;
use super::scaling::Scale;
use super::sets::Sets;
use crate::model::{Amounts, Instance, Limit, Measure, Number, Per};

#[derive(Default)]
pub struct LimitTables {
    each: Vec<gapfit_core::Limit>,
    sets: Sets,
    lists: Vec<i64>,
}

impl LimitTables {
    pub fn new(
        instance: &Instance,
        costs: &Costs,
        demands: &Demands,
        is_safe: bool,
    ) -> Result<Self> {
        let (mut tables, one) = (Self::default(), Scale::linear(1.into()));
        for (index, limit) in instance.limits.iter().enumerate() {
            let mut price = i64::from(costs.prices[index]);
            let (of, scale) = match (demands.row(instance, limit.of), limit.of) {
                (Some(row), _) => (Amount::Resource(row), Cow::Borrowed(&demands.scales[row])),
                (None, Measure::Jobs) => (Amount::Jobs, Cow::Borrowed(&one)),
                (None, _) => {
                    price = whole_price(limit).with_context(|| limit.label(index))?;
                    (Amount::Cost, Cow::Owned(costs.scale.either_way()))
                }
            };
            let core = tables.translate(instance, limit, of, &scale, is_safe);
            tables.each.push(if limit.price.is_some() { core.priced(price) } else { core });
        }
        Ok(tables)
    }

    fn translate(
        &mut self,
        instance: &Instance,
        limit: &Limit,
        of: Amount,
        scale: &Scale,
        is_safe: bool,
    ) -> gapfit_core::Limit {
        let per = match limit.per {
            Per::Agent => Scope::Agent,
            Per::Zone => Scope::Zone,
            Per::Plan => Scope::Plan,
        };
        let mut core = gapfit_core::Limit::new(of, per);
        if limit.moved {
            core = core.moved_only();
        }
        if let Some(jobs) = &limit.jobs {
            core = core.on_set(self.sets.add(jobs));
        }
        // A charge counts from the limit itself, so rounding moves a soft one outward.
        let is_soft = limit.price.is_some();
        let floor =
            &|it: &Number| if is_soft { scale.soft_floor(it) } else { scale.floor(it, is_safe) };
        let ceiling = &|it: &Number| {
            if is_soft { scale.soft_ceiling(it) } else { scale.ceiling(it, is_safe) }
        };
        let mut list = |amounts: &Amounts, narrow: &dyn Fn(&Number) -> i64, none| {
            let (start, scopes) = (self.lists.len(), 0..limit.per.count(instance));
            self.lists.extend(scopes.map(|at| amounts.get(at).map_or(none, |it| narrow(&it))));
            start
        };
        core = match &limit.min {
            Amounts::Same(least) => least.as_ref().map_or(core, |it| core.at_least(floor(it))),
            each => core.at_least_each(list(each, floor, i64::MIN)),
        };
        match &limit.max {
            Amounts::Same(most) => most.as_ref().map_or(core, |it| core.at_most(ceiling(it))),
            each => core.at_most_each(list(each, ceiling, i64::MAX)),
        }
    }

    pub fn view(&self) -> Limits<'_> {
        Limits { each: &self.each, sets: self.sets.view(), lists: &self.lists }
    }
}

/// The core charges whole units of cost for each unit of cost.
fn whole_price(limit: &Limit) -> Result<i64> {
    let price = limit.price.as_ref().map_or(Some(0), Number::to_integer);
    price.context("beside negative costs, a limit on costs needs a whole price")
}
