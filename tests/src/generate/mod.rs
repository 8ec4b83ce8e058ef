//! Problems that mix every objective and feature, from slack to infeasible, with numbers from zero
//! to the limits.

mod kinds;
mod recipe;
mod rules;
mod wishes;

use std::ops::RangeInclusive;

use gapfit_core::{FORBIDDEN, NO_AGENT};

use crate::{Choices, Instance};
pub use kinds::Kind;
use recipe::{LARGEST, Recipe, Room};

/// The ranges that a generated problem's dimensions are drawn from.
#[derive(Clone, Debug)]
pub struct Size {
    /// The number of agents.
    pub agents: RangeInclusive<usize>,
    /// The number of jobs, counting each copy.
    pub jobs: RangeInclusive<usize>,
}

impl Size {
    /// Down to no agents and no jobs.
    pub const TINY: Self = Self { agents: 0..=4, jobs: 0..=5 };
    /// The oracle takes a fraction of a millisecond.
    pub const SMALL: Self = Self { agents: 1..=5, jobs: 3..=9 };
    /// The oracle takes milliseconds, and a proof takes branching.
    pub const BRANCHING: Self = Self { agents: 2..=6, jobs: 10..=13 };
    /// Past the oracle, and seldom proved before every method has had its turn.
    pub const MEDIUM: Self = Self { agents: 3..=12, jobs: 25..=70 };
    /// Enough agents for the shortest chains.
    pub const MANY_AGENTS: Self = Self { agents: 33..=48, jobs: 60..=160 };
}

impl Instance {
    /// A valid problem of one kind. A third of those of a special shape have a flaw in it.
    pub fn generate_kind(choices: &mut Choices, size: &Size, kind: Kind) -> Self {
        let has_wishes = kind == Kind::Wishes;
        let kind = if has_wishes { choices.pick(&Kind::UNDER_WISHES) } else { kind };
        let mut instance = Self {
            objective: choices.pick(kind.objectives()),
            agents: choices.count(size.agents.clone()),
            jobs: choices.count(size.jobs.clone()),
            resources: choices.pick(kind.resources()),
            ..Self::default()
        };
        let mut recipe = Recipe::any(choices, instance.resources, instance.objective);
        kind.shape(choices, &mut recipe, instance.objective);
        instance.draw_copies(choices, &mut recipe);
        instance.draw_demands(choices, &recipe);
        instance.draw_costs(choices, &recipe);
        instance.repeat_jobs_and_agents(choices, &recipe);
        instance.plant(choices, &recipe);
        instance.draw_capacities(choices, &recipe);
        if recipe.has_current_plan {
            instance.draw_current_plan(choices, &recipe);
        }
        instance.draw_rules(choices, &recipe);
        if has_wishes {
            instance.draw_wishes(choices, &recipe);
        }
        if kind != Kind::Plain {
            instance.form = *instance
                .forms()
                .last()
                .filter(|_| choices.chance(40))
                .unwrap_or(&choices.pick(&instance.forms()));
        }
        instance
    }

    /// A valid problem of any kind.
    pub fn generate(choices: &mut Choices, size: &Size) -> Self {
        let kind = match choices.index(5) {
            0 => Kind::Plain,
            1 => Kind::Mixed,
            2 => Kind::Wishes,
            _ => choices.pick(&Kind::ALL),
        };
        Self::generate_kind(choices, size, kind)
    }

    /// The [`Kind::Plain`] problem that a test knows by `seed`.
    pub fn from_seed(seed: u64, size: &Size) -> Self {
        Self::generate_kind(&mut Choices::from_seed(seed), size, Kind::Plain)
    }

    /// The planted assignment with some or all jobs put anywhere, allowed or not.
    pub fn any_assignment(&self, choices: &mut Choices) -> Vec<u16> {
        let (moved_share, holders) = (choices.pick(&[0, 15, 100]), Vec::from_iter(self.holders()));
        let holder = |&at| if choices.chance(moved_share) { choices.pick(&holders) } else { at };
        self.planted.iter().map(holder).collect()
    }

    fn draw_demands(&mut self, choices: &mut Choices, recipe: &Recipe) {
        let rows = if recipe.shared_demands { 1 } else { self.agents };
        for spread in &recipe.demands {
            self.demand.extend((0..rows * self.jobs).map(|_| spread.draw(choices)));
        }
    }

    fn draw_costs(&mut self, choices: &mut Choices, recipe: &Recipe) {
        for pair in 0..self.agents * self.jobs {
            let cost = if choices.chance(recipe.forbidden_share) {
                FORBIDDEN
            } else if recipe.correlated {
                let demand = self.demand(0, pair / self.jobs, pair % self.jobs);
                let base =
                    if self.sign() < 0 { demand } else { recipe.demands[0].largest() - demand };
                (base + choices.number(0..=20)).min(LARGEST) as i32
            } else {
                recipe.draw_cost(choices)
            };
            self.cost.push(cost);
        }
        for _ in (0..self.jobs).filter(|_| recipe.optional_share > 0) {
            let is_optional = choices.chance(recipe.optional_share);
            self.unassigned_cost.push(if is_optional {
                recipe.draw_cost(choices)
            } else {
                FORBIDDEN
            });
        }
    }

    /// Makes the symmetries that an exact search may exploit, and near misses of them.
    fn repeat_jobs_and_agents(&mut self, choices: &mut Choices, recipe: &Recipe) {
        let (agents, jobs) = (self.agents, self.jobs);
        for job in (1..jobs).filter(|_| choices.chance(recipe.repeated_job_share)) {
            for row in self.cost.chunks_mut(jobs).chain(self.demand.chunks_mut(jobs)) {
                row[job] = row[job - 1];
            }
        }
        if recipe.identical_agents && agents * jobs > 0 {
            let costs = recipe.identical_costs.then_some(&mut self.cost);
            let demands = (!recipe.shared_demands).then_some(&mut self.demand);
            for table in costs.into_iter().chain(demands) {
                for block in table.chunks_mut(agents * jobs) {
                    (1..agents).for_each(|agent| block.copy_within(..jobs, agent * jobs));
                }
            }
        }
    }

    /// Gives each job an allowed holder, the smaller of two, so that capacities come out tight.
    fn plant(&mut self, choices: &mut Choices, recipe: &Recipe) {
        let idle =
            Vec::from_iter((0..self.agents as u16).filter(|_| choices.chance(recipe.idle_share)));
        for (position, job) in Vec::from_iter(self.positions()).into_iter().enumerate() {
            let taken = self.pairs(&self.planted[..position]).filter(|pair| pair.0 == job);
            let taken = Vec::from_iter(taken.map(|pair| pair.1));
            let is_allowed = |at: &u16| self.charge(*at, job).is_some() && !taken.contains(at);
            let mut allowed = Vec::from_iter(self.holders().filter(is_allowed));
            if allowed.iter().any(|holder| !idle.contains(holder)) {
                allowed.retain(|holder| !idle.contains(holder));
            }
            let size = |&holder: &u16| match holder {
                _ if recipe.plants_evenly => {
                    self.jobs_of(&self.planted, holder.into()).count() as i64
                }
                _ if self.resources == 0 || holder == NO_AGENT => 0,
                agent => self.demand(0, agent.into(), job),
            };
            let drawn = (0..if recipe.plants_evenly { 6 } else { 2 })
                .filter(|_| !allowed.is_empty())
                .map(|_| choices.pick(&allowed));
            let holder = drawn.min_by_key(size).unwrap_or(NO_AGENT);
            self.planted.push(holder);
        }
        if recipe.pinned_share > 0 {
            let pin = |&at| if choices.chance(recipe.pinned_share) { at } else { NO_AGENT };
            self.pins = self.planted.iter().map(pin).collect();
        }
    }

    fn draw_capacities(&mut self, choices: &mut Choices, recipe: &Recipe) {
        for (resource, &room) in recipe.rooms.iter().enumerate() {
            let capacity_of = |agent| {
                let planted = self.used(&self.planted, resource, agent);
                match room {
                    Room::Planted(percent) => planted + planted * choices.number(0..=percent) / 100,
                    Room::OneShort => (planted - choices.number(0..=1)).max(0),
                    Room::Share(percent) => {
                        let demands = (0..self.jobs).map(|job| self.demand(resource, agent, job));
                        demands.sum::<i64>() * percent / (100 * self.agents as i64)
                    }
                    Room::AllOrNothing => choices.pick(&[i64::MAX, i64::MAX - 1, 1 << 53, 0]),
                }
            };
            let mut capacities = Vec::from_iter((0..self.agents).map(capacity_of));
            if recipe.has_twin_agents() {
                let largest = capacities.iter().copied().fold(0, i64::max);
                capacities.fill(largest);
            }
            self.capacity.extend(capacities);
        }
    }

    fn draw_current_plan(&mut self, choices: &mut Choices, recipe: &Recipe) {
        let listed =
            self.cost.iter().chain(&self.unassigned_cost).filter(|&&cost| cost != FORBIDDEN);
        let dearest = listed.map(|&cost| self.sign() * i64::from(cost)).fold(0, i64::max);
        self.move_cost = recipe.cost.draw(choices).min((LARGEST - dearest) as i32);
        self.current_plan = self.any_assignment(choices);
    }
}
