//! Random problems of the families in the literature. A seed gives the same problem everywhere.

use anyhow::{Result, ensure};
use clap::ValueEnum;
use gapfit::model::{Instance, Objective, Resource, check_dimensions};
use gapfit_core::FORBIDDEN;
use rand_core::{RngCore, SeedableRng};
use rand_xoshiro::Xoshiro128PlusPlus;

/// A recipe for costs, demands and capacities.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Family {
    /// As OR-Library's gap1 to gap12: costs 15 to 25, demands 5 to 25
    Osman,
    /// Type A: costs 10 to 50, demands 5 to 25, loose capacities
    A,
    /// Type B: type A with 70% of its capacities
    B,
    /// Type C: type A with tight capacities
    C,
    /// Type D: demands 1 to 100, and costs that fall as they rise
    D,
    /// Type E: exponential demands, and costs near 1000 / demand
    E,
    /// Bektur's: a job's load is the sum of its demands, which are in hundredths
    PeakLoad,
}

/// What to generate.
#[derive(Clone, Copy, Debug)]
pub struct Recipe {
    /// The kind of problem.
    pub family: Family,
    /// At least 1.
    pub agents: usize,
    /// The number of jobs.
    pub jobs: usize,
    /// At least 1. Each further one takes 75% to 125% of the first's demands.
    pub resources: usize,
    /// The least and the most of the first resource's demands, for the peak load.
    pub demands: (u16, u16),
    /// Capacity over an even share of the demands. Types A and B have a rule of their own.
    pub capacity_factor: f64,
    /// The chance that an agent may take a job. One agent always may.
    pub qualified: f64,
    /// Another seed gives another problem.
    pub seed: u64,
}

struct Dice(Xoshiro128PlusPlus);

impl Dice {
    /// A number in `[0, 1)`.
    fn unit(&mut self) -> f64 {
        f64::from(self.0.next_u32()) / (1_u64 << 32) as f64
    }

    /// A whole number from `least` to `most`.
    fn roll(&mut self, least: i32, most: i32) -> i32 {
        least + (self.unit() * f64::from(most - least + 1)) as i32
    }
}

impl Recipe {
    /// Draws the problem.
    pub fn generate(&self) -> Result<Instance> {
        let Self { agents, jobs, resources, .. } = *self;
        ensure!(agents > 0 && resources > 0, "a problem needs an agent and a resource");
        check_dimensions(agents, jobs, resources)?;
        let dice = &mut Dice(Xoshiro128PlusPlus::seed_from_u64(self.seed));
        let (mut cost, first): (Vec<_>, Vec<_>) =
            (0..agents * jobs).map(|_| self.pair(dice)).unzip();
        let mut demands = vec![first];
        for _ in 1..resources {
            let vary = |&demand| (f64::from(demand) * (0.75 + dice.unit() / 2.0)).round() as i32;
            demands.push(demands[0].iter().map(vary).collect());
        }
        let mut objective = Objective::MinCost;
        if self.family == Family::PeakLoad {
            objective = Objective::MinMaxLoad;
            for (pair, load) in cost.iter_mut().enumerate() {
                let sum: i64 = demands.iter().map(|table| i64::from(table[pair])).sum();
                ensure!(sum <= i32::MAX.into(), "a job's demands sum to {sum}, which is too much");
                *load = sum as i32;
            }
        }
        let resource = |demand: Vec<i32>| {
            let capacity = self.capacities(&cost, &demand).map(|amount| Some(amount.into()));
            let capacity = capacity.collect();
            Resource::per_pair(demand.into(), capacity)
        };
        let resources = demands.into_iter().map(resource).collect();
        self.disqualify(&mut cost, dice);
        Ok(Instance::unnamed(objective, agents, jobs, cost.into(), resources))
    }

    /// A pair's cost, and its demand on the first resource.
    fn pair(&self, dice: &mut Dice) -> (i32, i32) {
        match self.family {
            Family::Osman => (dice.roll(15, 25), dice.roll(5, 25)),
            Family::A | Family::B | Family::C => (dice.roll(10, 50), dice.roll(5, 25)),
            Family::D => {
                let demand = dice.roll(1, 100);
                (111 - demand + dice.roll(-10, 10), demand)
            }
            Family::E => {
                let demand = (1.0 - 10.0 * libm::log(1.0 - dice.unit())).floor();
                ((1000.0 / demand - 10.0 * dice.unit()).max(1.0) as i32, demand as i32)
            }
            Family::PeakLoad => (0, 100 * dice.roll(self.demands.0.into(), self.demands.1.into())),
        }
    }

    fn capacities(&self, cost: &[i32], demand: &[i32]) -> impl Iterator<Item = i64> {
        let Self { agents, jobs, .. } = *self;
        let type_a = || {
            let mut used = vec![0.0; agents];
            for job in 0..jobs {
                let cheapest =
                    (0..agents).min_by_key(|agent| cost[agent * jobs + job]).unwrap_or(0);
                used[cheapest] += f64::from(demand[cheapest * jobs + job]);
            }
            0.6 * 15.0 * jobs as f64 / agents as f64 + 0.4 * used.into_iter().fold(0.0, f64::max)
        };
        let common = match self.family {
            Family::A => Some(type_a()),
            Family::B => Some(0.7 * type_a()),
            _ => None,
        };
        (0..agents).map(move |agent| {
            let total: f64 = demand[agent * jobs..][..jobs].iter().copied().map(f64::from).sum();
            common.unwrap_or(self.capacity_factor * total / agents as f64) as i64
        })
    }

    fn disqualify(&self, cost: &mut [i32], dice: &mut Dice) {
        for job in 0..self.jobs {
            let sure = dice.roll(0, self.agents as i32 - 1) as usize;
            for agent in (0..self.agents).filter(|&agent| agent != sure) {
                if dice.unit() >= self.qualified {
                    cost[agent * self.jobs + job] = FORBIDDEN;
                }
            }
        }
    }
}
