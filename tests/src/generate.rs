//! Problems that mix every objective and feature, from slack to infeasible, with numbers from zero
//! to the limits.

use std::ops::RangeInclusive;

use gapfit_core::{FORBIDDEN, NO_AGENT, Objective};

use crate::{Choices, Instance};

const LARGEST: i64 = i32::MAX as i64;

/// The ranges that a generated problem's dimensions are drawn from.
#[derive(Clone, Debug)]
pub struct Size {
    /// The number of agents.
    pub agents: RangeInclusive<usize>,
    /// The number of jobs.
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
}

/// How the entries of one table are spread.
#[derive(Clone, Copy)]
enum Spread {
    Between(i64, i64),
    /// Multiples of a large unit, give or take one: rounding them changes what fits.
    Coarse,
    EveryMagnitude,
    Extremes,
}

impl Spread {
    fn any(choices: &mut Choices) -> Self {
        match choices.index(14) {
            0..=3 => Self::Between(5, 25),
            4..=6 => Self::Between(1, 100),
            7 => Self::Between(0, choices.number(0..=3)),
            8 => Self::Between(1000, 100_000),
            9 => Self::Between(0, LARGEST),
            // Differences that a float cannot see.
            10 => Self::Between(LARGEST - 20, LARGEST),
            11 => Self::Coarse,
            12 => Self::EveryMagnitude,
            _ => Self::Extremes,
        }
    }

    fn draw(self, choices: &mut Choices) -> i32 {
        (match self {
            Self::Between(low, high) => choices.number(low..=high),
            Self::Coarse => (choices.number(1..=9) << 24) + choices.number(-1..=1),
            Self::EveryMagnitude => choices.magnitude(31) as i64,
            Self::Extremes => choices.pick(&[0, 1, LARGEST - 1, LARGEST]),
        }) as i32
    }

    fn largest(self) -> i64 {
        if let Self::Between(_, high) = self { high } else { LARGEST }
    }
}

/// The features of a problem. They are drawn before its entries, so that a fuzzer can change one
/// without disturbing the others. Shares are in percent.
struct Recipe {
    cost: Spread,
    demands: Vec<Spread>,
    /// Per resource, the room beyond the planted assignment's use.
    rooms: Vec<Room>,
    /// Jobs are cheap where they are large, as in the hardest published problems.
    correlated: bool,
    shared_demands: bool,
    identical_agents: bool,
    identical_costs: bool,
    negative_share: i64,
    repeated_job_share: i64,
    forbidden_share: i64,
    optional_share: i64,
    pinned_share: i64,
    has_current_plan: bool,
}

#[derive(Clone, Copy)]
enum Room {
    /// The planted use, plus up to this percentage.
    Planted(i64),
    /// The planted use, less one on some agents.
    OneShort,
    /// This percentage of an even share of the agent's demands.
    Share(i64),
    /// Some agents have nothing, and the others no limit.
    AllOrNothing,
}

impl Recipe {
    fn any(choices: &mut Choices, resources: usize, objective: Objective) -> Self {
        let is_sum = objective != Objective::MinMaxLoad;
        let room = |choices: &mut Choices| match choices.index(12) {
            0..=2 => Room::Planted(0),
            3..=5 => Room::Planted(choices.number(1..=40)),
            6 => Room::OneShort,
            7..=10 => Room::Share(choices.number(70..=130)),
            _ => Room::AllOrNothing,
        };
        Self {
            cost: Spread::any(choices),
            demands: (0..resources).map(|_| Spread::any(choices)).collect(),
            rooms: (0..resources).map(|_| room(choices)).collect(),
            correlated: resources > 0 && choices.chance(30),
            shared_demands: choices.chance(25),
            identical_agents: choices.chance(20),
            identical_costs: choices.chance(60),
            negative_share: if is_sum { choices.pick(&[0, 0, 0, 50, 100]) } else { 0 },
            repeated_job_share: choices.pick(&[0, 0, 0, 0, 50]),
            forbidden_share: choices.pick(&[0, 0, 0, 15, 60]),
            optional_share: if is_sum { choices.pick(&[0, 0, 0, 0, 30, 100]) } else { 0 },
            pinned_share: choices.pick(&[0, 0, 0, 0, 20]),
            has_current_plan: choices.chance(15),
        }
    }

    fn draw_cost(&self, choices: &mut Choices) -> i32 {
        self.cost.draw(choices) * if choices.chance(self.negative_share) { -1 } else { 1 }
    }
}

impl Instance {
    /// A valid problem of any kind.
    pub fn generate(choices: &mut Choices, size: &Size) -> Self {
        let objectives = [Objective::MinCost, Objective::MaxProfit, Objective::MinMaxLoad];
        let mut instance = Self {
            objective: choices.pick(&objectives),
            agents: choices.count(size.agents.clone()),
            jobs: choices.count(size.jobs.clone()),
            resources: choices.pick(&[1, 1, 1, 1, 2, 2, 3, 0, 1, 5]),
            ..Self::default()
        };
        let recipe = Recipe::any(choices, instance.resources, instance.objective);
        instance.draw_demands(choices, &recipe);
        instance.draw_costs(choices, &recipe);
        instance.repeat_jobs_and_agents(choices, &recipe);
        instance.plant(choices, &recipe);
        instance.draw_capacities(choices, &recipe);
        if recipe.has_current_plan {
            instance.draw_current_plan(choices, &recipe);
        }
        instance
    }

    /// The problem that a test knows by `seed`.
    pub fn from_seed(seed: u64, size: &Size) -> Self {
        Self::generate(&mut Choices::from_seed(seed), size)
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
        for job in 0..self.jobs {
            let allowed =
                Vec::from_iter(self.holders().filter(|&at| self.charge(at, job).is_some()));
            let size = |&holder: &u16| match holder {
                _ if self.resources == 0 || holder == NO_AGENT => 0,
                agent => self.demand(0, agent.into(), job),
            };
            let drawn = (0..2).filter(|_| !allowed.is_empty()).map(|_| choices.pick(&allowed));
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
            if recipe.identical_agents {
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
