//! Ranked goals, and those that settle the ties which they leave.

use super::limits::narrow;
use super::{FORBIDDEN, Objective, Problem};

/// One of a problem's ranked goals. A later goal never worsens an earlier one, but for what that
/// one allows.
///
/// ```
/// use gapfit_core::{Goal, Objective};
///
/// // Even to within 1%, then move the least.
/// const GOALS: [Goal; 2] =
///     [Goal::new(Objective::MinMaxUtilisation).within(10_000), Goal::new(Objective::MinMoves)];
/// ```
// C hands over arrays of these as they are, so any bits are a value, and `with_rules` checks them.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Goal {
    #[doc(hidden)]
    pub objective: u32,
    #[doc(hidden)]
    pub flags: u32,
    #[doc(hidden)]
    pub resource: u32,
    #[doc(hidden)]
    pub within_ppm: u32,
    #[doc(hidden)]
    pub enough: i64,
}

#[doc(hidden)]
#[allow(missing_docs)]
impl Goal {
    pub const ENOUGH: u32 = 1;
    pub const RESOURCE: u32 = 2;
}

impl Goal {
    /// A goal that later ones may not worsen at all.
    pub const fn new(objective: Objective) -> Self {
        Self { objective: objective as u32, flags: 0, resource: 0, within_ppm: 0, enough: 0 }
    }

    /// Counts any value that is this good as equal to it. Utilisation is in millionths.
    #[must_use]
    pub const fn enough(self, enough: i64) -> Self {
        Self { flags: self.flags | Self::ENOUGH, enough, ..self }
    }

    /// Lets later goals worsen it by this many millionths of the best value found.
    #[must_use]
    pub const fn within(self, within_ppm: u32) -> Self {
        Self { within_ppm, ..self }
    }

    /// For utilisation: counts only this resource.
    #[must_use]
    pub const fn of_resource(self, resource: usize) -> Self {
        Self { flags: self.flags | Self::RESOURCE, resource: narrow(resource), ..self }
    }

    /// `None` if its objective is unknown.
    pub(super) fn rule(&self) -> Option<GoalRule> {
        Some(GoalRule {
            objective: *Objective::ALL.get(self.objective as usize)?,
            enough: (self.flags & Self::ENOUGH != 0).then_some(self.enough),
            within_ppm: self.within_ppm,
            resource: (self.flags & Self::RESOURCE != 0).then_some(self.resource as usize),
        })
    }
}

/// A checked goal.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct GoalRule {
    pub objective: Objective,
    pub enough: Option<i64>,
    pub within_ppm: u32,
    pub resource: Option<usize>,
}

/// A goal that follows the stated ones by default. It is minimised, and settles only ties.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum TieGoal {
    /// The total of the costs that are [`Uncounted`].
    Charges,
    /// The number of moves.
    Moves,
}

/// The kinds of cost that a problem has, and that none of its stated goals counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Uncounted {
    /// The stated costs of the pairs.
    pub pairs: bool,
    /// Move costs, also those of jobs that are left out.
    pub moves: bool,
    /// Opening costs.
    pub opening: bool,
    /// Unassigned costs. Beside a least load, as beside a profit, a penalty is stated as negative.
    pub unassigned: bool,
    /// The costs of set-ups.
    pub setups: bool,
    /// What the soft limits charge.
    pub penalties: bool,
}

impl Problem<'_> {
    /// The number of stated goals; 1 if there is only the objective.
    pub fn goal_count(&self) -> usize {
        self.rules().goals().len().max(1)
    }

    pub(crate) fn goal(&self, index: usize) -> GoalRule {
        let stated = self.rules().goals().get(index).and_then(Goal::rule);
        stated.unwrap_or(GoalRule { objective: self.objective, ..GoalRule::default() })
    }

    pub(crate) fn goals(&self) -> impl Iterator<Item = GoalRule> {
        (0..self.goal_count()).map(|index| self.goal(index))
    }

    /// The goals that follow the stated ones, in their order, so that no stated number is ignored.
    /// A solver pursues them if rules are attached, if only empty ones. The published algorithms never do.
    pub fn tie_goals(&self) -> impl Iterator<Item = TieGoal> + use<> {
        let settles_moves = |goal: GoalRule| {
            goal.objective == Objective::MinMoves && goal.enough.is_none() && goal.within_ppm == 0
        };
        let has_moves = self.has_current_plan() && !self.goals().any(settles_moves);
        let has_charges = self.uncounted() != Uncounted::default();
        has_charges
            .then_some(TieGoal::Charges)
            .into_iter()
            .chain(has_moves.then_some(TieGoal::Moves))
    }

    /// What [`TieGoal::Charges`] adds up. A kind whose costs are all zero is left out.
    pub fn uncounted(&self) -> Uncounted {
        let rules = self.rules();
        let lacks = |is: fn(Objective) -> bool| !self.goals().any(|goal| is(goal.objective));
        let lacks_sum = lacks(Objective::is_sum);
        let lacks_loads = lacks_sum && lacks(Objective::has_loads);
        let has_any = |costs: &[i32]| costs.iter().any(|&cost| cost != 0 && cost != FORBIDDEN);
        let has_move_cost = self.move_cost != 0 || has_any(rules.move_cost());
        Uncounted {
            pairs: lacks_loads && has_any(self.pairs.cost),
            moves: lacks_loads && self.has_current_plan() && has_move_cost,
            opening: lacks_sum && has_any(rules.opening_cost),
            unassigned: lacks_sum && has_any(self.unassigned_cost),
            setups: lacks_loads && has_any(rules.setups.cost),
            penalties: lacks_sum
                && lacks(|objective| objective == Objective::MinPenalty)
                && rules.limits().each.iter().any(|limit| limit.price > 0),
        }
    }

    /// The factor that turns an unassigned cost into a part of [`TieGoal::Charges`].
    pub(crate) fn unassigned_sign(&self) -> i32 {
        let first_load = self.goals().find(|goal| goal.objective.has_loads());
        first_load.map_or(1, |goal| goal.objective.sign())
    }
}
