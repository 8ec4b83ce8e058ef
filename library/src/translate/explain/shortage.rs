//! Jobs that fit only some agents, and need more than those have.

use super::{Facts, Reason};
use crate::model::{Finding, Number, Pairs, count};

/// Some agents, and the others.
struct Split<'a> {
    inside: &'a [usize],
    outside: Vec<usize>,
}

impl Facts<'_> {
    fn split<'a>(&self, inside: &'a [usize]) -> Split<'a> {
        let is_outside = |agent: &usize| inside.binary_search(agent).is_err();
        Split { inside, outside: (0..self.instance.agents.len()).filter(is_outside).collect() }
    }

    /// Whether a group must be placed, and fits no agent outside.
    fn is_confined(&self, group: &[usize], split: &Split) -> bool {
        let is_pinned = group.iter().any(|&job| self.instance.pinned.first(job).is_some());
        let escapes = if is_pinned || matches!(self.instance.pairs, Pairs::Listed(_)) {
            self.fitting(group).any(|agent| split.inside.binary_search(&agent).is_err())
        } else {
            split.outside.iter().any(|&agent| self.fits(Some(agent), group))
        };
        !escapes && !self.fits(None, group)
    }

    /// The least that a group's copies need, each on another agent.
    fn least_demand(&self, resource: Option<usize>, group: &[usize]) -> Number {
        let copies = self.instance.copies_of(group[0]);
        if resource.is_none_or(|resource| self.instance.resources[resource].is_per_job) {
            return self.demand(resource, 0, group).times(copies as i64);
        }
        let mut demands: Vec<_> =
            self.fitting(group).map(|agent| self.demand(resource, agent, group)).collect();
        demands.sort_unstable();
        demands.into_iter().take(copies).sum()
    }

    /// A shortage on `agents` of a resource, or else of room under their limits on jobs.
    pub fn shortage(&self, resource: Option<usize>, agents: &[usize]) -> Option<Finding<Reason>> {
        let (instance, split) = (self.instance, self.split(agents));
        let (mut demand, mut jobs) = (Number::ZERO, Vec::new());
        for group in self.groups.iter().filter(|group| self.is_confined(group, &split)) {
            let least = self.least_demand(resource, group);
            demand += &least;
            jobs.extend(group.iter().filter(|_| least != Number::ZERO));
        }
        jobs.sort_unstable();
        let (holders, which) = match split.outside[..] {
            [] => ("all agents".into(), "the jobs that must be placed".into()),
            _ => (
                instance.agents.phrase(agents),
                format!("the jobs that fit nowhere else ({})", instance.jobs.phrase(&jobs)),
            ),
        };
        let which = if instance.has_copies() { format!("the copies of {which}") } else { which };
        let agents = agents.to_vec();
        let Some(resource) = resource else {
            let limits = agents.iter().map(|&at| Some(Number::from(instance.max_jobs[at]? as i64)));
            let room = limits.sum::<Option<Number>>().filter(|room| *room < demand)?;
            let message = format!(
                "The job limits on {holders} are too low: {which} number {demand}, and there is \
                 room for {room}"
            );
            return Some(Finding { fact: Reason::MaxJobs { agents, jobs }, message });
        };
        let (capacity, note) = self.capacity_below(&demand, resource, &agents)?;
        let message = format!(
            "There is a shortage of {} on {holders}: {which} need at least {demand}, and the \
             capacity{note} is {capacity}, which is {} too little",
            instance.resource_names.label(resource),
            &demand - &capacity
        );
        Some(Finding {
            fact: Reason::Shortage { resource, demand, capacity, agents, jobs },
            message,
        })
    }

    /// The agents' capacity if it is too little; with a note if only its whole units are.
    fn capacity_below(
        &self,
        demand: &Number,
        resource: usize,
        agents: &[usize],
    ) -> Option<(Number, String)> {
        let stated = &self.instance.resources[resource].capacity;
        let capacity = agents.iter().map(|&agent| stated[agent].clone()).sum::<Option<Number>>()?;
        if capacity < *demand {
            return Some((capacity, String::new()));
        }
        let demands = &self.translation.demands;
        let (unit, row) = (self.unit(resource)?, &demands.capacity[resource * stated.len()..]);
        let capacity: Number = agents.iter().map(|&agent| unit.times(row[agent])).sum();
        (capacity < *demand).then(|| (capacity, format!(" in whole steps of {unit}")))
    }

    /// Jobs of a set kept apart that fit too few agents: those `within`, or any.
    pub fn apart(&self, set: usize, within: Option<&[usize]>) -> Option<Finding<Reason>> {
        let instance = self.instance;
        let all = Vec::from_iter(0..instance.agents.len());
        let split = self.split(within.unwrap_or(&all));
        let mut jobs = instance.apart[set].clone();
        jobs.retain(|&job| self.is_confined(self.group(job), &split));
        let is_fitted =
            |&agent: &usize| jobs.iter().any(|&job| self.fits(Some(agent), self.group(job)));
        let agents: Vec<_> = split.inside.iter().copied().filter(is_fitted).collect();
        let needed: usize = jobs.iter().map(|&job| instance.copies_of(job)).sum();
        let copies =
            if needed > jobs.len() { format!(", with {needed} copies in all,") } else { "".into() };
        let message = format!(
            "{}{copies} must be apart, but fit only {}: {}",
            instance.jobs.phrase(&jobs),
            count(agents.len(), "agent"),
            instance.agents.phrase(&agents)
        );
        (needed > agents.len()).then_some(Finding { fact: Reason::Apart { agents, jobs }, message })
    }
}
