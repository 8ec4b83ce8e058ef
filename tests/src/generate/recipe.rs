//! The features of a generated problem, and the spreads of its numbers.

use gapfit_core::{Objective, Table};

use crate::Choices;

pub(super) const LARGEST: i64 = i32::MAX as i64;

/// How the entries of one table are spread.
#[derive(Clone, Copy)]
pub(super) enum Spread {
    Between(i64, i64),
    /// Multiples of a large unit, give or take one: rounding them changes what fits.
    Coarse,
    EveryMagnitude,
    Extremes,
}

impl Spread {
    pub fn any(choices: &mut Choices) -> Self {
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

    pub fn draw(self, choices: &mut Choices) -> i32 {
        (match self {
            Self::Between(low, high) => choices.number(low..=high),
            Self::Coarse => (choices.number(1..=9) << 24) + choices.number(-1..=1),
            Self::EveryMagnitude => choices.magnitude(31) as i64,
            Self::Extremes => choices.pick(&[0, 1, LARGEST - 1, LARGEST]),
        }) as i32
    }

    pub fn largest(self) -> i64 {
        if let Self::Between(_, high) = self { high } else { LARGEST }
    }
}

/// The features of a problem. They are drawn before its entries, so that a fuzzer can change one
/// without disturbing the others. Shares are in percent.
pub(super) struct Recipe {
    pub cost: Spread,
    pub demands: Vec<Spread>,
    /// Per resource, the room beyond the planted assignment's use.
    pub rooms: Vec<Room>,
    /// Jobs are cheap where they are large, as in the hardest published problems.
    pub correlated: bool,
    pub shared_demands: bool,
    pub identical_agents: bool,
    pub identical_costs: bool,
    /// Whether identical agents have the same capacities and rules too.
    pub equal_capacities: bool,
    /// Whether all pairs cost nothing.
    pub free_pairs: bool,
    pub negative_share: i64,
    pub repeated_job_share: i64,
    pub forbidden_share: i64,
    pub optional_share: i64,
    pub pinned_share: i64,
    pub has_current_plan: bool,
    /// The agents that the planted assignment leaves empty, if it can.
    pub idle_share: i64,
    /// Whether it deals the jobs out evenly, so that floors and sets around it are tight.
    pub plants_evenly: bool,
    pub rules: Vec<Table>,
}

#[derive(Clone, Copy)]
pub(super) enum Room {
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
    pub fn any(choices: &mut Choices, resources: usize, objective: Objective) -> Self {
        let is_sum = matches!(objective, Objective::MinCost | Objective::MaxProfit);
        let may_leave_out = is_sum || objective == Objective::MaxMinLoad;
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
            optional_share: if may_leave_out { choices.pick(&[0, 0, 0, 0, 30, 100]) } else { 0 },
            pinned_share: choices.pick(&[0, 0, 0, 0, 20]),
            has_current_plan: choices.chance(15),
            equal_capacities: true,
            free_pairs: false,
            idle_share: 0,
            plants_evenly: false,
            rules: Vec::new(),
        }
    }

    pub fn has_twin_agents(&self) -> bool {
        self.identical_agents && self.equal_capacities
    }

    pub fn draw_cost(&self, choices: &mut Choices) -> i32 {
        i32::from(!self.free_pairs)
            * self.cost.draw(choices)
            * if choices.chance(self.negative_share) { -1 } else { 1 }
    }
}
