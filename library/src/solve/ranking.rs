//! Which of two plans is better, by the goals and on the original numbers.

use std::cmp::Ordering;

use crate::model::{Assessment, Goal, Instance, Number};

/// A plan's value under a goal, to be minimised.
pub fn minimised(instance: &Instance, plan: &Assessment, goal: &Goal) -> Number {
    goal.objective.minimised(&plan.value(instance, goal))
}

/// Less if `one` is better. Values tie if the better one allows the other.
pub fn compare(instance: &Instance, one: &Assessment, other: &Assessment) -> Ordering {
    let by_goal = |goal: &Goal| {
        let [one, other] = [one, other].map(|plan| minimised(instance, plan, goal));
        let is_tie = *(&one).max(&other) <= goal.allowance((&one).min(&other));
        if is_tie { Ordering::Equal } else { one.cmp(&other) }
    };
    let by_tie = |goal| one.tie_value(instance, &goal).cmp(&other.tie_value(instance, &goal));
    (instance.stated_goals().iter().map(by_goal).find(|order| order.is_ne()))
        .or_else(|| instance.tie_breakers().into_iter().map(by_tie).find(|order| order.is_ne()))
        .unwrap_or(Ordering::Equal)
}

/// Whether a bound, or what is enough, leaves nothing to gain in a goal.
pub fn is_settled(
    instance: &Instance,
    plan: &Assessment,
    goal: &Goal,
    bound: Option<&Number>,
) -> bool {
    let value = minimised(instance, plan, goal);
    bound.into_iter().chain(&goal.enough).any(|end| value <= goal.objective.minimised(end))
}
