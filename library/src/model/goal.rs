//! Ranked goals.

use std::borrow::Cow;

use anyhow::{Context, Result, bail, ensure};

use super::{Instance, Number, Objective, Pairs, check_not_negative};

/// One of several things to optimise. A later goal never worsens an earlier one, but for what
/// that one allows.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Goal {
    /// What is measured.
    pub objective: Objective,
    /// Any value this good counts as equal to it.
    pub enough: Option<Number>,
    /// Later goals may worsen it by this fraction of the best value found.
    pub within: Option<Number>,
    /// For utilisation: only this one counts.
    pub resource: Option<usize>,
}

impl From<Objective> for Goal {
    fn from(objective: Objective) -> Self {
        Self { objective, ..Self::default() }
    }
}

impl Goal {
    /// Sets `enough` from a number or, for utilisation, a percentage.
    pub fn set_enough(&mut self, text: &str) -> Result<()> {
        let is_share = self.objective == Objective::MinMaxUtilisation;
        self.enough =
            Some(if is_share { Number::parse_share(text)? } else { text.trim().parse()? });
        Ok(())
    }

    /// Whether only its best value will do.
    pub fn is_strict(&self) -> bool {
        self.enough.is_none() && self.within.is_none()
    }

    /// The worst value that counts as equal to the `best` one. Both are turned to be minimised.
    pub fn allowance(&self, best: &Number) -> Number {
        let slack = self.within.as_ref().map(|within| within * &best.clone().max(-best));
        let enough = self.enough.as_ref().map(|enough| self.objective.minimised(enough));
        enough.into_iter().fold(best + &slack.unwrap_or_default(), Number::max)
    }

    /// The resources whose utilisation it measures.
    pub fn resources(&self, instance: &Instance) -> std::ops::Range<usize> {
        self.resource.map_or(0..instance.resources.len(), |only| only..only + 1)
    }

    fn check(&self, instance: &Instance) -> Result<()> {
        let objective = self.objective;
        check_not_negative("fraction `within`", self.within.clone())?;
        if !objective.counts_costs() {
            check_not_negative("value of `enough`", self.enough.clone())?;
        }
        if let Some(resource) = self.resource {
            let is_share = objective == Objective::MinMaxUtilisation;
            ensure!(is_share, "only min-max-utilisation takes a `resource`");
            ensure!(resource < instance.resources.len(), "there is no resource {resource}");
        }
        if objective == Objective::MinMaxUtilisation {
            let resources = &instance.resources[self.resources(instance)];
            let mut capacities = resources.iter().flat_map(|it| &it.capacity).flatten();
            ensure!(
                capacities.any(|capacity| *capacity != Number::ZERO),
                "{objective} measures the use of capacities, but no agent has one: add them, or \
                 balance the costs with min-max-load"
            );
        }
        if let Some(index) = objective.is_load().then(|| instance.cost.first_negative()).flatten() {
            let agent = match &instance.pairs {
                Pairs::Dense => Some(index / instance.jobs.len()),
                Pairs::PerJob => None,
                Pairs::Listed(list) => Some(list.agents()[index].into()),
            };
            let on = agent.map(|at| format!(" on {}", instance.agents.label(at)));
            let (job, on) = (instance.jobs.label(instance.job_at(index)), on.unwrap_or_default());
            bail!("the load of {job}{on} is negative, which {objective} does not allow");
        }
        Ok(())
    }
}

impl Instance {
    /// States the goals, and makes the first the `objective`.
    pub fn set_goals(&mut self, goals: Vec<Goal>) {
        self.objective = goals.first().map_or(self.objective, |first| first.objective);
        self.goals = goals;
    }

    /// Puts one objective in place of all goals.
    pub fn set_objective(&mut self, objective: Objective) {
        (self.objective, self.goals) = (objective, Vec::new());
    }

    /// The goals in order, or the objective as the only one.
    pub fn stated_goals(&self) -> Cow<'_, [Goal]> {
        match self.goals.is_empty() {
            true => vec![self.objective.into()].into(),
            false => self.goals.as_slice().into(),
        }
    }

    /// Whether some stated goal's objective is as `wanted`.
    pub fn has_goal(&self, wanted: impl Fn(Objective) -> bool) -> bool {
        wanted(self.objective) || self.goals.iter().any(|goal| wanted(goal.objective))
    }

    /// The first goal that reads the table of costs, which says whether they are costs, profits
    /// or loads. Without one, they are costs.
    pub fn cost_objective(&self) -> Objective {
        let stated =
            std::iter::once(self.objective).chain(self.goals.iter().map(|it| it.objective));
        stated.into_iter().find(|it| it.counts_costs()).unwrap_or_default()
    }

    pub(super) fn check_goals(&self) -> Result<()> {
        let goals = self.stated_goals();
        let (stated, most) = (goals.len(), gapfit_core::MAX_GOALS);
        ensure!(stated <= most, "the problem has {stated} goals, and the limit is {most}");
        let Goal { objective, enough, .. } = &goals[0];
        ensure!(*objective == self.objective, "the objective is not the first of the goals");
        let optional = || (0..self.jobs.len()).find(|&job| self.unassigned_cost.has(job));
        let is_lowered = objective.is_peak() && !objective.is_maximised() && enough.is_none();
        if let Some(job) = is_lowered.then(optional).flatten() {
            bail!(
                "{} has an unassigned cost, but {objective} allows no optional jobs: it would \
                 leave them all out",
                self.jobs.label(job)
            );
        }
        if self.goals.is_empty() {
            let soft = self.limits.iter().position(|limit| limit.price.is_some());
            if let Some(index) = soft.filter(|_| objective.is_peak()) {
                bail!(
                    "{} has a price, which {objective} does not count. Say which comes first \
                     with `goals`, such as [\"min-penalty\", \"{objective}\"], or with \
                     --objective min-penalty --then {objective}",
                    self.limits[index].label(index)
                );
            }
            return goals[0].check(self);
        }
        let label = |index: usize| format!("goal {} ({})", index + 1, goals[index].objective);
        (0..goals.len()).try_for_each(|at| goals[at].check(self).with_context(|| label(at)))
    }
}
