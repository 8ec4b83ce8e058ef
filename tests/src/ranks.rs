//! Holds what a [`Report`] says of ranked goals against the instance. A false claim panics.

use gapfit_core::Status;

use crate::{Front, Instance, Report};

impl Instance {
    /// Whether the solver has more to do than to prove one objective.
    pub fn is_ranked(&self) -> bool {
        let has_rules = || self.dimensions().rules().is_some();
        !self.rules.goals.is_empty() || (!self.tie_goals().is_empty() && has_rules())
    }

    /// Whether an objective is as good as `other`, but for what the first goal allows.
    pub fn is_as_good(&self, objective: i64, other: i64) -> bool {
        self.sign() * objective <= self.goals()[0].allowance(self.sign() * other)
    }

    /// Whether two assignments differ at most in the order of each job's copies.
    pub fn is_same_plan(&self, one: &[u16], other: &[u16]) -> bool {
        let sorted = |plan| {
            let mut pairs = Vec::from_iter(self.pairs(plan));
            pairs.sort_unstable();
            pairs
        };
        sorted(one) == sorted(other)
    }
}

impl Report {
    /// Per stated goal, its bound, signed so that lower is better.
    fn bounds(&self, instance: &Instance) -> Vec<Option<i64>> {
        let goals = instance.goals().into_iter().zip(&self.goals);
        goals.map(|(goal, found)| Some(goal.sign() * found.bound?)).collect()
    }

    /// Checks each goal's value, and the status against the bounds.
    pub(crate) fn audit_goals(&self, instance: &Instance) {
        let (goals, outcome) = (instance.goals(), &self.outcome);
        assert!(self.goals.iter().map(|it| it.objective).eq(goals.iter().map(|it| it.objective)));
        assert_eq!((self.goals[0].value, self.goals[0].bound), (outcome.objective, outcome.bound));
        let Some(rank) = self.assignment.as_ref().map(|plan| instance.rank(plan)) else {
            return assert!(self.goals.iter().all(|goal| goal.value.is_none()));
        };
        let (mut may_be_settled, mut must_be_settled) = (true, true);
        for (index, (goal, bound)) in goals.iter().zip(self.bounds(instance)).enumerate() {
            let value = rank[index];
            assert_eq!(self.goals[index].value, Some(goal.sign() * value), "goal {index}");
            assert!(bound <= Some(value), "the bound of goal {index} passes its value");
            let enough = goal.enough.map(|enough| goal.sign() * enough);
            may_be_settled &= Some(value) <= bound.map(|bound| goal.allowance(bound)).max(enough);
            must_be_settled &= bound == Some(value);
        }
        let is_optimal = outcome.status == Status::Optimal;
        assert!(if is_optimal { may_be_settled } else { !must_be_settled }, "{:?}", self.goals);
    }

    /// Checks each stated goal's bound, and any proof, against all plans. Returns whether the answer
    /// is a best one by every goal, those that settle ties included.
    pub fn audit_against_front(&self, instance: &Instance, front: &Front) -> bool {
        let Some(rank) = self.assignment.as_ref().map(|plan| instance.rank(plan)) else {
            return false;
        };
        let (goals, bounds) = (instance.goals(), self.bounds(instance));
        // Whatever the best values found, plans that match the answer or are enough stay allowed.
        let mut allowed = Vec::new();
        for (index, goal) in goals.iter().enumerate() {
            let best = front.best_within(&allowed);
            assert!(bounds[index] <= best, "goal {index}: {:?}, but {best:?}", self.goals);
            allowed.push(goal.enough.map_or(rank[index], |it| rank[index].max(goal.sign() * it)));
        }
        allowed.clear();
        for (index, &value) in rank.iter().enumerate() {
            let best = front.best_within(&allowed).expect("the answer is among them");
            allowed.push(goals.get(index).map_or(best, |goal| goal.allowance(best)));
            if value > allowed[index] {
                let is_proved = index < goals.len() && self.outcome.status == Status::Optimal;
                assert!(!is_proved, "goal {index} is {value}, and could be {best}");
                return false;
            }
        }
        true
    }
}
