//! Turns cells into facts about jobs, agents and pairs, by the roles of their columns.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};

use super::amounts::Amounts;
use super::job_sets::JobRules;
use super::names::{Memo, is_remark};
use super::roles::{Role, Vocabulary};
use crate::model::{Instance, Number, check_not_negative, list, quoted, whole_count};
use crate::read::draft::{Draft, Quantity};
use crate::read::sheets::account::Account;
use crate::read::sheets::language::Limit;
use crate::read::sheets::numbers::{is_dash, is_unlimited, round_repeating_demands};
use crate::read::sheets::sheet::Cell;
use crate::read::sheets::tables::Block;
use crate::read::sheets::texts::Content;

pub struct Facts<'a> {
    draft: Draft,
    amounts: Amounts<'a>,
    rules: JobRules<'a>,
    /// The capacities that are stated, by resource and agent.
    capacities: BTreeSet<(usize, usize)>,
}

impl<'a> Facts<'a> {
    pub fn new(draft: Draft, vocabulary: &Vocabulary) -> Result<Self> {
        let amounts = Amounts::new(vocabulary.resources.units()?);
        Ok(Self { draft, amounts, rules: JobRules::default(), capacities: BTreeSet::new() })
    }

    pub fn has_costs(&self) -> bool {
        self.amounts.has_costs
    }

    /// Reads one table, in which any agents' columns hold the quantity `grid`.
    pub fn read_block(
        &mut self,
        block: &Block<'a>,
        grid: Quantity,
        vocabulary: &mut Vocabulary<'a>,
        account: &mut Account,
    ) -> Result<()> {
        let columns = if block.is_transposed {
            Vec::new()
        } else {
            vocabulary.columns(block, grid, account)?
        };
        super::record::record(block, &columns, grid, vocabulary, account);
        if block.is_transposed {
            return self.read_transposed(block, grid);
        }
        let [mut job_memo, mut agent_memo] = [(); 2].map(|()| Memo::new(block.sheet()));
        // A list of pairs repeats an agent's limits, and a job's rules, in row after row.
        let mut last_limits =
            vec![
                u32::MAX;
                columns.iter().filter(|it| matches!(it.1, Role::Limit(..))).count()
                    * vocabulary.agents.len()
            ];
        for row in block.rows() {
            let Instance { agents, jobs, .. } = &self.draft.instance;
            let job = block
                .job
                .map(|it| job_memo.index(row.cell(it), |name| jobs.require(name)))
                .transpose()?;
            let agent = block
                .agent
                .map(|it| agent_memo.index(row.cell(it), |name| agents.require(name)))
                .transpose()?;
            if let (Some(agent), Some(job)) = (agent, job) {
                block.label(row).with_text(|_| self.draft.list_pair(agent, job))?;
            }
            let mut lasts = last_limits.chunks_mut(vocabulary.agents.len());
            for &(heading, role) in &columns {
                let cell = row.cell(heading.column);
                cell.with_text(|_| match (role, agent, job) {
                    (Role::Agent(agent), _, Some(job)) => {
                        self.amount(block, cell, grid, Some(agent), job)
                    }
                    (Role::Limit(limit, resource), Some(agent), _) => {
                        let last = lasts
                            .next()
                            .map(|it| std::mem::replace(&mut it[agent], cell.text_number));
                        if last == Some(cell.text_number) {
                            Ok(())
                        } else {
                            self.limit(block, cell, (limit, resource), agent)
                        }
                    }
                    (_, _, Some(job)) => self.job_fact(block, cell, role, agent, job),
                    _ => Ok(()),
                })?;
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
        for &(row, _) in &block.limit_rows {
            let label = block.caption(row);
            let limit = vocabulary
                .resources
                .limit_in(label.text)
                .ok_or_else(|| label.fault("unknown resource"))?;
            for &(heading, role) in columns {
                let cell = row.cell(heading.column);
                match role {
                    Role::Agent(agent) => cell.with_text(|_| self.limit(block, cell, limit, agent))?,
                    _ if matches!(cell.content, Content::Blank | Content::Mark) || cell.column == label.column => {}
                    _ => return Err(cell.fault(format!(
                        "{} makes this a row of limits, but {} is not an agent: clear the cell, or rename the job",
                        label.quoted(),
                        heading.quoted()
                    ))),
                }
            }
        }
        Ok(())
    }

    fn read_transposed(&mut self, block: &Block<'a>, quantity: Quantity) -> Result<()> {
        let mut memo = Memo::new(block.sheet());
        for heading in block.headings() {
            let jobs = &self.draft.instance.jobs;
            if is_remark(heading) && jobs.find(heading.text).is_none() {
                continue;
            }
            let job = heading.with_text(|name| jobs.require(name))?;
            for row in block.rows() {
                let agent =
                    memo.index(block.label(row), |name| self.draft.instance.agents.require(name))?;
                let cell = row.cell(heading.column);
                cell.with_text(|_| self.amount(block, cell, quantity, Some(agent), job))?;
            }
        }
        Ok(())
    }

    #[inline]
    fn amount(
        &mut self,
        block: &Block,
        cell: Cell<'a>,
        quantity: Quantity,
        agent: Option<usize>,
        job: usize,
    ) -> Result<()> {
        let number = self.amounts.read(block.numerals, cell, quantity)?;
        self.amounts.has_costs |= quantity == Quantity::Cost;
        if number.is_none() {
            self.amounts.note_forbidden(cell);
        }
        self.draft.state(quantity, agent, job, number)
    }

    #[inline]
    fn job_fact(
        &mut self,
        block: &Block,
        cell: Cell<'a>,
        role: Role,
        agent: Option<usize>,
        job: usize,
    ) -> Result<()> {
        let is_nothing = || {
            cell.content == Content::Mark
                && (is_dash(cell.text)
                    || !(cell.text.chars().count() == 1 || is_unlimited(cell.text)))
        };
        match role {
            Role::Amount(Quantity::Cost) => self.amount(block, cell, Quantity::Cost, agent, job),
            _ if cell.is_blank() => Ok(()),
            Role::Amount(demand) if agent.is_some() || !is_nothing() => {
                self.amount(block, cell, demand, agent, job)
            }
            Role::UnassignedCost if !is_nothing() => {
                let cost = self.amounts.read(block.numerals, cell, Quantity::Cost)?;
                let costs = &mut self.draft.instance.unassigned_cost;
                ensure!(
                    !costs.has(job) || costs.get(job) == cost,
                    "the job has another unassigned cost"
                );
                costs.set(job, cost);
                Ok(())
            }
            Role::Copies if !is_nothing() => {
                let (copies, instance) =
                    (block.numerals.read(cell)?.unwrap_or_default(), &mut self.draft.instance);
                let earlier = instance.copies_of(job);
                instance.set_copies(job, copies)?;
                ensure!(
                    earlier == 1 || earlier == instance.copies_of(job),
                    "the job has another number of copies"
                );
                Ok(())
            }
            _ => {
                self.rules.add(role, cell, job);
                Ok(())
            }
        }
    }

    /// Reads something about an agent. A list of pairs may repeat it, or give it once.
    fn limit(
        &mut self,
        block: &Block,
        cell: Cell<'a>,
        (limit, resource): (Limit, usize),
        agent: usize,
    ) -> Result<()> {
        let instance = &mut self.draft.instance;
        if cell.is_blank() && (limit != Limit::Capacity || block.is_pairs()) {
            return Ok(());
        }
        let amount = match limit {
            Limit::Zone => {
                return if is_dash(cell.text) {
                    Ok(())
                } else {
                    instance.set_zone(agent, cell.text)
                };
            }
            Limit::Capacity | Limit::MinUse => {
                self.amounts.read(block.numerals, cell, Quantity::Demand(resource))?
            }
            Limit::OpeningCost => self.amounts.read(block.numerals, cell, Quantity::Cost)?,
            Limit::MaxJobs | Limit::MinJobs => block.numerals.read(cell)?,
        };
        let name = instance.agents.label(agent);
        let agrees = match limit {
            Limit::Capacity => {
                let is_clear = amount.is_some() || is_unlimited(cell.text);
                ensure!(
                    is_clear,
                    "the capacity is missing for {name}: write 0 for none, or `inf` for no limit"
                );
                let is_first = self.capacities.insert((resource, agent));
                let capacity = &mut instance.resources[resource].capacity[agent];
                std::mem::replace(capacity, check_not_negative("capacity", amount.clone())?)
                    == amount
                    || is_first
            }
            _ if amount.is_none() => true,
            Limit::MinUse => {
                let earlier = instance.resources[resource].floor(agent).cloned();
                instance.resources[resource].set_min_use(agent, amount.clone())?;
                earlier.is_none() || earlier == amount
            }
            Limit::MaxJobs => {
                let most = whole_count("limit on jobs", amount)?;
                std::mem::replace(&mut instance.max_jobs[agent], most)
                    .is_none_or(|it| Some(it) == most)
            }
            Limit::MinJobs => {
                let fewest = whole_count("limit on jobs", amount)?.unwrap_or(0);
                [0, fewest].contains(&std::mem::replace(&mut instance.min_jobs[agent], fewest))
            }
            Limit::OpeningCost | Limit::Zone => {
                let earlier: Option<Number> = instance.opening_cost.get(agent);
                instance
                    .opening_cost
                    .set(agent, check_not_negative("opening cost", amount.clone())?);
                earlier.is_none() || earlier == amount
            }
        };
        let label = block.caption(block.sheet().row_at(cell));
        ensure!(
            agrees,
            "the agent has another limit: {name} has two values for `{limit}`, and this one is in the row {}",
            label.quoted()
        );
        Ok(())
    }

    pub fn finish(self, account: &mut Account) -> Result<Instance> {
        let Self { draft, amounts, rules, capacities } = self;
        amounts.finish(account)?;
        let (mut instance, unstated) = draft.finish()?;
        for (resource, jobs) in unstated.iter().enumerate() {
            let name = quoted(&instance.resource_names.get(resource));
            for agent in 0..instance.agents.len() {
                ensure!(
                    capacities.contains(&(resource, agent)),
                    "{} has no capacity for {name}",
                    instance.agents.label(agent)
                );
            }
            if !jobs.is_empty() {
                let jobs = list(jobs.iter().map(|&job| instance.jobs.label(job as usize)));
                account
                    .warnings
                    .push(format!("the demand for {name} is blank, and taken as 0, for {jobs}"));
            }
            if let Some((before, after)) =
                round_repeating_demands(&mut instance.resources[resource])
            {
                account.warnings.push(format!(
                    "the demands for {name} have repeating fractions, which are rounded down so that they still add up: {before} is read as {after}"
                ));
            }
        }
        rules.finish(&mut instance, account)?;
        Ok(instance)
    }
}
