//! The goals that follow the stated ones, so that no stated number is ignored.

use super::{Assessment, Goal, Instance, Number, Objective, Table};

/// A kind of cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Charge {
    /// The stated costs of the pairs.
    Pairs,
    /// Move costs, also those of jobs that are left out.
    Moves,
    /// Opening costs.
    Opening,
    /// Unassigned costs.
    Unassigned,
    /// The costs of set-ups.
    Setups,
    /// What the soft limits charge.
    Penalties,
}

impl Charge {
    /// What it is called.
    pub fn noun(self) -> &'static str {
        ["costs", "move costs", "opening costs", "unassigned costs", "set-up costs", "penalties"]
            [self as usize]
    }
}

/// A goal that is minimised, and settles only the ties that the stated goals leave.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TieBreaker {
    /// The total of the kinds of cost that no stated goal counts.
    Charges(Vec<Charge>),
    /// The number of moves.
    Moves,
}

impl Instance {
    /// In their order, which is the core's.
    pub fn tie_breakers(&self) -> Vec<TieBreaker> {
        let charges = Some(self.uncounted()).filter(|charges| !charges.is_empty());
        let settles_moves = |goal: &Goal| {
            let is_strict = goal.within.as_ref().is_none_or(|share| *share == Number::ZERO);
            goal.objective == Objective::MinMoves && goal.enough.is_none() && is_strict
        };
        let has_moves =
            !self.current_plan.is_empty() && !self.stated_goals().iter().any(settles_moves);
        charges
            .map(TieBreaker::Charges)
            .into_iter()
            .chain(has_moves.then_some(TieBreaker::Moves))
            .collect()
    }

    /// The kinds of cost that the problem has, and that none of its stated goals counts.
    pub fn uncounted(&self) -> Vec<Charge> {
        if self.has_goal(Objective::is_sum) {
            return Vec::new();
        }
        let lacks_loads = !self.has_goal(Objective::is_load);
        let has_any = |table: &Table| table.iter().flatten().any(|cost| cost != Number::ZERO);
        let has_price = self.limits.iter().flat_map(|it| &it.price).any(|it| *it != Number::ZERO);
        let kinds = [
            (Charge::Pairs, lacks_loads && has_any(&self.cost)),
            (
                Charge::Moves,
                lacks_loads && !self.current_plan.is_empty() && !self.move_cost.is_zero(),
            ),
            (Charge::Opening, has_any(&self.opening_cost)),
            (Charge::Unassigned, has_any(&self.unassigned_cost)),
            (Charge::Setups, lacks_loads && self.setups.iter().any(|it| it.cost != Number::ZERO)),
            (Charge::Penalties, has_price && !self.has_goal(|it| it == Objective::MinPenalty)),
        ];
        kinds.into_iter().filter_map(|(kind, is_uncounted)| is_uncounted.then_some(kind)).collect()
    }
}

impl Assessment {
    /// The plan's value under a goal that settles ties.
    pub fn tie_value(&self, instance: &Instance, goal: &TieBreaker) -> Number {
        // Beside a least load, as beside a profit, the penalty for leaving out is negative.
        let signed = |&kind: &Charge| match kind {
            Charge::Unassigned => instance.cost_objective().minimised(&self.charge(instance, kind)),
            _ => self.charge(instance, kind),
        };
        match goal {
            TieBreaker::Charges(kinds) => kinds.iter().map(signed).sum(),
            TieBreaker::Moves => (self.moved.len() as i64).into(),
        }
    }

    /// What one kind of cost comes to, as it is stated.
    pub fn charge(&self, instance: &Instance, kind: Charge) -> Number {
        let spending = self.spending.iter();
        match kind {
            Charge::Pairs => spending.map(|it| it.pairs.clone()).sum(),
            Charge::Moves => self.moved.iter().map(|it| instance.move_cost_of(it.job)).sum(),
            Charge::Opening => {
                self.open_agents().filter_map(|at| instance.opening_cost.get(at)).sum()
            }
            Charge::Unassigned => {
                self.left_out.iter().filter_map(|&job| instance.cost(None, job)).sum()
            }
            Charge::Setups => spending.map(|it| it.setups.clone()).sum(),
            Charge::Penalties => self.penalty.clone(),
        }
    }
}
