//! Works out what each column of each table holds.

use std::collections::HashSet;

use anyhow::{Result, bail};

use super::names::is_remark;
use super::resources::Resources;
use crate::model::{Names, Objective, Scope, closest, fold, quoted};
use crate::read::draft::Quantity;
use crate::read::sheets::account::Account;
use crate::read::sheets::language::{Keyword, Limit, LimitName, Sense, Senses};
use crate::read::sheets::sheet::Cell;
use crate::read::sheets::tables::{Block, Settings};
use crate::read::sheets::texts::Content;

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// A job's or a pair's cost or demand.
    Amount(Quantity),
    /// One agent's column of a grid.
    Agent(usize),
    /// Something about the row's agent, and the resource if it concerns one.
    Limit(Limit, usize),
    UnassignedCost,
    Pinned,
    Copies,
    CurrentAgent,
    Together,
    Apart,
    Spread(Scope, usize),
}

/// The names that headings are matched against.
pub struct Vocabulary<'a> {
    pub agents: Names,
    pub resources: Resources<'a>,
    pub settings: Settings,
    /// The objective that the word for the costs implies.
    pub implied: Option<Objective>,
}

impl<'a> Vocabulary<'a> {
    /// The quantity in the agents' columns of a table. Only with several grids do loose titles count.
    pub fn grid_quantity(&mut self, block: &Block, tables: usize) -> Quantity {
        let [corner, title, sheet] = block.titles();
        // The name of a lone sheet says nothing about its grid.
        let titles = if tables > 1 { vec![corner, sheet, title] } else { vec![corner] };
        let named = titles.iter().find_map(|title| self.quantity_in(title));
        let mentioned = || {
            let is_in = |name: &str, title: &&str| {
                let senses = Senses::of(title);
                senses.are_all_known
                    && !senses.mentions_any(&[Sense::Cost, Sense::Profit])
                    && crate::read::sheets::language::words(title).contains(&fold(name))
            };
            let has_own_column = |at: usize| {
                block.headings().any(|it| self.resources.demand_in(it.text) == Some(at))
            };
            let resource = self
                .resources
                .names
                .iter()
                .position(|name| titles[1..].iter().any(|title| is_in(&name, title)));
            resource.filter(|&at| !has_own_column(at)).map(Quantity::Demand)
        };
        named.or_else(mentioned).unwrap_or(Quantity::Cost)
    }

    fn quantity_in(&mut self, text: &str) -> Option<Quantity> {
        if let Some(resource) = self.resources.demand_in(text) {
            return Some(Quantity::Demand(resource));
        }
        let Keyword::Cost(objective) = Keyword::of(text)? else { return None };
        self.implied.get_or_insert(objective);
        Some(Quantity::Cost)
    }

    fn role(&mut self, block: &Block, heading: Cell, is_grid: bool) -> Option<Role> {
        let text = heading.text;
        let limit =
            self.resources.limit_in(text).map(|(limit, resource)| Role::Limit(limit, resource));
        if block.job.is_none()
            || (block.is_pairs() && limit.is_some() && self.resources.demand_in(text).is_none())
        {
            return limit;
        }
        if let Some(agent) = self.agents.find(text).filter(|_| block.agent.is_none()) {
            return Some(Role::Agent(agent));
        }
        if let Some(resource) = self.resources.demand_in(text) {
            return Some(Role::Amount(Quantity::Demand(resource)));
        }
        Some(match heading.keyword()? {
            // The agents' own columns would override every cell of this one.
            Keyword::Cost(_) if is_grid => return None,
            Keyword::Cost(_) => Role::Amount(self.quantity_in(text)?),
            Keyword::UnassignedCost => Role::UnassignedCost,
            Keyword::Pinned => Role::Pinned,
            Keyword::Together => Role::Together,
            Keyword::Apart => Role::Apart,
            Keyword::Copies => Role::Copies,
            Keyword::Spread(scope, most) => Role::Spread(scope, most),
            Keyword::CurrentAgent if self.settings.counts_moves() => Role::CurrentAgent,
            _ => return None,
        })
    }

    /// The role of a column whose heading is no keyword, but usually means one.
    fn usual_role(
        &mut self,
        block: &Block,
        heading: Cell,
        may_be_cost: bool,
        account: &mut Account,
    ) -> Option<Role> {
        let senses = heading.senses();
        let has_amounts = block.has_amounts(heading);
        let names_agents = || {
            block
                .sample()
                .map(|row| row.cell(heading.column))
                .all(|it| it.is_blank() || self.agents.find(it.text).is_some())
        };
        let (role, keyword) = match () {
            () if block.job.is_none() || heading.keyword().is_some() => return None,
            () if senses.is(Sense::Cost) && has_amounts && may_be_cost => {
                return Some(Role::Amount(Quantity::Cost));
            }
            () if senses.is(Sense::Profit) && has_amounts && may_be_cost => {
                self.implied.get_or_insert(Objective::MaxProfit);
                (Role::Amount(Quantity::Cost), "profit")
            }
            () if senses.is(Sense::Optional) && has_amounts => {
                (Role::UnassignedCost, "unassigned cost")
            }
            () if senses.is(Sense::Pinned) && names_agents() => (Role::Pinned, "pinned"),
            () if senses.is(Sense::Together) && block.has_repeats(heading.column) => {
                (Role::Together, "together")
            }
            () if senses.is(Sense::Apart) && block.has_repeats(heading.column) => {
                (Role::Apart, "apart")
            }
            () => return None,
        };
        account.warn(heading.place(), format!("{} is read as `{keyword}`", heading.quoted()));
        Some(role)
    }

    /// The heading and role of each column that is read. Others are refused, or warned about.
    pub fn columns(
        &mut self,
        block: &Block<'a>,
        grid: Quantity,
        account: &mut Account,
    ) -> Result<Vec<(Cell<'a>, Role)>> {
        self.check_unheaded_cells(block, account)?;
        let agent_columns = block
            .headings()
            .filter(|it| block.lists_jobs() && self.agents.find(it.text).is_some())
            .count();
        let is_grid = grid == Quantity::Cost && agent_columns == self.agents.len();
        let (mut columns, mut unknown, mut seen) = (Vec::new(), Vec::new(), HashSet::new());
        for heading in block.headings() {
            let role = self.role(block, heading, is_grid);
            let may_repeat =
                matches!(role, None | Some(Role::Together | Role::Apart | Role::Spread(..)));
            if !seen.insert(fold(heading.text)) && !may_repeat {
                return Err(heading.fault(format!("duplicate column {}", heading.quoted())));
            }
            match role {
                Some(role) => columns.push((heading, role)),
                None => unknown.push(heading),
            }
        }
        for heading in unknown {
            let may_be_cost =
                !is_grid && columns.iter().all(|it| it.1 != Role::Amount(Quantity::Cost));
            match self.usual_role(block, heading, may_be_cost, account) {
                Some(role) => columns.push((heading, role)),
                None => self.skip_column(block, heading, is_grid, account)?,
            }
        }
        columns.sort_by_key(|(heading, _)| heading.column);
        Ok(columns)
    }

    fn skip_column(
        &mut self,
        block: &Block,
        heading: Cell,
        is_grid: bool,
        account: &mut Account,
    ) -> Result<()> {
        let name = heading.quoted();
        let reason = if is_remark(heading) {
            "remarks or totals"
        } else if is_grid && matches!(heading.keyword(), Some(Keyword::Cost(_))) {
            account.warn(
                heading.place(),
                format!("the column {name} is ignored, since each agent has its own"),
            );
            "each agent has its own"
        } else {
            refuse_misspelling(heading)?;
            if block.has_numbers(heading) {
                return Err(self.unknown_column(block, heading));
            }
            let cells =
                || block.sample().map(|row| row.cell(heading.column)).filter(|it| !it.is_blank());
            let names_agents =
                cells().next().is_some() && cells().all(|it| self.agents.find(it.text).is_some());
            let hint = if names_agents {
                ": if the jobs must go to these agents, head it `pinned`"
            } else {
                ""
            };
            account.warn(heading.place(), format!("the column {name} is ignored{hint}"));
            let is_setting = heading.senses().mentions(Sense::Objective) || cells().count() < 2;
            cells()
                .chain([heading])
                .filter(|_| is_setting)
                .try_for_each(|cell| self.settings.take_stray(cell, account))?;
            "text that means nothing here"
        };
        account.columns(
            block.header,
            heading.column..=heading.column,
            format!("skipped: {name}, {reason}"),
        );
        Ok(())
    }

    /// Numbers are never ignored: they could be an agent's costs or a resource's demands.
    fn unknown_column(&self, block: &Block, heading: Cell) -> anyhow::Error {
        let known: Vec<_> = self.agents.iter().chain(self.resources.names.iter()).collect();
        let advice = match (closest(heading.text, &known), LimitName::of(heading.text)) {
            (Some(meant), _) if block.headings().all(|it| fold(it.text) != fold(meant)) => format!("did you mean {}?", quoted(meant)),
            (_, Some(name)) if name.certainty > crate::read::sheets::language::Certainty::Hinted => format!("`{}` belongs to the agents, as a row below their columns or a column of their table", name.limit),
            _ if block.is_pairs() => "head it `cost`, `profit` or `load`, give it a capacity, or start its heading with `note`".into(),
            _ => "its capacity is missing. Give it one (`inf` is no limit), or start its heading with `note`".into(),
        };
        heading.fault(format!(
            "the column {} holds numbers, but is no agent or resource: {advice}",
            heading.quoted()
        ))
    }

    /// A value without a heading often comes from a comma that split a cell in two.
    fn check_unheaded_cells(&mut self, block: &Block, account: &mut Account) -> Result<()> {
        let is_unheaded =
            |cell: &Cell| block.header.cell(cell.column).is_blank() && !block.is_key(cell.column);
        let has_gaps = block
            .header
            .cells()
            .last()
            .is_some_and(|it| it.column as usize >= block.header.width());
        let may_have_some = |row: &crate::read::sheets::sheet::Row| {
            has_gaps
                || row.cells().last().is_some_and(|it| it.column as usize >= block.header.width())
        };
        let limits = block
            .limit_rows
            .iter()
            .flat_map(|(row, _)| row.cells().filter(|it| it.column != block.caption(*row).column));
        let unheaded: Vec<_> = block
            .rows()
            .filter(may_have_some)
            .flat_map(|row| row.cells())
            .chain(limits)
            .filter(is_unheaded)
            .collect();
        // An export numbers its rows in a first column without a heading.
        let is_index = |cell: &Cell| {
            cell.column < block.corner().column
                && cell.text.parse::<u32>().is_ok()
                && !block.has_repeats(cell.column)
        };
        let index = unheaded.first().filter(|it| is_index(it)).map(|it| it.column);
        let is_value = |cell: &&Cell| {
            Some(cell.column) != index
                && (cell.is_numeric()
                    || (cell.content == Content::Mark && cell.text.chars().count() == 1))
        };
        if let Some(cell) = unheaded.iter().find(is_value) {
            bail!(
                "{}: {} has no heading; if a name or a number holds the separator, put it in quotes",
                cell.place(),
                cell.quoted()
            );
        }
        account.warn_of_all(&unheaded, "text without a heading is ignored");
        for column in std::collections::BTreeSet::from_iter(unheaded.iter().map(|it| it.column)) {
            account.columns(block.header, column..=column, "skipped: it has no heading");
        }
        unheaded.iter().try_for_each(|&cell| self.settings.take_stray(cell, account))
    }

    /// A role in words.
    pub fn describe(&self, role: Role, grid: Quantity) -> String {
        let quantity = |quantity| match quantity {
            Quantity::Cost => "costs".into(),
            Quantity::Demand(resource) => {
                format!("demands for {}", self.resources.names.label(resource))
            }
        };
        match role {
            Role::Amount(amount) => quantity(amount),
            Role::Agent(_) => format!("{} on each agent", quantity(grid)),
            Role::Limit(limit @ (Limit::Capacity | Limit::MinUse), at) => {
                format!("{limit} of {}", self.resources.names.label(at))
            }
            Role::Limit(limit, _) => limit.to_string(),
            Role::UnassignedCost => "unassigned cost".into(),
            Role::Pinned => "pinned".into(),
            Role::Copies => "copies".into(),
            Role::CurrentAgent => "current agent".into(),
            Role::Together => "together".into(),
            Role::Apart => "apart".into(),
            Role::Spread(Scope::Agent, most) => format!("spread, at most {most} per agent"),
            Role::Spread(Scope::Zone, most) => format!("spread, at most {most} per zone"),
        }
    }
}

/// A misspelt rule must not be dropped like a column of remarks.
pub fn refuse_misspelling(heading: Cell) -> Result<()> {
    let Some(meant) = Keyword::rule_near(heading.text) else { return Ok(()) };
    let name = heading.quoted();
    Err(heading.fault(match (heading.keyword(), LimitName::keyword(meant)) {
        (Some(_), Some(_)) => format!("the column {name} does not belong in this table: it is about agents, so make it a row below theirs"),
        (Some(_), None) => format!("the column {name} does not belong in this table: it is about jobs"),
        (None, _) => format!("unknown column {name}: did you mean `{meant}`?"),
    }))
}
