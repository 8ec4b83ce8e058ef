//! Goes from one goal's search to the next, in the same workspace.

use super::{GoalOutcome, Phase, Solver, SolverBase};
use crate::drivers::{Algorithm, Driver, Ranks, Review};
use crate::problem::Feature;

impl<A: Algorithm> Solver<'_, A> {
    /// Sets up another goal's search if one is due, or ends them all. Returns whether it did.
    pub(super) fn switch_goals(&mut self) -> bool {
        let is_on_target = self.base.target_reached().is_some();
        let SolverBase { ranking: Some(ranking), search, phase, .. } = &mut self.base else {
            return false;
        };
        match ranking.review(search, matches!(phase, Phase::Ended), is_on_target) {
            Review::GoOn => return false,
            Review::Finished => *phase = Phase::Ranked,
            Review::Switch => self.set_up_next_goal(),
        }
        true
    }

    /// Kept apart, as a new driver takes much of the stack.
    #[inline(never)]
    fn set_up_next_goal(&mut self) {
        let SolverBase { ranking: Some(ranking), search, phase, .. } = &mut self.base else {
            return;
        };
        let algorithm = self.driver.algorithm();
        self.driver = Default::default();
        ranking.forget(search);
        // SAFETY: only the search and the driver held memory of the last arena.
        #[allow(unsafe_code)]
        let arena = &mut unsafe { ranking.memory().renew() };
        let is_ready = ranking.set_up(search, arena)
            && self.driver.set_up(&algorithm, &search.model, arena).is_ok();
        *phase = if is_ready { Phase::Unscreened } else { Phase::Ended };
    }
}

#[allow(missing_docs)]
impl<'a> SolverBase<'a> {
    #[inline(always)]
    pub(super) fn ranking(&self) -> Option<&dyn Ranks<'a>> {
        Feature::Goals.or_default(self.ranking.as_deref())
    }

    pub fn goal(&self, index: usize) -> Option<GoalOutcome> {
        let problem = self.ranking().map_or(self.search.model.problem(), |it| it.problem());
        let objective = (index < problem.goal_count()).then(|| problem.goal(index).objective)?;
        let (value, bound) = self.standing(index);
        let signed = |value: i64| value * i64::from(objective.sign());
        // A goal whose search has not seen the plan yet has no value of its own.
        let judged = || problem.evaluate(self.assignment()?).ok()?.goal(index);
        let bound = bound.filter(|_| self.infeasibility().is_none());
        Some(GoalOutcome {
            objective,
            value: value.map(signed).or_else(judged),
            bound: bound.map(signed),
        })
    }

    /// A goal's value and bound, as values to minimise.
    pub(super) fn standing(&self, goal: usize) -> (Option<i64>, Option<i64>) {
        let record = &self.search.record;
        self.ranking().map_or((record.value(), record.bound()), |ranking| ranking.standing(goal))
    }

    pub(super) fn observe_goals(&mut self) {
        if let Some(ranking) = Feature::Goals.or_default(self.ranking.as_mut()) {
            ranking.observe(&mut self.search);
        }
    }
}
