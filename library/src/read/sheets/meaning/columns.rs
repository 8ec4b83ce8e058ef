//! Gives each column its role: by what is written, or else by two signs.

use anyhow::Result;

use super::resources::Resources;
use crate::model::{Kind, Names, Objective, Scope, fold};
use crate::read::sheets::account::Account;
use crate::read::sheets::numbers::is_unlimited;
use crate::read::sheets::tables::{
    Column, Holds, Rows, STRONG_BITS, TELLING_BITS, Table, derived_column,
};
use crate::read::sheets::words::{MEASURES, Sense, Sense::*, Term};

/// What a column that is worked out from the agents' may be called.
const DERIVED: [Sense; 5] = [Sum, Average, Least, Most, Statistic];
/// What a column of numbers may be about, other than an agent.
const QUANTITIES: [Sense; 12] = [
    Attribute, Average, Cost, Count, Identifier, Merit, Optional, Places, Profit, Resource,
    Statistic, Sum,
];

/// What a table's columns are compared with.
struct Scene<'t, 'a> {
    table: &'t Table<'a>,
    agents: &'t Names,
    jobs: &'t Names,
    /// Whether a list, a number or a row of capacities says who the agents are.
    is_closed: bool,
    has_setups: bool,
    /// The columns that a total across the agents would count.
    summed: Vec<u32>,
}

/// Adds the agents that only a grid's headings name. Leaves open the numbers that may be demands.
pub fn assign_roles(
    tables: &mut [Table],
    agents: &mut Names,
    jobs: &Names,
    account: &mut Account,
) -> Result<()> {
    let are_listed = !agents.is_empty();
    let is_closed =
        are_listed || tables.iter().flat_map(|it| &it.limits).any(|it| it.1.is(Term::Capacity));
    let has_setups = tables.iter().any(|table| table.has_heading(|it| it.is(Term::Setup)));
    // A table with limits comes first, as it names the agents for the others.
    let mut order = Vec::from_iter(tables.iter_mut());
    order.sort_by_key(|table| table.limits.is_empty());
    for table in order {
        let mut scene = Scene { table, agents, jobs, is_closed, has_setups, summed: Vec::new() };
        scene.summed =
            table.columns.iter().filter(|it| scene.is_summed(it)).map(|it| it.index).collect();
        let roles = Vec::from_iter(table.columns.iter().map(|it| scene.role(it, account)));
        table.columns.iter_mut().zip(roles).for_each(|(column, role)| column.role = role);
        let mut own = Names::new(Kind::Agent);
        for name in table.with_role(Some(Term::Agent)).map(|it| it.label.cell) {
            name.with_text(|it| own.add(it))?;
            name.with_text(
                |it| if are_listed { agents.require(it) } else { agents.find_or_add(it) },
            )?;
        }
    }
    Ok(())
}

fn doubt(column: &Column, why: &str, roles: &[Term], account: &mut Account) -> Option<Term> {
    let hint = column.label.hint().filter(|&it| !column.label.is(it));
    account.doubt(column.label.cell, why, hint.into_iter().chain(roles.iter().copied()));
    Some(Term::Skip)
}

fn read_as(column: &Column, role: Term, account: &mut Account) -> Option<Term> {
    let what =
        if role == Term::Skip { "is skipped".into() } else { format!("is read as `{role}`") };
    account.warn(column.label.cell, what);
    Some(role)
}

impl Scene<'_, '_> {
    /// Whether it has its own limit, or the name of an agent.
    fn is_agent(&self, column: &Column) -> bool {
        let limits = self.table.limits.iter().filter(|it| !it.1.is(Term::Zone));
        let mut limits = limits.map(|it| it.0.cell(column.index));
        let name = column.label.cell.text;
        let has_own = limits.any(|it| it.is_amount() || is_unlimited(it.text));
        self.table.is_of(Rows::Jobs)
            && !name.is_empty()
            && (has_own || self.agents.find(name).is_some())
    }

    fn is_summed(&self, column: &Column) -> bool {
        let is_free = !self.is_closed && column.has_amounts() && column.label.term.is_none();
        let senses = column.label.senses;
        (is_free || self.is_agent(column)) && !senses.is_about(&DERIVED) && !senses.is(Identifier)
    }

    fn role(&self, column: &Column, account: &mut Account) -> Option<Term> {
        let label = &column.label;
        let is_total = || {
            label.senses.mentions(Sum) && derived_column(self.table, column, &self.summed).is_some()
        };
        let may_be_name = !label.is_stated && column.has_amounts() && !self.is_closed;
        match label.term {
            // A limit that is the sum of the others' is not the column's own.
            _ if !label.is_stated && self.is_agent(column) => {
                Some(if is_total() { Term::Skip } else { Term::Agent })
            }
            Some(Term::Skip) if may_be_name && self.table.limits.is_empty() => {
                doubt(column, "could be notes or an agent", &[Term::Agent], account)
            }
            Some(Term::Choice(_)) if may_be_name => self.of_numbers(column, account),
            Some(term) => self.of_term(column, term, account),
            None if label.cell.is_blank() => match column.holds {
                Holds::Numbers if !self.counts_up(column) => {
                    doubt(column, "has no heading", &[], account)
                }
                Holds::Marks | Holds::Measures => doubt(column, "has no heading", &[], account),
                _ => Some(Term::Skip),
            },
            None if column.has_amounts() => self.of_numbers(column, account),
            None => self.of_text(column, account),
        }
    }

    fn of_term(&self, column: &Column, term: Term, account: &mut Account) -> Option<Term> {
        let table = self.table;
        let is_of_agents = table.is_of(Rows::Agents) || table.agent_column().is_some();
        let belongs = match term {
            // A resource may have any of these names.
            Term::Cost | Term::Profit | Term::Load | Term::Demand => return None,
            Term::Family if !self.has_setups => return read_as(column, Term::Skip, account),
            Term::Setup if table.is_of(Rows::Agents) => return None,
            Term::Skip => true,
            Term::Agent => table.is_of(Rows::Jobs),
            Term::Setup => table.names_jobs() || table.is_of(Rows::Families),
            Term::Capacity | Term::MinUse | Term::MaxJobs | Term::MinJobs
                if table.is_of(Rows::Zones) =>
            {
                true
            }
            _ if term.is_limit() || term == Term::Zone => is_of_agents,
            _ => table.names_jobs() && (term.is_job_text() || term.is_job_number()),
        };
        if belongs {
            Some(term)
        } else {
            doubt(column, "does not belong in this table", &[], account)
        }
    }

    fn of_text(&self, column: &Column, account: &mut Account) -> Option<Term> {
        let (table, label) = (self.table, &column.label);
        let headings =
            table.columns.iter().filter(|it| self.summed.binary_search(&it.index).is_ok());
        let is_agent = |name: &str| {
            self.agents.find(name).is_some()
                || headings.clone().any(|it| fold(it.label.text) == fold(name))
        };
        let names_agents = table.names_jobs() && self.mostly(column, is_agent);
        let is_own_name =
            table.rows().take(20).all(|it| it.cell(column.index).text == table.name(it).text);
        let names_jobs = !is_own_name && self.mostly(column, |name| self.jobs.find(name).is_some());
        let is_bound =
            label.senses.mentions_any(&[Most, Least]) && label.text.contains(char::is_numeric);
        let is_rule = is_bound || Term::near(label.text).is_some() || label.senses.is(Optional);
        let sets = [Term::Together, Term::Apart, Term::Spread(Scope::Agent, 2)];
        match label.usual() {
            Some(term @ (Term::Pinned | Term::CurrentAgent)) if names_agents => {
                read_as(column, term, account)
            }
            Some(term @ (Term::Together | Term::Apart)) if table.has_repeats(column) => {
                read_as(column, term, account)
            }
            Some(Term::Zone) if table.is_of(Rows::Agents) => read_as(column, Term::Zone, account),
            _ if names_agents => {
                doubt(column, "holds agents' names", &[Term::Pinned, Term::CurrentAgent], account)
            }
            _ if names_jobs => doubt(column, "holds jobs' names", &sets[..2], account),
            _ if is_rule || label.hint().is_some_and(Term::is_job_text) => {
                doubt(column, "seems to state a rule that is not understood", &sets, account)
            }
            _ if column.holds == Holds::Marks && label.senses.is_about(&MEASURES) => None,
            _ if column.holds == Holds::Marks && !self.is_closed && table.is_of(Rows::Jobs) => {
                Some(Term::Agent)
            }
            _ => read_as(column, Term::Skip, account),
        }
    }

    /// Whether most cells hold such a name.
    fn mostly(&self, column: &Column, is_name: impl Fn(&str) -> bool) -> bool {
        let cells = self.table.sample(column).take(100);
        let names =
            cells.clone().filter(|it| it.text.split([',', ';']).any(|it| is_name(it.trim())));
        2 * names.count() > cells.count()
    }

    /// A column of numbers that has no limit of its own.
    fn of_numbers(&self, column: &Column, account: &mut Account) -> Option<Term> {
        let (table, senses) = (self.table, column.label.senses);
        let derived = derived_column(table, column, &self.summed);
        let is_whole = table.sample(column).all(|it| it.text.bytes().all(|it| it.is_ascii_digit()));
        let is_unique = is_whole && (!table.has_repeats(column) || table.agent_column().is_some());
        let is_no_agent = self.is_closed || !table.limits.is_empty() || self.counts_up(column);
        let is_named = senses.is_about(&DERIVED) || senses.mentions(Sum);
        match derived {
            Some(bits) if is_named && (is_no_agent || bits > TELLING_BITS) => Some(Term::Skip),
            _ if senses.is_about(&[Identifier]) && is_unique && is_no_agent => Some(Term::Skip),
            _ if self.is_closed || !table.is_of(Rows::Jobs) || self.is_quantity(column) => None,
            Some(STRONG_BITS..) => doubt(
                column,
                "is worked out from other columns, unless by chance",
                &[Term::Agent],
                account,
            ),
            _ => Some(Term::Agent),
        }
    }

    /// Whether some sign speaks against an agent. Beside agents with limits, a weak one is enough.
    fn is_quantity(&self, column: &Column) -> bool {
        let (table, senses) = (self.table, column.label.senses);
        let has = |sense| table.has_heading(|it| it.senses.mentions(sense));
        let is_constant = table.body.len() > 2
            && table.cells(column).map(|it| it.text).is_sorted_by(|a, b| a == b);
        let is_alone = table.columns.iter().filter(|it| it.holds != Holds::Text).nth(1).is_none()
            && table.body.len() > 1;
        let is_odd = senses.mentions_any(&QUANTITIES) || self.counts_up(column) || is_constant;
        senses.is_about(&QUANTITIES)
            || Term::near(column.label.text).is_some()
            || (senses.mentions_any(&[Cost, Resource]) && has(Cost) && has(Resource))
            || if table.limits.is_empty() { is_alone } else { is_odd }
    }

    /// Whether the cells are 1, 2, 3 or the like.
    fn counts_up(&self, column: &Column) -> bool {
        let numbers = self.table.cells(column).take(100).map(|it| it.text.parse::<u64>().ok());
        let follows = |one: &Option<u64>, next: &Option<u64>| {
            one.is_some() && one.map(|it| it.wrapping_add(1)) == *next
        };
        self.table.body.len() > 1 && numbers.is_sorted_by(follows)
    }
}

/// An open column is a resource's, a limit by a usual word, the costs, or in doubt. Returns the
/// objective that the costs' heading implies. `are_loads` if a lone column can be nothing else.
pub fn settle_open_columns<'a>(
    tables: &mut [Table<'a>],
    resources: &Resources<'a>,
    are_loads: bool,
    account: &mut Account,
) -> Option<Objective> {
    tables.iter_mut().for_each(|table| resources.claim(table));
    let has_costs = |it: &Table| it.is_grid() && it.grid_resource.is_none();
    let names_costs =
        |it: &Table| it.with_role(None).any(|it| it.label.term.and_then(Term::objective).is_some());
    let lacks_costs =
        !tables.iter().any(|it| has_costs(it) || (it.names_jobs() && names_costs(it)));
    if resources.names.is_empty() && tables.iter().any(Table::has_choices) {
        tables.iter_mut().for_each(|table| settle_for_form(table, account));
    }
    let mut implied = None;
    for table in tables {
        let (is_alone, is_grid) = (table.with_role(None).count() == 1, table.is_grid());
        let (is_of_jobs, mut needs_costs) = (table.names_jobs(), !has_costs(table));
        for column in table.columns.iter_mut().filter(|it| it.role.is_none()) {
            let usual = column.label.usual();
            let cost = usual
                .filter(|it| it.objective().is_some())
                .or((are_loads && is_alone).then_some(Term::Load));
            let cost = column.label.term.or(cost.filter(|_| lacks_costs)).and_then(Term::objective);
            column.role = match usual.filter(|it| it.is_limit() && *it != Term::Capacity) {
                Some(limit) if !is_of_jobs => read_as(column, limit, account),
                _ if is_of_jobs && cost.is_some() && std::mem::take(&mut needs_costs) => {
                    implied = implied.or(cost);
                    Some(Term::Cost)
                }
                _ => unaccounted(column, is_of_jobs, is_grid, account),
            };
        }
    }
    implied
}

/// Beside choices and no demands, a capacity counts jobs, and other numbers are other answers.
fn settle_for_form(table: &mut Table, account: &mut Account) {
    let is_form = table.has_choices();
    for column in &mut table.columns {
        let role = match (column.role, column.label.hint()) {
            (None, None) if is_form && !column.label.senses.mentions_any(&MEASURES) => Term::Skip,
            (None | Some(Term::Capacity), Some(Term::Capacity | Term::MaxJobs)) if !is_form => {
                Term::MaxJobs
            }
            (None, Some(Term::MinJobs)) if !is_form => Term::MinJobs,
            _ => continue,
        };
        column.role = read_as(column, role, account);
    }
}

fn unaccounted(
    column: &Column,
    is_of_jobs: bool,
    is_grid: bool,
    account: &mut Account,
) -> Option<Term> {
    let is_remark =
        column.holds == Holds::Measures && is_grid && !column.label.senses.are_all_known;
    let (why, roles) = match is_of_jobs {
        _ if is_remark || column.holds == Holds::Nothing => {
            return read_as(column, Term::Skip, account);
        }
        true => (
            "has no limit as an agent, and no capacity as a resource",
            [Term::Agent, Term::Demand, Term::Copies],
        ),
        false => (
            "is no rule, and no job has a demand for it",
            [Term::OpeningCost, Term::MaxJobs, Term::Capacity],
        ),
    };
    let hint = column.label.hint().filter(|it| is_of_jobs || it.is_limit());
    let cost = (is_of_jobs && !is_grid).then_some(Term::Cost);
    let roles = hint.into_iter().chain(roles).chain(cost).filter(|&it| !column.label.is(it));
    account.doubt(column.label.cell, &format!("holds numbers, but {why}"), roles);
    Some(Term::Skip)
}
