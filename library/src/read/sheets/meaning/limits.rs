//! Reads what the tables say about each agent.

use super::facts::Facts;
use super::roles::{Role, Vocabulary};
use crate::model::{Number, check_not_negative, whole_count};
use crate::read::draft::Quantity;
use crate::read::sheets::language::Limit;
use crate::read::sheets::numbers::{is_dash, is_unlimited};
use crate::read::sheets::sheet::Cell;
use crate::read::sheets::tables::Block;
use crate::read::sheets::texts::Content;
use anyhow::{Result, ensure};

impl<'a> Facts<'a> {
    pub(super) fn read_limit_rows(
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

    /// Reads something about an agent. A list of pairs may repeat it, or give it once.
    pub(super) fn limit(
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
}
