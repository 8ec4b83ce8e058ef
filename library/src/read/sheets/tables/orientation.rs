//! What the rows of each table are: by the format's headings, by shared names, and only then by
//! the usual words.

use anyhow::Result;

use super::table::{Column, Holds, Rows, Table};
use crate::model::fold;
use crate::read::sheets::account::Account;
use crate::read::sheets::sheet::{Row, Sheet};
use crate::read::sheets::words::{Label, MEASURES, Roles, Sense, Term, stem};

/// A table among the others.
struct View<'t, 'a> {
    table: &'t Table<'a>,
    others: Vec<&'t Table<'a>>,
    roles: &'a Roles,
}

pub fn orient<'a>(tables: &mut [Table<'a>], account: &mut Account<'a>) -> Result<()> {
    for step in 0..5 {
        for at in 0..tables.len() {
            let others = tables[..at].iter().chain(&tables[at + 1..]).collect();
            let view = View { table: &tables[at], others, roles: account.roles };
            tables[at].rows_are = view.table.rows_are.or_else(|| match step {
                0 => view.by_headings(),
                1 | 3 => view.by_names(),
                2 => view.by_words(),
                _ => view.by_elimination(),
            });
        }
    }
    for table in tables {
        let agents = table.agent_column();
        table.columns.retain(|column| Some(column.index) != agents);
        if table.rows_are.is_none() {
            let row = table.header.sheet.row_name(table.header.index);
            let readings =
                format!("`job` or `agent`, or --as \"{row}=skip\" to leave the table out");
            account.ask(table.corner.cell, "could head jobs or agents", &readings);
            account.refuse_doubts()?;
        }
    }
    Ok(())
}

fn is_limit(label: &Label) -> bool {
    label.term.is_some_and(Term::is_limit) && (!label.has_more || label.senses.are_all_known)
}

fn is_usual_limit(label: &Label) -> bool {
    label.usual().is_some_and(Term::is_limit)
}

fn first_name<'a>(table: &Table<'a>) -> Option<&'a str> {
    let row = table.rows().find(|row| row.has_amounts()).or(table.rows().next())?;
    Some(table.name(row).text).filter(|name| !name.is_empty())
}

/// The first heading of numbers that is not the format's own.
fn first_heading<'a>(table: &Table<'a>) -> Option<&'a str> {
    let is_open = |it: &&Column| it.label.term.is_none() && it.has_amounts();
    table.columns.iter().find(is_open).map(|column| column.label.text)
}

impl<'a> View<'_, 'a> {
    /// Whether one of the first or the last rows has such a label.
    fn has_caption(&self, table: &Table<'a>, is_wanted: impl Fn(&Label) -> bool) -> bool {
        let mut ends = table.rows().take(20).chain(table.rows().rev().take(20));
        ends.any(|row| row.width() > 1 && is_wanted(&self.roles.caption(table.caption(row))))
    }

    fn by_headings(&self) -> Option<Rows> {
        let (table, is_zone) = (self.table, |it: &Label| it.means(Term::Zone));
        let has_zones = |it: &&Table<'a>| it.has_heading(is_zone) || self.has_caption(it, is_zone);
        let is_about_jobs =
            |it: &Label| it.term.is_some_and(|it| it.is_job_text() || it.is_job_number());
        let has_setups = table.has_heading(|it| it.is(Term::Setup));
        Some(match (table.corner.term, self.agent_column()) {
            _ if is_zone(&table.corner) && self.others.iter().any(has_zones) => Rows::Zones,
            (Some(Term::Family), _) if has_setups => Rows::Families,
            (_, Some(agents)) => Rows::Pairs(agents),
            _ if self.has_caption(table, is_limit) => Rows::Jobs,
            _ if table.has_heading(is_limit) => Rows::Agents,
            (Some(Term::Job), _) => Rows::Jobs,
            (Some(Term::Agent), _) => Rows::Agents,
            _ => {
                return (table.has_heading(is_about_jobs) && !self.others.is_empty())
                    .then_some(Rows::Jobs);
            }
        })
    }

    /// The agents' names in a list of pairs. A usual word counts where the jobs' names recur.
    fn agent_column(&self) -> Option<u32> {
        let Table { corner, columns, .. } = self.table;
        let names =
            Vec::from_iter(self.table.rows().take(500).map(|row| self.table.name(row).text));
        let recurs = |at: usize| !names[at].is_empty() && names[..at].contains(&names[at]);
        let is_of_agents = |Column { label, holds, .. }: &&Column| match label.term {
            Some(Term::Agent) => !label.is_stated || *holds == Holds::Text,
            _ => {
                label.senses.is(Sense::Agent)
                    && *holds == Holds::Text
                    && (0..names.len()).any(recurs)
            }
        };
        let is_of_jobs = corner.is(Term::Job) || corner.senses.is(Sense::Job);
        columns.iter().find(is_of_agents).filter(|_| is_of_jobs).map(|column| column.index)
    }

    fn by_names(&self) -> Option<Rows> {
        let (name, heading) = (first_name(self.table)?, first_heading(self.table));
        let mut findings = self.others.iter().filter_map(|other| {
            let is_choice = |it: &&Column| matches!(it.label.term, Some(Term::Choice(_)));
            let choices = other.columns.iter().filter(is_choice).map(|it| it.index);
            let is_agent = choices.chain(other.agent_column()).any(|it| other.has_in(it, name));
            let lists_heading = heading.is_some_and(|it| other.lists(it));
            match other.rows_are? {
                _ if is_agent => Some(Rows::Agents),
                Rows::Agents if other.lists(name) => Some(Rows::Agents),
                Rows::Agents => lists_heading.then_some(Rows::Jobs),
                _ if other.lists(name) => Some(Rows::Jobs),
                _ => (lists_heading || other.has_heading(|it| fold(it.text) == fold(name)))
                    .then_some(Rows::Agents),
            }
        });
        // Jobs and agents may both be numbered.
        findings.next().filter(|&first| findings.all(|other| other == first))
    }

    fn by_words(&self) -> Option<Rows> {
        let table = self.table;
        let is_of = |senses: &[Sense]| table.names().any(|it| it.senses.is_any(senses));
        // People are jobs as often as agents, so a lone table is turned only on two signs.
        let signs = [
            table.corner.senses.is(Sense::Agent),
            table.columns.iter().any(|it| it.has_amounts() && is_usual_limit(&it.label)),
            self.has_caption(table, |it| it.senses.is(Sense::Resource)),
            !table.has_heading(|it| !it.senses.mentions(Sense::Job)),
        ];
        Some(match self.others.is_empty() {
            _ if self.has_caption(table, is_usual_limit) => Rows::Jobs,
            true if signs.iter().filter(|&&sign| sign).count() > 1 => Rows::Agents,
            true => Rows::Jobs,
            false if signs[0] || signs[1] => Rows::Agents,
            false if is_of(&[Sense::Job]) => Rows::Jobs,
            false => return is_of(&[Sense::Agent, Sense::Capacity]).then_some(Rows::Agents),
        })
    }

    /// The jobs are somewhere; so are the agents, whose capacities have the demands' heading.
    fn by_elimination(&self) -> Option<Rows> {
        let (name, heading) = (first_name(self.table)?, first_heading(self.table));
        let words = stem(heading.unwrap_or_default());
        let is_like = |it: &Label| stem(it.text).iter().any(|word| words.contains(word));
        match self.others[..] {
            [other] if other.is_of(Rows::Jobs) => {
                other.has_heading(is_like).then_some(Rows::Agents)
            }
            _ => self
                .others
                .iter()
                .all(|it| it.is_of(Rows::Agents) || it.lists(name))
                .then_some(Rows::Jobs),
        }
    }
}

/// A table with agents down and jobs across, as a sheet that has them the usual way round.
pub fn turned(table: &Table, all: &[Table]) -> Result<Option<Sheet>> {
    let is_title =
        |text: &str| all.iter().flat_map(|it| &it.titles).any(|it| stem(it.text) == stem(text));
    let may_be_job = |it: &Label<'_>| {
        it.term.is_none()
            && !is_usual_limit(it)
            && !it.senses.is_about(&MEASURES)
            && !is_title(it.text)
    };
    let mut lists = all.iter().filter(|other| other.names_jobs()).peekable();
    let has_jobs_across = table.is_of(Rows::Agents)
        && match lists.peek() {
            Some(_) => first_heading(table).is_some_and(|job| lists.any(|list| list.lists(job))),
            None => table.columns.iter().any(|it| it.has_amounts() && may_be_job(&it.label)),
        };
    let cells = [table.header].into_iter().chain(table.rows()).flat_map(Row::cells);
    has_jobs_across.then(|| table.header.sheet.rearranged(cells, true)).transpose()
}

impl<'a> Table<'a> {
    /// The same table, as the `sheet` from [`turned`] has it.
    pub fn on_turned(&self, sheet: &'a Sheet, account: &Account<'a>) -> Result<Self> {
        let header =
            sheet.rows().find(|it| it.index == self.corner.cell.column).unwrap_or(sheet.row(0));
        let body = (0..sheet.height()).filter(|&it| it != header.position).collect();
        let table = Self::new(header, body, Some(self.header.index), account)?;
        Ok(Self { rows_are: Some(Rows::Jobs), titles: self.titles.clone(), ..table })
    }
}
