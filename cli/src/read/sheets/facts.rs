//! Turns cells into facts about jobs, agents and pairs, by the roles of their columns.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};

use super::block::Block;
use super::job_sets::JobSets;
use super::numerals::is_unlimited;
use super::roles::{Role, Vocabulary};
use super::sheet::Cell;
use crate::model::{Instance, Names, Number, check_not_negative, list, quoted};
use crate::read::draft::{Draft, Quantity};
use crate::read::{is_mark, job_limit};

pub struct Facts<'a> {
    draft: Draft,
    stated: Stated<'a>,
}

/// What can be checked only once every table is read.
#[derive(Default)]
struct Stated<'a> {
    has_costs: bool,
    /// By resource and agent.
    capacities: BTreeSet<(usize, usize)>,
    pins: Vec<(usize, Cell<'a>)>,
    together: JobSets<'a>,
    apart: JobSets<'a>,
}

impl<'a> Facts<'a> {
    pub fn new(draft: Draft) -> Self {
        Self { draft, stated: Stated::default() }
    }

    /// Reads one table, in which any agents' columns hold the quantity `grid`.
    pub fn read_block(
        &mut self,
        block: &Block<'a>,
        grid: Quantity,
        vocabulary: &mut Vocabulary,
        warnings: &mut Vec<String>,
    ) -> Result<()> {
        if block.is_transposed {
            return self.read_transposed(block, grid);
        }
        let columns = vocabulary.columns(block, warnings)?;
        for &row in &block.rows {
            let Instance { agents, jobs, .. } = &self.draft.instance;
            let find =
                |names: &Names, column| row.cell(column).with_text(|name| names.require(name));
            let job = block.job.map(|column| find(jobs, column)).transpose()?;
            let agent = block.agent.map(|column| find(agents, column)).transpose()?;
            if let (Some(agent), Some(job)) = (agent, job) {
                self.draft.list_pair(agent, job)?;
            }
            for &(heading, role) in &columns {
                let cell = row.cell(heading.column);
                match (role, agent, job) {
                    (Role::Agent(agent), _, Some(job)) => {
                        self.amount(block, cell, grid, Some(agent), job)?
                    }
                    (Role::Capacity(_) | Role::MaxJobs, Some(agent), _) => {
                        self.limit(block, cell, role, agent)?
                    }
                    (_, _, Some(job)) => self.job_fact(block, cell, role, agent, job)?,
                    _ => {}
                }
            }
        }
        self.read_limit_rows(block, &columns, vocabulary)
    }

    fn read_limit_rows(
        &mut self,
        block: &Block<'a>,
        columns: &[(Cell, Role)],
        vocabulary: &Vocabulary,
    ) -> Result<()> {
        for &row in &block.limit_rows {
            let label = block.label(row);
            let role =
                vocabulary.limit_in(label.text).ok_or_else(|| label.fault("unknown resource"))?;
            for &(heading, column_role) in columns {
                let cell = row.cell(heading.column);
                match column_role {
                    Role::Agent(agent) => self.limit(block, cell, role, agent)?,
                    _ if is_mark(cell.text) => {}
                    _ => return Err(cell.fault(format!(
                        "{} makes this a row of limits, but {} is not an agent: clear the cell, or rename the job",
                        quoted(label.text),
                        quoted(heading.text)
                    ))),
                }
            }
        }
        Ok(())
    }

    fn read_transposed(&mut self, block: &Block<'a>, quantity: Quantity) -> Result<()> {
        for heading in block.headings() {
            let job = heading.with_text(|name| self.draft.instance.jobs.require(name))?;
            for &row in &block.rows {
                let agent =
                    block.label(row).with_text(|name| self.draft.instance.agents.require(name))?;
                self.amount(block, row.cell(heading.column), quantity, Some(agent), job)?;
            }
        }
        Ok(())
    }

    fn amount(
        &mut self,
        block: &Block,
        cell: Cell,
        quantity: Quantity,
        agent: Option<usize>,
        job: usize,
    ) -> Result<()> {
        self.stated.has_costs |= quantity == Quantity::Cost;
        cell.with_text(|_| self.draft.state(quantity, agent, job, block.numerals.read(cell)?))
    }

    fn job_fact(
        &mut self,
        block: &Block,
        cell: Cell<'a>,
        role: Role,
        agent: Option<usize>,
        job: usize,
    ) -> Result<()> {
        let is_dash = matches!(cell.text, "-" | "–" | "—");
        match role {
            Role::Amount(Quantity::Cost) => self.amount(block, cell, Quantity::Cost, agent, job)?,
            _ if cell.is_blank() => {}
            Role::Amount(demand) if agent.is_some() || !is_dash => {
                self.amount(block, cell, demand, agent, job)?
            }
            _ if is_dash => {}
            Role::UnassignedCost => cell.with_text(|_| {
                let (cost, costs) =
                    (block.numerals.read(cell)?, &mut self.draft.instance.unassigned_cost);
                ensure!(
                    !costs.has(job) || costs.get(job) == cost,
                    "the job has another unassigned cost"
                );
                costs.set(job, cost);
                Ok(())
            })?,
            Role::Pinned => self.stated.pins.push((job, cell)),
            Role::Together => self.stated.together.add(cell, job),
            Role::Apart => self.stated.apart.add(cell, job),
            _ => {}
        }
        Ok(())
    }

    /// Reads a capacity or a job limit. A list of pairs may repeat it, or give it once.
    fn limit(&mut self, block: &Block, cell: Cell, role: Role, agent: usize) -> Result<()> {
        let instance = &mut self.draft.instance;
        let is_in_pairs = block.job.is_some() && block.agent.is_some();
        cell.with_text(|_| {
            let (amount, conflict) = (block.numerals.read(cell)?, "the agent has another limit");
            if let Role::Capacity(resource) = role {
                if is_in_pairs && cell.is_blank() {
                    return Ok(());
                }
                let is_clear = amount.is_some() || is_unlimited(cell);
                ensure!(
                    is_clear,
                    "the capacity is missing: write 0 for none, or `inf` for no limit"
                );
                let capacity: &mut Option<Number> =
                    &mut instance.resources[resource].capacity[agent];
                ensure!(
                    self.stated.capacities.insert((resource, agent)) || *capacity == amount,
                    conflict
                );
                *capacity = check_not_negative("capacity", amount)?;
            } else if let Some(most) = job_limit(amount)? {
                ensure!(
                    instance.max_jobs[agent].replace(most).is_none_or(|old| old == most),
                    conflict
                );
            }
            Ok(())
        })
    }

    pub fn finish(self, warnings: &mut Vec<String>) -> Result<Instance> {
        let Self { draft, stated } = self;
        ensure!(
            stated.has_costs,
            "found no costs: give the jobs a column for each agent, or one headed `cost`, `profit` or `load`"
        );
        let (mut instance, unstated) = draft.finish()?;
        for (resource, jobs) in unstated.iter().enumerate() {
            let name = quoted(&instance.resource_names.get(resource));
            for agent in 0..instance.agents.len() {
                let is_stated = stated.capacities.contains(&(resource, agent));
                ensure!(is_stated, "{} has no capacity for {name}", instance.agents.label(agent));
            }

            if !jobs.is_empty() {
                let jobs = list(jobs.iter().map(|&job| instance.jobs.label(job as usize)));
                warnings
                    .push(format!("the demand for {name} is blank, and taken as 0, for {jobs}"));
            }
        }
        for (job, cell) in stated.pins {
            cell.with_text(|agent| instance.pin(job, instance.agents.require(agent)?))?;
        }
        instance.together = stated.together.finish(&instance.jobs)?;
        instance.apart = stated.apart.finish(&instance.jobs)?;
        Ok(instance)
    }
}
