//! Why a problem is infeasible, in the user's names and rules.
//!
//! The core says where to look. The reason is then worked out again from the original numbers, so
//! it also holds where demands were rounded.

use std::borrow::Cow;
use std::collections::HashSet;

use bigdecimal::BigDecimal;
use gapfit_core::Infeasibility;
use serde::Serialize;

use super::{Limit, Translation};
use crate::model::{Finding, Instance, Number, Place, Resource, count, list};
use crate::search::Proof;

/// Why no plan is feasible.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[allow(missing_docs, reason = "docs/file-formats.md describes the fields")]
pub enum Reason {
    JobFitsNoAgent {
        jobs: Vec<usize>,
    },
    Shortage {
        resource: usize,
        demand: Number,
        capacity: Number,
        agents: Vec<usize>,
        jobs: Vec<usize>,
    },
    MaxJobs {
        agents: Vec<usize>,
        jobs: Vec<usize>,
    },
    Apart {
        agents: Vec<usize>,
        jobs: Vec<usize>,
    },
    SearchExhausted,
}

impl Translation<'_> {
    /// The reason behind the core's proof; `None` if the proof rests on rounded demands.
    pub fn explain(&self, proof: &Proof) -> Option<Finding<Reason>> {
        let as_resource = |limit: &Limit| limit.as_resource(self.instance, &self.groups);
        let limits = self.limits.iter().map(as_resource).collect();
        let exact = Exact { translation: self, instance: self.instance, limits };
        let specific = match proof.reason {
            Infeasibility::JobFitsNoAgent { job } => exact.homeless(job),
            Infeasibility::Shortage { resource, .. } => exact.shortage(resource, &proof.agents),
            _ => None,
        };
        let message = "No single limit is to blame, but a complete search ruled out every plan";
        let exhausted = Finding { fact: Reason::SearchExhausted, message: message.into() };
        specific.or((!self.is_tightened).then_some(exhausted))
    }
}

/// What keeps a group of jobs from a place.
#[derive(Clone, Copy)]
enum Obstacle {
    Forbidden { job: usize },
    Pinned { job: usize, to: usize },
    TooLarge { limit: usize },
}

/// The core's problem with the user's numbers.
struct Exact<'a> {
    translation: &'a Translation<'a>,
    instance: &'a Instance,
    limits: Vec<Cow<'a, Resource>>,
}

impl Exact<'_> {
    fn demand(&self, limit: usize, agent: usize, group: usize) -> Number {
        self.limits[limit].demand(self.translation.groups.len(), agent, group)
    }

    fn obstacle(&self, place: Place, group: usize) -> Option<Obstacle> {
        let members = self.translation.members(group);
        if let Some(&job) =
            members.iter().find(|&&it| self.instance.allowed_cost(place, it).is_none())
        {
            let pin = self.instance.pinned[job].map(|to| Obstacle::Pinned { job, to });
            return pin.or(Some(Obstacle::Forbidden { job }));
        }
        let agent = place?;
        let is_passed = |&limit: &usize| {
            let capacity = self.limits[limit].capacity[agent].as_ref();
            capacity.is_some_and(|capacity| self.demand(limit, agent, group) > *capacity)
        };
        (0..self.limits.len()).find(is_passed).map(|limit| Obstacle::TooLarge { limit })
    }

    fn describe(&self, obstacle: Obstacle, agent: usize, group: usize) -> String {
        let Instance { agents, jobs, resource_names, apart, .. } = self.instance;
        let name = agents.label(agent);
        let limit = match obstacle {
            Obstacle::Forbidden { job } => {
                return format!("{name} is forbidden to {}", jobs.label(job));
            }
            Obstacle::Pinned { job, to } => {
                return format!("{} is pinned to {}", jobs.label(job), agents.label(to));
            }
            Obstacle::TooLarge { limit } => limit,
        };
        let capacity = self.limits[limit].capacity[agent].clone().unwrap_or(Number::ZERO);
        match self.translation.limits[limit] {
            Limit::Resource(resource) => {
                let (what, demand) =
                    (resource_names.label(resource), self.demand(limit, agent, group));
                format!("{name} is short of {what} ({demand} needed, {capacity} there)")
            }
            Limit::MaxJobs => format!("{name} has a job limit of {capacity}"),
            Limit::Apart(set) => format!("{} must be apart", jobs.phrase(&apart[set])),
        }
    }

    fn homeless(&self, group: usize) -> Option<Finding<Reason>> {
        let mut causes = Vec::new();
        for agent in 0..self.instance.agents.len() {
            causes.push(self.describe(self.obstacle(Some(agent), group)?, agent, group));
        }
        let mut seen = HashSet::new();
        causes.retain(|cause| seen.insert(cause.clone()));
        let causes = if causes.is_empty() { "there are none".into() } else { list(causes.iter()) };
        let jobs = self.translation.members(group).to_vec();
        let fit = if jobs.len() > 1 { ", which must be together, fit" } else { " fits" };
        let message = format!("{}{fit} no agent: {causes}", self.instance.jobs.phrase(&jobs));
        Some(Finding { fact: Reason::JobFitsNoAgent { jobs }, message })
    }

    /// The least that a group needs of a limit, if it is compulsory and fits only these agents.
    fn least_demand(&self, limit: usize, agents: &[usize], group: usize) -> Option<Number> {
        self.obstacle(None, group)?;
        let fitting =
            (0..self.instance.agents.len()).filter(|&at| self.obstacle(Some(at), group).is_none());
        let demand = |at| agents.binary_search(&at).is_ok().then(|| self.demand(limit, at, group));
        // `None`, for an agent outside the set, is the least of all.
        fitting.map(demand).min().flatten()
    }

    fn shortage(&self, limit: usize, agents: &[usize]) -> Option<Finding<Reason>> {
        let (mut demand, mut jobs) = (Number::ZERO, Vec::new());
        for group in 0..self.translation.groups.len() {
            if let Some(least) =
                self.least_demand(limit, agents, group).filter(|it| *it > Number::ZERO)
            {
                demand += &least;
                jobs.extend(self.translation.members(group));
            }
        }
        jobs.sort_unstable();
        let capacities = agents.iter().map(|&agent| self.limits[limit].capacity[agent].clone());
        let (mut capacity, mut note) = (capacities.sum::<Option<Number>>()?, String::new());
        if demand <= capacity && !self.translation.is_tightened {
            let unit = &self.translation.demand_units[limit];
            let row = &self.translation.capacity[limit * self.instance.agents.len()..];
            let units: BigDecimal = agents.iter().map(|&agent| BigDecimal::from(row[agent])).sum();
            capacity = (units * unit.to_big()).into();
            note = format!(" in whole steps of {unit}");
        }
        (demand > capacity)
            .then(|| self.phrase(limit, (demand, capacity, note), agents.to_vec(), jobs))
    }

    fn phrase(
        &self,
        limit: usize,
        (demand, capacity, note): (Number, Number, String),
        agents: Vec<usize>,
        mut jobs: Vec<usize>,
    ) -> Finding<Reason> {
        let instance = self.instance;
        let are_all = agents.len() == instance.agents.len();
        let holders = if are_all { "all agents".into() } else { instance.agents.phrase(&agents) };
        let which = if are_all {
            "the jobs that must be placed".into()
        } else {
            format!("the jobs that fit nowhere else ({})", instance.jobs.phrase(&jobs))
        };
        let short = &demand - &capacity;
        let (message, fact) = match self.translation.limits[limit] {
            Limit::Resource(resource) => (
                format!(
                    "There is a shortage of {} on {holders}: {which} need at least {demand}, and \
                     the capacity{note} is {capacity}, which is {short} too little",
                    instance.resource_names.label(resource)
                ),
                Reason::Shortage { resource, demand, capacity, agents, jobs },
            ),
            Limit::MaxJobs => (
                format!(
                    "The job limits on {holders} are too low: {which} number {demand}, and there \
                     is room{note} for {capacity}"
                ),
                Reason::MaxJobs { agents, jobs },
            ),
            Limit::Apart(set) => {
                jobs.retain(|job| instance.apart[set].contains(job));
                let (names, room) = (instance.jobs.phrase(&jobs), count(agents.len(), "agent"));
                let holders = instance.agents.phrase(&agents);
                let message = format!("{names} must be apart, but fit only {room}: {holders}");
                (message, Reason::Apart { agents, jobs })
            }
        };
        Finding { fact, message }
    }
}
