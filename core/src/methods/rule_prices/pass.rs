//! One pass over the jobs at fixed prices, and the bound that it gives.

use super::{RulePrices, crowd_cells};
use crate::problem::{Infeasibility, Objective};
use crate::search::{Limits, Pair, Search};

impl RulePrices<'_> {
    /// Gives a job, and its other copies, their cheapest places.
    pub(super) fn price_job(&mut self, search: &mut Search) {
        let (model, job) = (&search.model, self.job);
        let (count, copies) =
            (model.pair_count(job), model.problem().rules().copies_of(model.bundles().lead(job)));
        for rank in 0..count {
            self.priced[rank] =
                model.nth_pair(job, rank).map_or(i64::MAX, |pair| self.priced_cost(search, &pair));
        }
        // Ties go to a different place for each job, so that alike agents fill evenly.
        let first = job % count;
        for _ in 0..copies {
            let cheapest =
                (first..count).chain(0..first).min_by_key(|&rank| self.priced[rank]).unwrap_or(0);
            let priced = core::mem::replace(&mut self.priced[cheapest], i64::MAX);
            let Some(pair) = model.nth_pair(job, cheapest).filter(|_| priced != i64::MAX) else {
                search.record.infeasibility = Some(Infeasibility::SearchExhausted);
                break;
            };
            self.count(search, &pair, priced);
        }
        self.job += copies;
        let sets = search
            .state
            .rules
            .as_ref()
            .filter(|_| !self.crowds.is_empty())
            .map_or(0, |rules| rules.crowds.memberships(job).len());
        search.charge(count * (5 + copies + 2 * self.rows + 2 * sets) + 20 * copies);
    }

    /// Adds a pair with its priced cost to the pass.
    pub fn count(&mut self, search: &Search, pair: &Pair, priced: i64) {
        self.total += i128::from(priced);
        for (row, cell) in self.cells[pair.place * self.rows..][..self.rows].iter_mut().enumerate()
        {
            cell.used += i64::from(search.model.demand_of(row, pair));
        }
        self.moves.used += search.model.moves(pair.place, pair.job);
        for (cell, weight) in crowd_cells(search, pair, self.crowds.len()) {
            self.crowds[cell].used += weight;
        }
    }

    /// An agent's limits if it is open and its prices' value, or `None` if it had better close.
    pub(super) fn open_value(&self, search: &Search, agent: usize, aim: i64) -> Option<i128> {
        let (model, opening) = (&search.model, &search.state.rules.as_ref()?.opening);
        let mut value = i128::from(self.scale * opening.charge(agent) + self.open.price);
        let mut has_floor = false;
        for (row, cell) in self.cells[agent * self.rows..][..self.rows].iter().enumerate() {
            let Limits { floor, ceiling } = search.limits(row, agent, aim);
            has_floor |= floor > 0;
            value -=
                i128::from(cell.price) * i128::from(if cell.price > 0 { ceiling } else { floor });
        }
        let is_all_open = model.objective() == Objective::MaxMinLoad && aim < 0;
        let may_close = (!has_floor || opening.may_close(agent)) && !is_all_open;
        let has_job = self.is_at_node && search.state.jobs_on(agent).next().is_some();
        (value <= 0 || !may_close || has_job).then_some(value)
    }

    /// What the pass comes to under the limits of `aim`. No answer that keeps them costs less.
    pub(super) fn dual_value(&self, search: &mut Search, fixed: i128, aim: i64) -> i128 {
        search.charge(12 * self.cells.len());
        fixed
            + (0..search.model.agents())
                .filter_map(|agent| self.open_value(search, agent, aim))
                .sum::<i128>()
    }

    /// What the budgets and the crowds' limits are worth.
    pub(super) fn refunds(&self, search: &Search) -> i128 {
        let Some(rules) = &search.state.rules else { return 0 };
        let refund = |price: i64, limit: i64| i128::from(price) * i128::from(limit);
        let mut total =
            refund(self.moves.price, rules.moves.limit) + refund(self.open.price, rules.open.limit);
        for (set, scopes) in self.crowds.chunks(search.model.agents().max(1)).enumerate() {
            total +=
                refund(scopes.iter().map(|scope| scope.price).sum(), rules.crowds.max(set).into());
        }
        total
    }

    pub(super) fn raise_bound(&self, search: &mut Search) {
        let fixed = self.total - self.refunds(search);
        let (mut bound, wanted) = (search.record.bound().unwrap_or(0), search.wanted_value());
        if search.model.objective().is_sum() {
            let (value, scale) = (self.dual_value(search, fixed, 0), i128::from(self.scale));
            bound = (-(-value).div_euclid(scale))
                .clamp(bound.into(), i128::from(wanted.max(bound)) + 1) as i64;
        } else if self.dual_value(search, fixed, bound) > 0 {
            // Every value that is ruled out takes all the lower ones with it.
            let (mut ruled_out, mut possible) = (bound, wanted.max(bound) + 1);
            while ruled_out + 1 < possible {
                let middle = ruled_out + (possible - ruled_out) / 2;
                *if self.dual_value(search, fixed, middle) > 0 {
                    &mut ruled_out
                } else {
                    &mut possible
                } = middle;
            }
            bound = possible;
        }
        search.record.raise_bound(bound);
        if bound > wanted && search.record.value().is_none() {
            search.record.infeasibility = Some(Infeasibility::SearchExhausted);
        }
    }
}
