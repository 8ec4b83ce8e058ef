//! Agents that can trade all their jobs without any change to a value or a rule.

use super::{Counter, Counters, Per};
use crate::search::Model;

impl Counters<'_> {
    /// Whether two agents are such twins. Adds the jobs and counters that it read to `work`.
    pub fn are_twins(&self, model: &Model, [one, other]: [usize; 2], work: &mut u64) -> bool {
        let (problem, rules) = (model.problem(), model.problem().rules());
        let row_on =
            |row, agent| (model.capacity(row, agent), model.capacity_for(self.goal(), row, agent));
        let limit_on = |counter: &Counter, agent| match counter.per {
            Per::Agent => (self.limit(model, counter, agent), counter.waived_floor(model, agent)),
            _ => (self.scope(model, counter, agent).map_or(0, |scope| scope as i64), None),
        };
        let is_same_member = |member| {
            let demand_on = |resource, agent| problem.pairs().demand(resource, agent, member);
            let cost_on = |agent| problem.stated_cost(model.agent_at(agent), member);
            cost_on(one) == cost_on(other)
                && model.is_move(one, member) == model.is_move(other, member)
                && (0..model.stated_resources())
                    .all(|it| demand_on(it, one) == demand_on(it, other))
        };
        let is_same_job = |job| match [one, other].map(|agent| model.pair(agent, job).is_some()) {
            [true, true] => model.bundles().members(job).all(is_same_member),
            [is_allowed, is_other_allowed] => is_allowed == is_other_allowed,
        };
        rules.opening_cost_of(one) == rules.opening_cost_of(other)
            && (0..model.resources()).all(|row| row_on(row, one) == row_on(row, other))
            && (0..model.jobs()).inspect(|_| *work += 30).all(is_same_job)
            && self
                .beyond_rows()
                .inspect(|_| *work += 10)
                .all(|(_, counter)| limit_on(counter, one) == limit_on(counter, other))
    }
}
