//! Each goal's value and bound, for programs and for people.

use serde::Serialize;

use crate::model::{Assessment, Charge, Goal, Instance, Number, TieBreaker, list};
use crate::solve::Solution;

/// How a plan does under one goal.
#[derive(Serialize)]
struct Standing {
    objective: String,
    /// For `min-charges`, what it adds up.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    counts: Vec<&'static str>,
    value: Option<Number>,
    /// It holds among the plans that the earlier goals allow.
    bound: Option<Number>,
}

/// The goals in order: the stated ones, and those that settle their ties.
#[derive(Serialize)]
pub struct Standings {
    goals: Vec<Standing>,
    tie_breakers: Vec<Standing>,
}

impl Standings {
    /// Of a search's best plan.
    pub fn of(instance: &Instance, solution: &Solution) -> Self {
        let bounds = [&solution.bound].into_iter().chain(&solution.later_bounds);
        Self::new(instance, solution.plan.as_ref(), bounds.cloned())
    }

    /// Of a plan about which nothing is proved.
    pub fn unbounded(instance: &Instance, plan: &Assessment) -> Self {
        Self::new(instance, Some(plan), std::iter::empty())
    }

    fn new(
        instance: &Instance,
        plan: Option<&Assessment>,
        mut bounds: impl Iterator<Item = Option<Number>>,
    ) -> Self {
        let mut standing = |objective, counts, value| Standing {
            objective,
            counts,
            value,
            bound: bounds.next().flatten(),
        };
        let stated = |goal: &Goal| {
            standing(
                goal.objective.to_string(),
                Vec::new(),
                plan.map(|it| it.value(instance, goal)),
            )
        };
        let goals = instance.stated_goals().iter().map(stated).collect();
        let default = |goal: &TieBreaker| {
            let value = plan.map(|plan| plan.tie_value(instance, goal));
            match goal {
                TieBreaker::Charges(kinds) => standing(
                    "min-charges".into(),
                    kinds.iter().map(|it| it.noun()).collect(),
                    value,
                ),
                TieBreaker::Moves => standing("min-moves".into(), Vec::new(), value),
            }
        };
        Self { goals, tie_breakers: instance.tie_breakers().iter().map(default).collect() }
    }

    /// A labelled line for each goal after the first.
    pub fn later_figures(
        &self,
        instance: &Instance,
        plan: &Assessment,
    ) -> Vec<(&'static str, String)> {
        let (goals, ties) = (instance.stated_goals(), instance.tie_breakers());
        let stated = goals[1..].iter().map(|goal| ("Then", figure(instance, plan, goal)));
        let default = |goal| {
            ("Tie-break", format!("{} ({})", plan.tie_value(instance, goal), tie_breaker(goal)))
        };
        let with_proof = |((label, text), standing): ((_, String), &Standing)| match &standing.bound
        {
            bound if *bound == standing.value => (label, format!("{text}, proved")),
            Some(bound) => (label, format!("{text}, bound {bound}")),
            None => (label, text),
        };
        let standings = self.goals[1..].iter().chain(&self.tie_breakers);
        stated.chain(ties.iter().map(default)).zip(standings).map(with_proof).collect()
    }
}

/// Such as "least opening costs and penalties".
pub fn tie_breaker(goal: &TieBreaker) -> String {
    match goal {
        TieBreaker::Charges(kinds) => format!("least {}", list(kinds.iter().map(|it| it.noun()))),
        TieBreaker::Moves => "fewest moves".into(),
    }
}

/// A goal's value, with what it measures, what it includes and what it allows.
pub fn figure(instance: &Instance, plan: &Assessment, goal: &Goal) -> String {
    let objective = goal.objective;
    let part = |kind: Charge| {
        let amount = Some(plan.charge(instance, kind)).filter(|it| *it != Number::ZERO)?;
        match kind {
            _ if objective.is_sum() => Some(format!("with {} of {amount}", kind.noun())),
            Charge::Moves | Charge::Setups if objective.is_load() => {
                Some(format!("with {}", kind.noun()))
            }
            _ => None,
        }
    };
    let parts = [Charge::Moves, Charge::Setups, Charge::Opening, Charge::Penalties].map(part);
    let parts = [measure(instance, goal)].into_iter().chain(parts.into_iter().flatten());
    let parts = Vec::from_iter(parts.chain(allowances(goal)));
    format!("{} ({})", plan.value(instance, goal), parts.join(", "))
}

/// Such as "peak utilisation of cpu".
pub fn measure(instance: &Instance, goal: &Goal) -> String {
    format!("{}{}", goal.objective.measure(), of_resource(instance, goal))
}

/// A goal as it is stated, such as "min-max-utilisation of cpu (within 1%)".
pub fn statement(instance: &Instance, goal: &Goal) -> String {
    let name = format!("{}{}", goal.objective, of_resource(instance, goal));
    match Vec::from_iter(allowances(goal)) {
        none if none.is_empty() => name,
        allowances => format!("{name} ({})", allowances.join(", ")),
    }
}

fn of_resource(instance: &Instance, goal: &Goal) -> String {
    goal.resource.map(|at| format!(" of {}", instance.resource_names.label(at))).unwrap_or_default()
}

fn allowances(goal: &Goal) -> impl Iterator<Item = String> {
    let enough = goal.enough.as_ref().map(|value| format!("{value} is enough"));
    let within = goal.within.as_ref().map(|share| format!("within {}%", share.times(100)));
    enough.into_iter().chain(within)
}
