//! Limits, set-ups, goals, move costs per job, and plans with copies, on top of any other problem.

use gapfit_core::Objective::{
    MaxMinLoad, MaxProfit, MinCost, MinMaxLoad, MinMaxUtilisation, MinMoves, MinPenalty,
};
use gapfit_core::{Amount, FORBIDDEN, NO_AGENT, Scope};

use super::recipe::{LARGEST, Recipe};
use super::rules::margin;
use crate::oracle::ORACLE_JOBS;
use crate::{Bounds, Choices, Instance, OwnedGoal, OwnedLimit, OwnedSetup};

const WITHIN: [u32; 7] = [1, 10_000, 100_000, 300_000, 1_000_000, 2_000_000, u32::MAX];

impl Instance {
    pub(super) fn draw_wishes(&mut self, choices: &mut Choices, recipe: &Recipe) {
        let percent = choices.pick(&[30, 50, 75]);
        if self.current_plan.is_empty() && choices.chance(percent) {
            self.draw_current_plan(choices, recipe);
            let needed = self.moved_jobs(&self.planted) + margin(choices);
            self.rules.max_moves = choices.chance(20).then_some(needed.max(0) as u32);
        }
        if !self.rules.copies.is_empty() {
            self.draw_plans_of_copies(choices);
        }
        self.draw_move_costs(choices, recipe);
        if self.jobs > 0 && choices.chance(percent) {
            (0..choices.count(1..=1 + self.jobs / 3))
                .for_each(|_| self.draw_setup(choices, recipe));
        }
        if self.agents > 0 && choices.chance(percent + 20) {
            (0..choices.pick(&[1, 1, 2, 3, 5])).for_each(|_| self.draw_limit(choices, recipe));
        }
        let has_prices = self.rules.limits.iter().any(|limit| limit.price.is_some());
        if choices.chance(12) {
            self.objective = if self.current_plan.is_empty() || choices.chance(50) {
                MinPenalty
            } else {
                MinMoves
            };
        }
        if choices.chance(percent) || (has_prices && OwnedGoal::of(self.objective).is_peak()) {
            self.draw_goals(choices);
        }
    }

    /// Pins some copies, and turns each job's entries round, as their order must not matter.
    fn draw_plans_of_copies(&mut self, choices: &mut Choices) {
        if choices.chance(50) {
            let pin = |&at| if choices.chance(30) { at } else { NO_AGENT };
            self.pins = self.planted.iter().map(pin).collect();
        }
        for job in 0..self.jobs {
            let span = self.rules.span(job);
            for table in [&mut self.pins, &mut self.current_plan] {
                if let Some(entries) = table.get_mut(span.clone()) {
                    entries.rotate_left(choices.index(span.len()));
                }
            }
        }
    }

    /// Under goals a move cost takes either sign, and jobs that stay together add theirs up.
    fn draw_move_costs(&mut self, choices: &mut Choices, recipe: &Recipe) {
        let bundle = if self.rules.together.is_empty() { 1 } else { self.jobs as i64 };
        let room =
            (LARGEST / bundle - largest(self.cost.iter().chain(&self.unassigned_cost))) as i32;
        self.move_cost = self.move_cost.min(room) * i32::from(choices.chance(60));
        if !self.current_plan.is_empty() && choices.chance(50) {
            let cost = |_| recipe.cost.draw(choices).min(room - self.move_cost);
            self.rules.move_cost = (0..self.jobs).map(cost).collect();
        }
    }

    /// The planted assignment mostly gets room for it.
    fn draw_setup(&mut self, choices: &mut Choices, recipe: &Recipe) {
        let size = choices.pick(&[2, 2, 3, 3, 4, 6, self.jobs, 1, 0]);
        let jobs = self.draw_jobs(choices, size);
        let cost = recipe.cost.draw(choices).saturating_mul(choices.pick(&[1, 1, 3, 0]));
        let has_demands = i32::from(choices.chance(50));
        let demand = Vec::from_iter(recipe.demands.iter().map(|it| has_demands * it.draw(choices)));
        let (gets_room, twins) = (choices.chance(85), recipe.has_twin_agents());
        for agent in (0..self.agents).filter(|_| gets_room) {
            if twins || self.jobs_of(&self.planted, agent).any(|job| jobs.contains(&(job as u32))) {
                for (resource, &more) in demand.iter().enumerate() {
                    let capacity = &mut self.capacity[resource * self.agents + agent];
                    *capacity = capacity.saturating_add(more.into());
                }
            }
        }
        self.rules.setups.push(OwnedSetup { jobs, cost, demand });
    }

    fn draw_limit(&mut self, choices: &mut Choices, recipe: &Recipe) {
        let of = match choices.index(5) {
            0 => Amount::Cost,
            1 | 2 if self.resources > 0 => Amount::Resource(choices.index(self.resources)),
            _ => Amount::Jobs,
        };
        // Only the listing can judge a limit that spans agents.
        let may_span = self.can_be_listed() || self.positions().count() > ORACLE_JOBS;
        let per = if may_span {
            choices.pick(&[Scope::Agent, Scope::Agent, Scope::Zone, Scope::Zone, Scope::Plan])
        } else {
            Scope::Agent
        };
        if per == Scope::Zone && self.rules.zone.is_empty() {
            self.draw_zones(choices);
        }
        let size = choices.pick(&[2, 3, 4, 6, self.jobs, 1, 0]).min(self.jobs);
        let mut limit = OwnedLimit::at_most(of, per, 0);
        limit.jobs = choices.chance(45).then(|| self.draw_jobs(choices, size));
        limit.moved = !self.current_plan.is_empty() && choices.chance(25);

        let (sums, is_soft) = (self.planted_sums(&limit), choices.chance(45));
        let (has_floor, has_ceiling) =
            choices.pick(&[(false, true), (false, true), (true, false), (true, true)]);
        let none = || Bounds::Same(None);
        limit.min = if has_floor { draw_bounds(choices, &sums, -1, is_soft) } else { none() };
        limit.max = if has_ceiling { draw_bounds(choices, &sums, 1, is_soft) } else { none() };
        limit.price = is_soft.then(|| self.draw_price(choices, recipe, of));
        self.rules.limits.push(limit);
    }

    /// By scope; `None` for a zone without agents.
    fn planted_sums(&self, limit: &OwnedLimit) -> Vec<Option<i64>> {
        let mut sums = Vec::new();
        for agent in 0..self.agents as u16 {
            let jobs = Vec::from_iter(self.jobs_of(&self.planted, agent.into()));
            let scope = self.scope_of(limit.per, agent);
            sums.resize(sums.len().max(scope + 1), None);
            *sums[scope].get_or_insert(0) += self.sum_of(limit, agent, &jobs);
        }
        sums
    }

    /// Mostly near what a job costs, and never so high that the solver may refuse it.
    fn draw_price(&self, choices: &mut Choices, recipe: &Recipe, of: Amount) -> i64 {
        let setups = self.rules.setups.iter().flat_map(|it| it.demand.iter().chain([&it.cost]));
        let amount = match of {
            Amount::Jobs => 1,
            _ => largest(self.cost.iter().chain(&self.demand).chain(setups)).max(1),
        };
        let terms = (self.agents + 1) * (self.planted.len() + self.rules.setups.len() + 1);
        let highest = (1 << 53) / amount / terms as i64;
        let usual = i64::from(recipe.cost.draw(choices)) * 2 / amount + 1;
        choices.pick(&[usual, usual, usual, usual, usual * 10, 1, 0, highest]).min(highest)
    }

    fn draw_goals(&mut self, choices: &mut Choices) {
        let mut later = vec![MinCost, MinCost, MaxProfit, MinMaxUtilisation, MinPenalty];
        if self.cost.iter().all(|&cost| cost >= 0 || cost == FORBIDDEN) {
            later.extend([MinMaxLoad, MinMaxLoad, MaxMinLoad]);
        }
        if !self.current_plan.is_empty() {
            later.extend([MinMoves; 4]);
        }
        for index in 0..choices.pick(&[2, 2, 2, 2, 3, 3, 1, 4, 8]) {
            let mut goal =
                OwnedGoal::of(if index == 0 { self.objective } else { choices.pick(&later) });
            if goal.objective == MinMaxUtilisation && self.resources > 0 && choices.chance(40) {
                goal.resource = Some(choices.index(self.resources));
            }
            self.rules.goals.push(goal);
            let planted = goal.sign() * self.rank(&self.planted)[index].min(1 << 58);
            let near = [planted, planted, planted / 2, planted - 1, planted + planted / 4, 0];
            let goal = &mut self.rules.goals[index];
            match choices.index(5) {
                0 => goal.enough = Some(choices.pick(&near)),
                // Past a whole, what a negative value allows would grow as it improves.
                1 if goal.is_sum() || goal.sign() < 0 => {
                    goal.within_ppm = choices.pick(&WITHIN[..5])
                }
                1 => goal.within_ppm = choices.pick(&WITHIN),
                _ => {}
            }
        }
    }
}

fn largest<'a>(entries: impl Iterator<Item = &'a i32>) -> i64 {
    entries.filter(|&&it| it != FORBIDDEN).map(|&it| i64::from(it).abs()).fold(0, i64::max)
}

/// Ceilings, with a `side` of 1, or floors, with -1. Soft ones are often well inside the sums.
fn draw_bounds(choices: &mut Choices, sums: &[Option<i64>], side: i64, is_soft: bool) -> Bounds {
    let inside =
        if is_soft { choices.pick(&[0, 20, 50, 100]) } else { choices.pick(&[0, 0, 0, -20]) };
    let near =
        |choices: &mut Choices, sum: i64| sum + side * (margin(choices) - sum.abs() * inside / 100);
    if choices.chance(55) {
        let furthest = sums.iter().flatten().max_by_key(|&&sum| side * sum);
        return Bounds::Same(Some(near(choices, furthest.copied().unwrap_or(0))));
    }
    // What is stated for a zone without agents must be ignored.
    let bound = |sum: &Option<i64>| choices.chance(80).then(|| near(choices, sum.unwrap_or(-side)));
    Bounds::Each(sums.iter().map(bound).collect())
}
