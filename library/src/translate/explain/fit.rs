//! Which agents a job fits, and what keeps it from the others.

use std::collections::HashSet;

use super::{Facts, Reason};
use crate::model::{Finding, Instance, Number, Place, Scope, count, list};

/// What keeps the jobs of a group from an agent.
#[derive(Clone, Copy)]
enum Obstacle {
    Forbidden { job: usize },
    Pinned { job: usize, to: usize },
    Capacity { resource: usize },
    MaxJobs { most: usize },
}

impl Facts<'_> {
    /// The job and those that are kept together with it.
    pub fn group(&self, job: usize) -> &[usize] {
        self.groups.members(self.groups.group_of[job])
    }

    /// What a group uses of a resource, or else of the limit on jobs.
    pub fn demand(&self, resource: Option<usize>, agent: usize, group: &[usize]) -> Number {
        match resource {
            Some(at) => group.iter().map(|&job| self.instance.demand(at, agent, job)).sum(),
            None => (group.len() as i64).into(),
        }
    }

    fn obstacle(&self, place: Place, group: &[usize]) -> Option<Obstacle> {
        let instance = self.instance;
        if let Some(&job) = group.iter().find(|&&job| instance.allowed_cost(place, job).is_none()) {
            let pin = instance.pinned.first(job).map(|to| Obstacle::Pinned { job, to });
            return pin.or(Some(Obstacle::Forbidden { job }));
        }
        let agent = place?;
        let is_passed = |&resource: &usize| {
            let capacity = instance.resources[resource].capacity[agent].as_ref();
            capacity.is_some_and(|capacity| self.demand(Some(resource), agent, group) > *capacity)
        };
        let resource = (0..instance.resources.len()).find(is_passed);
        let most = instance.max_jobs[agent].filter(|&most| group.len() > most);
        let over_capacity = resource.map(|resource| Obstacle::Capacity { resource });
        over_capacity.or(most.map(|most| Obstacle::MaxJobs { most }))
    }

    pub fn fits(&self, place: Place, group: &[usize]) -> bool {
        self.obstacle(place, group).is_none()
    }

    /// The agents that a group fits, in rising order.
    pub fn fitting(&self, group: &[usize]) -> impl Iterator<Item = usize> {
        let pin = group.iter().find_map(|&job| self.instance.pinned.first(job));
        let free = self.instance.candidates(group[0]).take_while(move |_| pin.is_none());
        free.chain(pin).filter(move |&agent| self.fits(Some(agent), group))
    }

    fn describe(&self, obstacle: Obstacle, agent: usize, group: &[usize]) -> String {
        let Instance { agents, jobs, resource_names, resources, .. } = self.instance;
        let name = agents.label(agent);
        match obstacle {
            Obstacle::Forbidden { job } => format!("{name} is forbidden to {}", jobs.label(job)),
            Obstacle::Pinned { job, to } => {
                format!("{} is pinned to {}", jobs.label(job), agents.label(to))
            }
            Obstacle::Capacity { resource } => format!(
                "{name} is short of {} ({} needed, {} there)",
                resource_names.label(resource),
                self.demand(Some(resource), agent, group),
                resources[resource].capacity[agent].clone().unwrap_or_default()
            ),
            Obstacle::MaxJobs { most } => format!("{name} has a job limit of {most}"),
        }
    }

    /// A rule that the group breaks wherever it goes.
    fn contradiction(&self, group: &[usize]) -> Option<String> {
        let Instance { apart, spread, jobs, .. } = self.instance;
        let inside =
            |set: &[usize]| set.iter().filter(|it| group.binary_search(it).is_ok()).count();
        if let Some(set) = apart.iter().find(|set| inside(set) > 1) {
            return Some(format!("{} must be apart", jobs.phrase(set)));
        }
        let rule = spread.iter().find(|rule| inside(&rule.jobs) > rule.max)?;
        let holder = if rule.per == Scope::Zone { "a zone" } else { "an agent" };
        Some(format!("{holder} takes at most {} of {}", rule.max, jobs.phrase(&rule.jobs)))
    }

    pub fn fits_no_agent(&self, job: usize) -> Option<Finding<Reason>> {
        let (group, agents) = (self.group(job), 0..self.instance.agents.len());
        let cause = |agent| Some(self.describe(self.obstacle(Some(agent), group)?, agent, group));
        // The agents that are listed for the job tell most.
        let listed = self.instance.candidates(job).chain(agents);
        let causes = listed.map(cause).collect::<Option<Vec<_>>>();
        let mut causes = causes.or_else(|| Some(vec![self.contradiction(group)?]))?;
        let mut seen = HashSet::new();
        causes.retain(|cause| seen.insert(cause.clone()));
        let causes = if causes.is_empty() { "there are none".into() } else { list(causes.iter()) };
        let fit = if group.len() > 1 { ", which must be together, fit" } else { " fits" };
        let message = format!("{}{fit} no agent: {causes}", self.instance.jobs.phrase(group));
        let fact = Reason::JobFitsNoAgent { jobs: group.to_vec() };
        (!self.fits(None, group)).then_some(Finding { fact, message })
    }

    pub fn too_few_agents(&self, job: usize) -> Option<Finding<Reason>> {
        let (agents, copies) = (Vec::from_iter(self.fitting(&[job])), self.instance.copies_of(job));
        if agents.is_empty() {
            return self.fits_no_agent(job);
        }
        let message = format!(
            "{} needs {copies} different agents, but fits only {}: {}",
            self.instance.jobs.label(job),
            count(agents.len(), "agent"),
            self.instance.agents.phrase(&agents)
        );
        (agents.len() < copies).then_some(Finding { fact: Reason::Copies { job, agents }, message })
    }
}
