//! What a goal counts, as a factor for each kind of cost.

use bytemuck::{Pod, Zeroable};

use crate::problem::{GoalRule, Objective, Problem, TieGoal};

/// The factors turn stated numbers into costs to minimise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Valuation {
    pub pairs: i32,
    pub unassigned: i32,
    pub move_costs: i32,
    /// What any move adds beside its cost.
    pub moves: i32,
    pub opening: i32,
    pub setups: i32,
    pub penalties: i32,
}

impl Valuation {
    pub fn of(objective: Objective) -> Self {
        let (sign, none) = (objective.sign(), Self::default());
        let load = Self { pairs: sign, unassigned: sign, move_costs: 1, setups: 1, ..none };
        match objective.as_built() {
            Objective::MinCost | Objective::MaxProfit => Self { opening: 1, penalties: 1, ..load },
            Objective::MinMaxLoad | Objective::MaxMinLoad => load,
            Objective::MinMaxUtilisation => none,
            Objective::MinMoves => Self { moves: 1, ..none },
            Objective::MinPenalty => Self { penalties: 1, ..none },
        }
    }

    /// Counts everything `factor` times, and then each move once.
    pub fn then_moves(self, factor: i32) -> Self {
        let factors: [i32; 7] = bytemuck::cast(self);
        Self { moves: 1, ..bytemuck::cast(factors.map(|each| each * factor)) }
    }
}

/// A goal as the search sees it: one of the five objectives, over costs of its own.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Measure {
    pub objective: Objective,
    /// For utilisation, the only resource that counts.
    pub resource: Option<u16>,
    pub valuation: Valuation,
    /// While a later goal is searched, the highest value that this one allows.
    pub allowed: Option<i64>,
}

impl Measure {
    pub fn of(goal: GoalRule) -> Self {
        let objective = match goal.objective {
            Objective::MinMoves | Objective::MinPenalty => Objective::MinCost,
            objective => objective,
        };
        let resource = goal.resource.map(|resource| resource as u16);
        Self { objective, resource, valuation: Valuation::of(goal.objective), allowed: None }
    }

    pub fn of_tie(problem: &Problem, tie: TieGoal) -> Self {
        let valuation = match tie {
            TieGoal::Moves => Valuation::of(Objective::MinMoves),
            TieGoal::Charges => {
                let kinds = problem.uncounted();
                Valuation {
                    pairs: kinds.pairs.into(),
                    unassigned: i32::from(kinds.unassigned) * problem.unassigned_sign(),
                    move_costs: kinds.moves.into(),
                    moves: 0,
                    opening: kinds.opening.into(),
                    setups: kinds.setups.into(),
                    penalties: kinds.penalties.into(),
                }
            }
        };
        Self { valuation, ..Self::default() }
    }
}
