//! The value of each goal in an [`Evaluation`].

use super::{
    Amount, Dimensions, Evaluation, FORBIDDEN, GoalRule, NO_AGENT, Objective, TieGoal, Uncounted,
    utilisation,
};

impl Evaluation<'_> {
    /// The value of a stated goal, whatever is enough for it; `None` if there is no such goal. The
    /// first is the objective.
    pub fn goal(&self, index: usize) -> Option<i64> {
        (index < self.problem.goal_count()).then(|| self.value_of(self.problem.goal(index)))
    }

    /// The value of a goal that settles ties.
    pub fn tie_value(&self, goal: TieGoal) -> i64 {
        match goal {
            TieGoal::Charges => self.total(self.problem.uncounted(), 1),
            TieGoal::Moves => self.moves(),
        }
    }

    /// How many jobs, or copies, are in a place that their job does not have in the current plan.
    /// A job that has none there is new, and never moves.
    pub fn moves(&self) -> i64 {
        self.placements().filter(|it| self.is_move(it.agent, it.span.clone())).count() as i64
    }

    fn value_of(&self, goal: GoalRule) -> i64 {
        let Dimensions { agents, resources, .. } = self.problem.dimensions();
        let sign = i64::from(goal.objective.sign());
        match goal.objective {
            Objective::MinCost | Objective::MaxProfit => self.total(Uncounted::ALL, sign),
            Objective::MinMaxLoad | Objective::MaxMinLoad => {
                let loads = (0..agents).map(|agent| sign * self.load_under(sign, agent));
                sign * loads.max().unwrap_or(0)
            }
            Objective::MinMaxUtilisation => (0..agents * resources)
                .map(|cell| (cell / agents, cell % agents))
                .filter(|&(row, _)| goal.resource.is_none_or(|resource| resource == row))
                .map(|(row, agent)| {
                    utilisation(self.used(row, agent), self.problem.capacity(row, agent))
                })
                .fold(0, i64::max),
            Objective::MinMoves => self.moves(),
            Objective::MinPenalty => self.penalty(),
        }
    }

    /// The sum of some kinds of cost, in which the charges have this sign.
    fn total(&self, kinds: Uncounted, sign: i64) -> i64 {
        let (problem, rules) = (self.problem, self.problem.rules());
        let only_if = |counts: bool, amount: i64| if counts { amount } else { 0 };
        let has_sum = problem.goals().any(|goal| goal.objective.is_sum());
        let unassigned_sign = if has_sum { 1 } else { problem.unassigned_sign() };
        let mut total = 0;
        for placement in self.placements() {
            let stated = problem.stated_cost(placement.agent, placement.job);
            if stated != FORBIDDEN {
                total += match placement.agent {
                    NO_AGENT => only_if(kinds.unassigned, (unassigned_sign * stated).into()),
                    _ => only_if(kinds.pairs, stated.into()),
                };
                total += only_if(kinds.moves, sign * self.move_cost(&placement));
            }
        }
        let mut charges = if kinds.penalties { self.penalty() } else { 0 };
        for agent in 0..problem.dimensions().agents {
            let opening = rules.opening_cost_of(agent).filter(|_| self.is_open(agent));
            charges += only_if(kinds.opening, opening.map_or(0, i64::from));
            charges += only_if(kinds.setups, self.setups_of(agent, Amount::Cost));
        }
        total + sign * charges
    }
}

impl Uncounted {
    const ALL: Self = Self {
        pairs: true,
        moves: true,
        opening: true,
        unassigned: true,
        setups: true,
        penalties: true,
    };
}
