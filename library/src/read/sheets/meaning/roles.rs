//! Works out what each column of each table holds.

use std::collections::HashSet;

use anyhow::Result;

use super::resources::Resources;
use crate::model::{Names, Objective, Scope, fold};
use crate::read::draft::Quantity;
use crate::read::sheets::account::Account;
use crate::read::sheets::language::{Keyword, Limit, LimitName, Sense, Senses, words};
use crate::read::sheets::sheet::Cell;
use crate::read::sheets::tables::{Block, Settings};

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
                    && words(title).contains(&fold(name))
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
            // Numbers under "spread" are more likely a statistic.
            Keyword::Spread(Scope::Zone, _)
                if !self.resources.has_zones() && block.has_numbers(heading) =>
            {
                return None;
            }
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
