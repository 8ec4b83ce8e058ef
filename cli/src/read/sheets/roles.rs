//! Works out the agents, the resources, and what each column of each table holds.

use std::collections::HashSet;

use anyhow::{Result, bail, ensure};

use super::block::Block;
use super::keywords::{Keyword, names_capacity};
use super::numerals::{is_numeric, is_unlimited};
use super::sheet::{Cell, Row};
use crate::model::{Kind, Names, Objective, closest, fold, quoted};
use crate::read::draft::{PLAIN_RESOURCE, Quantity};
use crate::read::is_mark;

/// What a column, or a row of limits, holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A job's or a pair's cost or demand.
    Amount(Quantity),
    /// One agent's column of a grid.
    Agent(usize),
    Capacity(usize),
    MaxJobs,
    UnassignedCost,
    Pinned,
    Together,
    Apart,
}

/// The names that headings are matched against.
pub struct Vocabulary {
    pub agents: Names,
    pub resources: Names,
    /// The objective that the word for the costs implies.
    pub implied: Option<Objective>,
    /// Whether a table lists the agents. If not, the columns and the pairs name them.
    pub agents_are_listed: bool,
}

impl Vocabulary {
    pub fn of(blocks: &[Block]) -> Result<Self> {
        let lists = || blocks.iter().filter(|block| block.job.is_none() && !block.is_transposed);
        let mut this = Self {
            agents: Names::new(Kind::Agent),
            resources: Names::new(Kind::Resource),
            implied: None,
            agents_are_listed: lists().next().is_some(),
        };
        for (position, block) in lists().enumerate() {
            for &row in &block.rows {
                let add = if position == 0 { Names::add } else { Names::find_or_add };
                block.label(row).with_text(|name| add(&mut this.agents, name))?;
            }
            for heading in block.headings().filter(|&heading| holds_capacities(block, heading)) {
                this.add_resource(heading)?;
            }
        }
        for block in blocks.iter().filter(|block| block.job.is_some()) {
            let labels = block.limit_rows.iter().map(|&row| block.label(row));
            let headings = block.headings().filter(|_| block.agent.is_some());
            for cell in labels.chain(headings).filter(|cell| names_capacity(cell.text)) {
                this.add_resource(cell)?;
            }
        }
        if !this.agents_are_listed {
            let has_pairs = blocks.iter().any(|block| block.agent.is_some());
            blocks.iter().try_for_each(|block| this.infer_agents(block, has_pairs))?;
        }
        ensure!(
            !this.agents.is_empty(),
            "found no agents: give each a column of costs, or list them under the heading `agent`"
        );
        this.name_plain_resource(blocks)?;
        Ok(this)
    }

    /// Beside a plain `capacity`, the one column of numbers that is left over holds the demands.
    fn name_plain_resource(&mut self, blocks: &[Block]) -> Result<()> {
        // In a lone table, "capacity (h)" gives a unit unless some column is called "h".
        let names_no_column =
            |block: &Block| block.headings().all(|it| self.demand_in(it.text).is_none());
        let is_plain = self.resources.find(PLAIN_RESOURCE).is_some()
            || matches!(blocks, [only] if names_no_column(only));
        if self.resources.len() != 1 || !is_plain {
            return Ok(());
        }
        let mut candidates = Vec::new();
        for block in blocks.iter().filter(|block| block.job.is_some() && !block.is_transposed) {
            let has_costs = block.headings().any(|it| self.agents.find(it.text).is_some());
            let is_left_over = |heading: &Cell| {
                let is_load = heading.keyword() == Some(Keyword::Cost(Objective::MinMaxLoad));
                (matches!(heading.keyword(), None | Some(Keyword::Demand))
                    || (is_load && has_costs))
                    && self.agents.find(heading.text).is_none()
                    && Keyword::rule_near(heading.text).is_none()
                    && block.first_number(*heading).is_some()
            };
            candidates.extend(block.headings().filter(is_left_over));
        }
        if let [only] = candidates[..]
            && only.keyword() != Some(Keyword::Demand)
        {
            self.resources = Names::new(Kind::Resource);
            self.add_resource(only)?;
        }
        Ok(())
    }

    fn add_resource(&mut self, cell: Cell) -> Result<()> {
        cell.with_text(|text| self.resources.find_or_add(resource_name(text))).map(drop)
    }

    fn infer_agents(&mut self, block: &Block, has_pairs: bool) -> Result<()> {
        if let Some(column) = block.agent {
            for row in &block.rows {
                row.cell(column).with_text(|name| self.agents.find_or_add(name))?;
            }
            return Ok(());
        }
        for heading in block.headings() {
            let limits = || block.limit_rows.iter().map(|row| row.cell(heading.column));
            let is_limit = |cell: Cell| is_numeric(cell) || is_unlimited(cell);
            let is_unclaimed =
                heading.keyword().is_none() && self.demand_in(heading.text).is_none();
            let has_costs = !has_pairs && block.first_number(heading).is_some();
            let is_agent = limits().any(is_limit)
                || (has_costs && limits().any(|cell| !cell.is_blank()))
                || (has_costs && self.resources.is_empty());
            if is_unclaimed && is_agent {
                if !limits().any(is_limit) {
                    refuse_misspelling(heading)?;
                }
                heading.with_text(|name| self.agents.find_or_add(name))?;
            }
        }
        Ok(())
    }

    /// The resource whose demands a heading or a sheet's name announces.
    fn demand_in(&self, text: &str) -> Option<usize> {
        let is_only = Keyword::of(text) == Some(Keyword::Demand) && self.resources.len() == 1;
        let named = self.resources.find(Keyword::Demand.qualifier(text).unwrap_or(text));
        named.filter(|_| !names_capacity(text)).or(is_only.then_some(0))
    }

    /// The quantity that a heading or a sheet's name announces.
    pub fn quantity_in(&mut self, text: &str) -> Option<Quantity> {
        if let Some(resource) = self.demand_in(text) {
            return Some(Quantity::Demand(resource));
        }
        let Keyword::Cost(objective) = Keyword::of(text)? else { return None };
        self.implied.get_or_insert(objective);
        Some(Quantity::Cost)
    }

    /// The role of a row of limits, or of a column about agents.
    pub fn limit_in(&self, text: &str) -> Option<Role> {
        match Keyword::of(text) {
            Some(Keyword::MaxJobs) => Some(Role::MaxJobs),
            _ if names_capacity(text) && self.resources.len() == 1 => Some(Role::Capacity(0)),
            _ => self.resources.find(resource_name(text)).map(Role::Capacity),
        }
    }

    fn role(&mut self, block: &Block, heading: Cell) -> Option<Role> {
        let (text, keyword) = (heading.text, heading.keyword());
        let is_limit = keyword == Some(Keyword::MaxJobs) || names_capacity(text);
        if block.job.is_none() || (block.agent.is_some() && is_limit) {
            return self.limit_in(text);
        }
        if let Some(agent) = self.agents.find(text).filter(|_| block.agent.is_none()) {
            return Some(Role::Agent(agent));
        }
        self.quantity_in(text).map(Role::Amount).or_else(|| match keyword? {
            Keyword::UnassignedCost => Some(Role::UnassignedCost),
            Keyword::Pinned => Some(Role::Pinned),
            Keyword::Together => Some(Role::Together),
            Keyword::Apart => Some(Role::Apart),
            _ => None,
        })
    }

    /// The heading and role of each column that is read. Others are refused, or warned about.
    pub fn columns<'a>(
        &mut self,
        block: &Block<'a>,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<(Cell<'a>, Role)>> {
        check_unheaded_cells(block, warnings)?;
        let (mut columns, mut unknown) = (Vec::new(), Vec::new());
        let mut seen = HashSet::new();
        for heading in block.headings() {
            let role = self.role(block, heading);
            let may_repeat = matches!(role, None | Some(Role::Together | Role::Apart));
            if !seen.insert(fold(heading.text)) && !may_repeat {
                return Err(heading.fault(format!("duplicate column {}", quoted(heading.text))));
            }
            match role {
                Some(role) => columns.push((heading, role)),
                None if matches!(heading.keyword(), Some(Keyword::Note | Keyword::Total)) => {}
                None => unknown.push(heading),
            }
        }
        for heading in unknown {
            refuse_misspelling(heading)?;
            if block.first_number(heading).is_some() {
                return Err(self.unknown_column(heading));
            }
            let name = quoted(heading.text);
            warnings.push(format!("{}: the column {name} is ignored", heading.place()));
        }
        Ok(columns)
    }

    /// Numbers are never ignored: they could be an agent's costs or a resource's demands.
    fn unknown_column(&self, heading: Cell) -> anyhow::Error {
        let known: Vec<_> = self.agents.iter().chain(self.resources.iter()).collect();
        let name = quoted(heading.text);
        let advice = match closest(heading.text, &known) {
            Some(meant) => format!("did you mean {}?", quoted(meant)),
            None => {
                "give it a capacity (`inf` is no limit), or start its heading with `note`".into()
            }
        };
        heading.fault(format!(
            "the column {name} holds numbers, but is no agent or resource: {advice}"
        ))
    }
}

/// The resource in "hours", "capacity hours" or plain "capacity".
fn resource_name(text: &str) -> &str {
    let is_plain = Keyword::of(text) == Some(Keyword::Capacity);
    if is_plain { PLAIN_RESOURCE } else { Keyword::Capacity.qualifier(text).unwrap_or(text) }
}

/// In a table of agents, every column of numbers is a resource.
fn holds_capacities(block: &Block, heading: Cell) -> bool {
    let has_no_limit = |row: &Row| is_unlimited(row.cell(heading.column));
    !matches!(heading.keyword(), Some(Keyword::MaxJobs | Keyword::Note | Keyword::Total))
        && Keyword::rule_near(heading.text).is_none_or(|_| names_capacity(heading.text))
        && (block.first_number(heading).is_some() || block.rows.iter().all(has_no_limit))
}

/// A misspelt rule must not be dropped like a column of remarks.
fn refuse_misspelling(heading: Cell) -> Result<()> {
    let Some(meant) = Keyword::rule_near(heading.text) else { return Ok(()) };
    let name = quoted(heading.text);
    Err(heading.fault(match heading.keyword() {
        Some(_) => format!("the column {name} does not belong in this table"),
        None => format!("unknown column {name}: did you mean `{meant}`?"),
    }))
}

/// A value without a heading often comes from a comma that split a cell in two.
fn check_unheaded_cells(block: &Block, warnings: &mut Vec<String>) -> Result<()> {
    let is_unheaded =
        |cell: &Cell| block.header.cell(cell.column).is_blank() && !block.is_key(cell.column);
    let rows = block.rows.iter().chain(&block.limit_rows);
    let unheaded: Vec<_> = rows.flat_map(|row| row.cells()).filter(is_unheaded).collect();
    if let Some(cell) = unheaded.iter().find(|&&cell| is_numeric(cell) || is_mark(cell.text)) {
        bail!(
            "{}: {} has no heading; if a name or a number holds the separator, put it in quotes",
            cell.place(),
            quoted(cell.text)
        );
    }
    if let Some(cell) = unheaded.first() {
        warnings.push(format!("{}: text without a heading is ignored", cell.place()));
    }
    Ok(())
}
