//! Rules around a planted assignment: most just allow it, and some just fail to.

use gapfit_core::{FORBIDDEN, Table};

use super::recipe::{LARGEST, Recipe};
use crate::{Choices, Instance, OwnedRules};

/// How far a limit lies past what the planted assignment needs.
pub(super) fn margin(choices: &mut Choices) -> i64 {
    if choices.chance(4) { -1 } else { choices.pick(&[0, 0, 0, 0, 0, 1, 1, 3]) }
}

fn limit(choices: &mut Choices, needed: i64) -> u32 {
    if choices.chance(4) { u32::MAX } else { (needed + margin(choices)).max(0) as u32 }
}

impl Instance {
    /// Turns some of the jobs into further copies of others, and drops what copies exclude.
    pub(super) fn draw_copies(&mut self, choices: &mut Choices, recipe: &mut Recipe) {
        if !recipe.rules.contains(&Table::Copies) {
            return;
        }
        (recipe.optional_share, recipe.pinned_share, recipe.has_current_plan) = (0, 0, false);
        recipe.rules.retain(|&rule| rule != Table::Together);
        let most = if choices.chance(5) { 4 } else { self.agents.clamp(1, 3) };
        let mut left = self.jobs;
        while left > 0 {
            let copies = choices.count(1..=most.min(left));
            self.rules.copies.push(copies as u16);
            left -= copies;
        }
        self.jobs = self.rules.copies.len();
    }

    pub(super) fn draw_rules(&mut self, choices: &mut Choices, recipe: &Recipe) {
        let has = |rule| recipe.rules.contains(&rule);
        let (planted, agents) = (self.planted.clone(), self.agents);
        let held =
            Vec::from_iter((0..agents).map(|agent| self.jobs_of(&planted, agent).count() as i64));
        let are_twins = recipe.has_twin_agents() && choices.chance(85);
        if has(Table::OpeningCost) {
            self.draw_opening_costs(choices, recipe, are_twins);
        }
        if has(Table::MaxJobs) {
            let most =
                held.iter().copied().max().filter(|_| are_twins).map(|most| limit(choices, most));
            self.rules.max_jobs =
                held.iter().map(|&held| most.unwrap_or_else(|| limit(choices, held))).collect();
        }
        if has(Table::MinJobs) {
            let floors = self.draw_floors(choices, &held, are_twins);
            self.rules.min_jobs = floors.into_iter().map(|floor| floor as u32).collect();
        }
        for resource in (0..self.resources).filter(|_| has(Table::MinUse)) {
            let used =
                Vec::from_iter((0..agents).map(|agent| self.used(&planted, resource, agent)));
            let floors = self.draw_floors(choices, &used, are_twins);
            self.rules.min_use.extend(floors);
        }
        self.rules.max_open =
            has(Table::MaxOpen).then(|| limit(choices, self.open_agents(&planted)));
        self.rules.max_moves = (has(Table::MaxMoves) && recipe.has_current_plan).then(|| {
            let needed = self.moved_jobs(&planted);
            let needed = if choices.chance(30) { needed / 2 } else { needed };
            limit(choices, needed)
        });
        if self.jobs > 0 && agents > 0 {
            self.draw_sets(choices, recipe);
        }
    }

    fn draw_opening_costs(&mut self, choices: &mut Choices, recipe: &Recipe, are_twins: bool) {
        let (factor, none_share) = (choices.pick(&[1, 1, 4, 0]), choices.pick(&[0, 0, 0, 30]));
        for agent in 0..self.agents {
            let cost = if are_twins && agent > 0 {
                self.rules.opening_cost[0]
            } else if !are_twins && choices.chance(none_share) {
                FORBIDDEN
            } else {
                recipe.cost.draw(choices).saturating_mul(factor)
            };
            self.rules.opening_cost.push(cost);
        }
    }

    /// Floors up to what each agent has. One that may stay empty, and does, can have any.
    fn draw_floors(&self, choices: &mut Choices, amounts: &[i64], are_twins: bool) -> Vec<i64> {
        let is_closed =
            |agent: usize| amounts[agent] == 0 && self.rules.opening_cost_of(agent).is_some();
        let least =
            (0..self.agents).filter(|&agent| !is_closed(agent)).map(|agent| amounts[agent]).min();
        let mut floor = |amount: i64| {
            (amount * choices.pick(&[100, 100, 80, 50]) / 100 - margin(choices)).max(0)
        };
        if are_twins {
            return vec![floor(least.unwrap_or(0)); self.agents];
        }
        let other = |agent: usize| amounts[(agent + 1) % self.agents];
        (0..self.agents)
            .map(|agent| floor(if is_closed(agent) { other(agent) } else { amounts[agent] }))
            .collect()
    }

    fn draw_sets(&mut self, choices: &mut Choices, recipe: &Recipe) {
        if recipe.rules.contains(&Table::ZoneSpread) {
            self.draw_zones(choices);
        }
        for &rule in &recipe.rules {
            for _ in 0..choices.count(1..=1 + self.jobs / 3) {
                let size = choices.pick(&[2, 2, 3, 3, 4, 6, self.jobs, 1, 0]);
                let mut jobs = self.draw_jobs(choices, size);
                let busiest = |jobs: &[u32]| {
                    self.crowd_counts(&self.planted, rule, jobs).into_values().max().unwrap_or(0)
                };
                match rule {
                    Table::Apart => {
                        let is_planted = choices.chance(90);
                        while is_planted && busiest(&jobs) > 1 {
                            jobs.remove(choices.index(jobs.len()));
                        }
                        self.rules.apart.push(jobs);
                    }
                    Table::AgentSpread | Table::ZoneSpread => {
                        let max = limit(choices, busiest(&jobs));
                        let OwnedRules { agent_spread, zone_spread, .. } = &mut self.rules;
                        if rule == Table::ZoneSpread { zone_spread } else { agent_spread }
                            .push((jobs, max));
                    }
                    Table::Together if self.sums_fit_32_bits() => {
                        let holder = |job: u32| self.planted[job as usize];
                        let wanted =
                            jobs.first().filter(|_| choices.chance(90)).map(|&job| holder(job));
                        jobs.retain(|&job| wanted.is_none_or(|wanted| holder(job) == wanted));
                        self.rules.together.push(jobs);
                    }
                    _ => {}
                }
            }
        }
    }

    /// Some zones may get no agent.
    pub(super) fn draw_zones(&mut self, choices: &mut Choices) {
        let zones = choices.count(1..=self.agents);
        self.rules.zone = (0..self.agents).map(|_| choices.index(zones) as u16).collect();
    }

    /// Up to so many jobs. Now and then one is named twice.
    pub(super) fn draw_jobs(&self, choices: &mut Choices, most: usize) -> Vec<u32> {
        let mut jobs = Vec::new();
        for _ in 0..most {
            let job = choices.index(self.jobs) as u32;
            if !jobs.contains(&job) || choices.chance(3) {
                jobs.push(job);
            }
        }
        jobs
    }

    /// Whether the solver must accept any `together` sets.
    fn sums_fit_32_bits(&self) -> bool {
        let entries = self.cost.iter().chain(&self.demand).chain(&self.unassigned_cost);
        let largest =
            entries.filter(|&&entry| entry != FORBIDDEN).map(|&entry| i64::from(entry).abs());
        (largest.fold(0, i64::max) + i64::from(self.move_cost)) * self.jobs as i64 <= LARGEST
    }
}
