//! Turns cells into facts about jobs, agents and pairs, by the roles of their columns.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};

use super::amounts::Amounts;
use super::job_sets::JobRules;
use super::names::{Memo, is_remark};
use super::roles::{Role, Vocabulary};
use crate::model::{Instance, list, quoted};
use crate::read::draft::{Draft, Quantity};
use crate::read::sheets::account::Account;
use crate::read::sheets::numbers::{is_dash, is_unlimited, round_repeating_demands};
use crate::read::sheets::sheet::Cell;
use crate::read::sheets::tables::Block;
use crate::read::sheets::texts::Content;

pub struct Facts<'a> {
    pub(super) draft: Draft,
    pub(super) amounts: Amounts<'a>,
    rules: JobRules<'a>,
    /// The capacities that are stated, by resource and agent.
    pub(super) capacities: BTreeSet<(usize, usize)>,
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
        let mut next_job = 0;
        for row in block.rows() {
            let Instance { agents, jobs, .. } = &self.draft.instance;
            // Jobs mostly come in the order of their list, which spares the search by name.
            let find = |name: &str| {
                if next_job < jobs.len() && jobs.get(next_job) == name {
                    Ok(next_job)
                } else {
                    jobs.require(name)
                }
            };
            let job = block.job.map(|it| job_memo.index(row.cell(it), find)).transpose()?;
            next_job = job.map_or(0, |job| job + 1);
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

    #[inline(always)]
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
