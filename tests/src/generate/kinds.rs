//! The shapes of problem that have methods of their own, and so need problems of their own.

use gapfit_core::Objective::{self, MaxMinLoad, MaxProfit, MinCost, MinMaxLoad, MinMaxUtilisation};
use gapfit_core::Table;

use super::recipe::{Recipe, Room, Spread};
use crate::{Choices, OwnedRules};

/// A family of problems. All but the first come in any form of pairs that can state them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A dense table without rules.
    Plain,
    /// Only what every algorithm takes: any form of pairs, `max_jobs` and `together`.
    Common,
    /// Any objective, with any mix of rules.
    Mixed,
    /// Unit demands or none, with counts of jobs and copies: a flow.
    Matching,
    /// Identical agents with opening costs, and sometimes rivals: bin packing.
    Bins,
    /// Costs per pair, with opening costs or a limit on open agents: facility location.
    Facilities,
    /// A peak objective on agents that differ at most in their capacities.
    Balancing,
    /// Copies or sets of jobs, spread over agents and zones, and sometimes a limit on moves.
    Replicas,
    /// Any other kind, with limits, set-ups, goals, move costs per job, or plans beside copies.
    Wishes,
}

impl Kind {
    /// Every kind.
    pub const ALL: [Self; 9] = [
        Self::Plain,
        Self::Common,
        Self::Mixed,
        Self::Matching,
        Self::Bins,
        Self::Facilities,
        Self::Balancing,
        Self::Replicas,
        Self::Wishes,
    ];

    pub(super) const UNDER_WISHES: [Self; 10] = [
        Self::Plain,
        Self::Common,
        Self::Mixed,
        Self::Mixed,
        Self::Matching,
        Self::Bins,
        Self::Facilities,
        Self::Balancing,
        Self::Replicas,
        Self::Replicas,
    ];

    pub(super) fn objectives(self) -> &'static [Objective] {
        match self {
            Self::Plain | Self::Common => &[MinCost, MaxProfit, MinMaxLoad],
            Self::Mixed | Self::Replicas | Self::Wishes => {
                &[MinCost, MinCost, MaxProfit, MinMaxLoad, MaxMinLoad, MinMaxUtilisation]
            }
            Self::Matching => &[MinCost, MaxProfit],
            Self::Bins | Self::Facilities => &[MinCost, MinCost, MinCost, MaxProfit],
            Self::Balancing => &[MinMaxLoad, MinMaxLoad, MaxMinLoad, MinMaxUtilisation],
        }
    }

    pub(super) fn resources(self) -> &'static [usize] {
        match self {
            Self::Matching | Self::Facilities => &[0, 1, 1],
            Self::Bins => &[1, 1, 1, 2, 3],
            Self::Balancing => &[0, 0, 1, 1, 2],
            _ => &[1, 1, 1, 1, 2, 2, 3, 0, 1, 5],
        }
    }

    /// Turns a recipe for any problem without rules into one of this kind.
    pub(super) fn shape(self, choices: &mut Choices, recipe: &mut Recipe, objective: Objective) {
        use Table::{AgentSpread, Apart, Copies, MaxJobs, MaxMoves, MaxOpen, MinJobs};
        use Table::{Goals, Limits, MoveCost, OpeningCost, Setups, Together, ZoneSpread};
        let mut every_rule = OwnedRules::default().stated().map(|(rule, _)| rule).to_vec();
        every_rule.retain(|rule| ![Limits, Setups, Goals, MoveCost].contains(rule));
        let chances = match self {
            Self::Plain | Self::Wishes => return,
            Self::Common => vec![(MaxJobs, 35), (Together, 35)],
            Self::Mixed => {
                let percent = choices.pick(&[10, 25, 50]);
                every_rule.iter().map(|&rule| (rule, percent)).collect()
            }
            Self::Matching => vec![(MaxJobs, 70), (MinJobs, 40), (Copies, 40)],
            Self::Bins => vec![(OpeningCost, 90), (Apart, 25), (MaxOpen, 15)],
            Self::Facilities => vec![(OpeningCost, 85), (MaxOpen, 35)],
            Self::Balancing => vec![],
            Self::Replicas => {
                vec![(Copies, 50), (Apart, 30), (AgentSpread, 30), (ZoneSpread, 70), (MaxMoves, 30)]
            }
        };
        recipe
            .rules
            .extend(chances.iter().filter(|each| choices.chance(each.1)).map(|each| each.0));
        if !matches!(self, Self::Common | Self::Mixed | Self::Replicas) {
            self.make_special(choices, recipe, objective);
            match choices.index(9) {
                0 => recipe.rules.push(choices.pick(&every_rule)),
                1 => recipe.forbidden_share = 10,
                2 if choices.chance(50) => recipe.pinned_share = 20,
                2 => recipe.has_current_plan = true,
                _ => {}
            }
        } else if choices.chance(25) {
            (recipe.identical_agents, recipe.identical_costs) = (true, true);
            (recipe.shared_demands, recipe.forbidden_share) = (choices.chance(85), 0);
        }
        // Rules decide the optimum more often where the capacities do not.
        if choices.chance(50) {
            recipe.rooms.fill(Room::Share(choices.number(130..=300)));
            (recipe.forbidden_share, recipe.plants_evenly) = (recipe.forbidden_share.min(15), true);
        }
        recipe.has_current_plan |= recipe.rules.contains(&MaxMoves);
        if recipe.rules.contains(&OpeningCost) || recipe.rules.contains(&MaxOpen) {
            recipe.idle_share = choices.pick(&[0, 30, 60]);
        }
    }

    fn make_special(self, choices: &mut Choices, recipe: &mut Recipe, objective: Objective) {
        (recipe.pinned_share, recipe.has_current_plan, recipe.correlated) = (0, false, false);
        recipe.shared_demands = self != Self::Facilities || choices.chance(70);
        match self {
            Self::Matching => recipe.demands.fill(Spread::Between(1, 1)),
            Self::Bins | Self::Balancing => {
                (recipe.identical_agents, recipe.identical_costs) = (true, true);
                recipe.equal_capacities = choices.chance(70);
                (recipe.forbidden_share, recipe.optional_share) = (0, 0);
                recipe.free_pairs = self == Self::Bins && choices.chance(75);
                if objective == MinMaxUtilisation {
                    recipe.rooms.fill(Room::Share(choices.number(110..=300)));
                }
            }
            _ => {}
        }
    }
}
