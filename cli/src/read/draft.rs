//! Gathers a named problem from facts about jobs and pairs, in whatever order a file gives them.

use anyhow::{Result, bail, ensure};

use crate::model::{
    Instance, Names, Number, Objective, Resource, Table, check_dimensions, check_not_negative,
};

/// The name of the only resource in a file that just says `capacity` and `demand`.
pub const PLAIN_RESOURCE: &str = "capacity";

/// What a job has on an agent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Cost,
    Demand(usize),
}

/// One quantity, as far as it has been stated. A stated absence forbids the pair.
#[derive(Default)]
struct Stated {
    values: Table,
    is_stated: Vec<bool>,
}

impl Stated {
    /// Returns false if the entry was stated before. Takes memory for `length` on first use.
    fn state(&mut self, length: usize, index: usize, value: Option<Number>) -> bool {
        if self.is_stated.is_empty() {
            *self = Self { values: Table::absent(length), is_stated: vec![false; length] };
        }
        self.values.set(index, value);
        !std::mem::replace(&mut self.is_stated[index], true)
    }

    fn get(&self, index: usize) -> Option<Option<Number>> {
        self.is_stated.get(index).is_some_and(|&stated| stated).then(|| self.values.get(index))
    }
}

#[derive(Default)]
struct Levels {
    per_job: Stated,
    per_pair: Stated,
}

pub struct Draft {
    /// Everything but the costs and demands goes straight in here.
    pub instance: Instance,
    cost: Levels,
    demands: Vec<Levels>,
    /// Per job, the agents of its rows in a list of pairs. With any, it may go nowhere else.
    listed: Vec<Vec<usize>>,
}

impl Draft {
    pub fn new(agents: Names, jobs: Names, resource_names: Names) -> Result<Self> {
        check_dimensions(agents.len(), jobs.len(), resource_names.len())?;
        let unlimited = Resource { demand: Table::default(), capacity: vec![None; agents.len()] };
        let resources = vec![unlimited; resource_names.len()];
        let (objective, cost) = (Objective::default(), Table::default());
        let unnamed = Instance::unnamed(objective, agents.len(), jobs.len(), cost, resources);
        Ok(Self {
            cost: Levels::default(),
            demands: resource_names.iter().map(|_| Levels::default()).collect(),
            listed: vec![Vec::new(); jobs.len()],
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
                levels.per_pair.state(agents.len() * jobs.len(), agent * jobs.len() + job, value)
            }
            None => levels.per_job.state(jobs.len(), job, value),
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
    pub fn list_pair(&mut self, agent: usize, job: usize) {
        self.listed[job].push(agent);
    }

    /// Completes the tables. Also returns, per resource, the jobs whose demand was taken to be 0.
    pub fn finish(mut self) -> Result<(Instance, Vec<Vec<u32>>)> {
        let (agents, jobs) = (self.instance.agents.len(), self.instance.jobs.len());
        self.listed.iter_mut().for_each(|agents| agents.sort_unstable());
        let mut cost = Table::default();
        for agent in 0..agents {
            for job in 0..jobs {
                cost.push(self.cost_of(agent, job)?);
            }
        }
        self.instance.cost = cost;
        let mut unstated = vec![Vec::new(); self.demands.len()];
        for (resource, unstated) in unstated.iter_mut().enumerate() {
            self.instance.resources[resource].demand = self.demand_table(resource, unstated)?;
        }
        Ok((self.instance, unstated))
    }

    fn lookup(&self, levels: &Levels, agent: usize, job: usize) -> Option<Option<Number>> {
        let of_pair = levels.per_pair.get(agent * self.instance.jobs.len() + job);
        of_pair.or_else(|| levels.per_job.get(job))
    }

    fn cost_of(&self, agent: usize, job: usize) -> Result<Option<Number>> {
        let Instance { agents, jobs, .. } = &self.instance;
        let is_listed = self.listed[job].binary_search(&agent).is_ok();
        let has_own_cost = self.cost.per_pair.get(agent * jobs.len() + job).is_some();
        let cost = self.lookup(&self.cost, agent, job);
        ensure!(
            cost.is_some() || !is_listed,
            "{} on {} is listed as a pair, but has no cost",
            jobs.label(job),
            agents.label(agent)
        );
        let is_allowed = (is_listed || has_own_cost || self.listed[job].is_empty())
            && self.demands.iter().all(|demand| self.lookup(demand, agent, job) != Some(None));
        Ok(cost.flatten().filter(|_| is_allowed))
    }

    fn demand_table(&self, resource: usize, unstated: &mut Vec<u32>) -> Result<Table> {
        let Instance { agents, jobs, resource_names, cost, .. } = &self.instance;
        let (levels, name) = (&self.demands[resource], resource_names.label(resource));
        let by_pair = !levels.per_pair.is_stated.is_empty();
        ensure!(
            by_pair || !levels.per_job.is_stated.is_empty() || jobs.is_empty(),
            "the agents have capacities, but no job has a demand for `{name}`: add the demands, or \
             limit the number of jobs with `max jobs`"
        );
        let rows = if by_pair { agents.len() } else { 1 };
        for job in (0..jobs.len()).filter(|&job| levels.per_job.get(job).is_none()) {
            let is_stated = |&agent: &usize| self.lookup(levels, agent, job).is_some();
            let is_missing =
                |agent: &usize| cost.has(agent * jobs.len() + job) && !is_stated(agent);
            if !(0..rows).any(|agent| is_stated(&agent)) {
                unstated.push(job as u32);
            } else if let Some(agent) = (0..rows).find(is_missing) {
                let (job, agent) = (jobs.label(job), agents.label(agent));
                bail!("{job} may go to {agent}, but has no demand for `{name}` there");
            }
        }
        let demand = |index: usize| {
            let stated = self.lookup(levels, index / jobs.len(), index % jobs.len());
            Some(stated.flatten().unwrap_or(Number::ZERO))
        };
        Ok((0..rows * jobs.len()).map(demand).collect())
    }
}
