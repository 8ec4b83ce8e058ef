//! Gathers a named problem from facts about jobs and pairs, in whatever order a file gives them.

mod stated;
mod tables;

use anyhow::{Result, bail, ensure};

use crate::model::{
    Instance, Kind, Names, Number, Objective, Resource, Table, check_counts, check_entries,
    check_not_negative,
};
use stated::{Mentions, Stated};

/// The name of the only resource in a file that just says `capacity` and `demand`.
pub const PLAIN_RESOURCE: &str = "capacity";

/// Agents that are named 1, 2 and so on.
pub fn counted_agents(count: usize) -> Result<Names> {
    let (mut names, most) = (Names::new(Kind::Agent), Kind::Agent.limit());
    ensure!((1..=most).contains(&count), "the number of agents is from 1 to {most}, not {count}");
    (1..=count).try_for_each(|number| names.add(&number.to_string()).map(drop))?;
    Ok(names)
}

/// What a job has on an agent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantity {
    Cost,
    Demand(usize),
}

#[derive(Default)]
struct Levels {
    per_job: Stated,
    /// By the numbers in [`Mentions`].
    per_pair: Stated,
}

pub struct Draft {
    /// Everything but the costs and demands goes straight in here.
    pub instance: Instance,
    cost: Levels,
    demands: Vec<Levels>,
    mentions: Mentions,
    /// Per mentioned pair, whether it is a row of a list. A job with any may go nowhere else.
    is_listed: Vec<bool>,
}

impl Draft {
    pub fn new(agents: Names, jobs: Names, resource_names: Names) -> Result<Self> {
        check_counts(agents.len(), jobs.len(), resource_names.len())?;
        check_entries("jobs", jobs.len() as u64, resource_names.len())?;
        let unlimited = Resource::per_job(Table::default(), vec![None; agents.len()]);
        let resources = vec![unlimited; resource_names.len()];
        let (objective, cost) = (Objective::default(), Table::default());
        let unnamed = Instance::unnamed(objective, agents.len(), jobs.len(), cost, resources);
        Ok(Self {
            cost: Levels::default(),
            demands: resource_names.iter().map(|_| Levels::default()).collect(),
            mentions: Mentions::default(),
            is_listed: Vec::new(),
            instance: Instance { agents, jobs, resource_names, ..unnamed },
        })
    }

    /// States a job's cost or demand on one agent, or on every agent that has none of its own.
    pub fn state(
        &mut self,
        quantity: Quantity,
        agent: Option<usize>,
        job: usize,
        value: Option<Number>,
    ) -> Result<()> {
        let Instance { agents, jobs, resource_names, .. } = &self.instance;
        let (levels, value) = match quantity {
            Quantity::Cost => (&mut self.cost, value),
            Quantity::Demand(at) => (&mut self.demands[at], check_not_negative("demand", value)?),
        };
        let is_new = match agent {
            Some(agent) => {
                let pair = self.mentions.number(agent, job, resource_names.len())?;
                levels.per_pair.state(pair, value)
            }
            None => levels.per_job.state(job, value),
        };
        if !is_new {
            let what = match quantity {
                Quantity::Cost => "cost".into(),
                Quantity::Demand(resource) => {
                    format!("demand for {}", resource_names.label(resource))
                }
            };
            let on = agent.map(|agent| format!(" on {}", agents.label(agent))).unwrap_or_default();
            bail!("the {what} of {}{on} is given twice", jobs.label(job));
        }
        Ok(())
    }

    /// Notes a row of a list of allowed pairs.
    pub fn list_pair(&mut self, agent: usize, job: usize) -> Result<()> {
        let pair = self.mentions.number(agent, job, self.demands.len())?;
        self.is_listed.resize(self.mentions.job.len(), false);
        self.is_listed[pair] = true;
        Ok(())
    }

    /// Completes the tables, in the form that suits what was stated. Without any cost, all are 0.
    /// Also returns, per resource, the jobs whose demand was taken to be 0.
    pub fn finish(mut self) -> Result<(Instance, Vec<Vec<u32>>)> {
        if self.cost.per_job.is_empty() && self.cost.per_pair.is_empty() {
            for job in 0..self.instance.jobs.len() {
                self.cost.per_job.state(job, Some(Number::ZERO));
            }
        }
        tables::complete(self)
    }
}
