//! Turns cells into facts about jobs, agents and pairs, by the roles of their columns.

use anyhow::{Context, Result, bail, ensure};

use super::amounts::{Scale, slack};
use super::job_sets::JobSets;
use super::names::Memo;
use super::resources::Resources;
use super::values::Values;
use crate::model::{Instance, Number, check_not_negative, list, quoted, whole_count};
use crate::read::draft::{Draft, Quantity};
use crate::read::sheets::account::Account;
use crate::read::sheets::numbers::{is_dash, is_unlimited};
use crate::read::sheets::sheet::{Cell, Row};
use crate::read::sheets::tables::{Column, Numerals, Rows, Table};
use crate::read::sheets::texts::Content;
use crate::read::sheets::words::{Label, Roles, Term};

pub struct Facts<'r, 'a> {
    draft: Draft,
    resources: &'r Resources<'a>,
    roles: &'a Roles,
    /// Those of the table that is being read.
    numerals: Numerals,
    /// For the costs, and then for each resource.
    scales: Vec<Scale<'a>>,
    values: Values,
    sets: JobSets<'a>,
}

/// What the cells of a column or of a row of limits say.
#[derive(Clone, Copy)]
struct Meaning {
    term: Term,
    resource: Option<usize>,
    /// The agent whose column of a grid it is.
    agent: Option<usize>,
}

impl<'r, 'a> Facts<'r, 'a> {
    pub fn new(
        draft: Draft,
        resources: &'r Resources<'a>,
        tables: &[Table],
        roles: &'a Roles,
    ) -> Result<Self> {
        let costs = tables.iter().flat_map(|it| it.with_role(Some(Term::Cost))).map(|it| it.label);
        let mut scales = vec![Scale::new(&Vec::from_iter(costs))?];
        resources.labels.iter().try_for_each(|it| Scale::new(it).map(|it| scales.push(it)))?;
        let (numerals, values, sets) = Default::default();
        Ok(Self { draft, resources, roles, numerals, scales, values, sets })
    }

    fn meaning(&self, label: &Label, term: Term, table: Option<&Table>) -> Result<Meaning> {
        let agent =
            self.draft.instance.agents.find(label.cell.text).filter(|_| term == Term::Agent);
        let own = term.has_resource().then(|| self.resources.of_term(label, term)).transpose()?;
        let resource =
            if agent.is_some() { table.and_then(|it| it.grid_resource) } else { own.flatten() };
        Ok(Meaning { term, resource, agent })
    }

    pub fn read_table(&mut self, table: &Table<'a>) -> Result<()> {
        self.numerals = table.numerals;
        let roles = table
            .columns
            .iter()
            .filter_map(|it| Some((it, it.role.filter(|&it| it != Term::Skip)?)));
        let columns =
            roles.map(|(it, role)| Ok((it.index, self.meaning(&it.label, role, Some(table))?)));
        let columns = columns.collect::<Result<Vec<_>>>()?;
        let (mut memos, mut own) = (<[Memo; 2]>::default(), 0);
        for row in table.rows() {
            let agent;
            (own, agent) = self.subjects(table, row, own + 1, &mut memos)?;
            for &(column, meaning) in &columns {
                let (cell, agent) = (row.cell(column), meaning.agent.or(agent));
                cell.with_text(|_| match meaning.term {
                    Term::Agent | Term::Cost | Term::Demand => {
                        self.read_quantity(cell, meaning, agent, own)
                    }
                    _ => self.read_rule(table, row, cell, meaning, (own, agent)),
                })?;
            }
        }
        for (row, label) in &table.limits {
            let meaning = self.meaning(label, label.term.unwrap_or(Term::Skip), None)?;
            for (column, agent) in columns.iter().filter_map(|it| Some((it.0, it.1.agent?))) {
                let cell = row.cell(column);
                cell.with_text(|_| self.read_value(cell, meaning, Rows::Agents, Some(agent)))?;
            }
        }
        Ok(())
    }

    /// The index of a row's name, which is likely the `next`; and the row's agent, if it has one.
    #[inline]
    fn subjects(
        &mut self,
        table: &Table<'a>,
        row: Row<'a>,
        next: usize,
        memos: &mut [Memo; 2],
    ) -> Result<(usize, Option<usize>)> {
        let (instance, name) = (&self.draft.instance, table.name(row));
        let names = match table.rows_are {
            Some(Rows::Families) => return Ok((self.sets.index(Term::Family, name), None)),
            Some(Rows::Agents) => &instance.agents,
            Some(Rows::Zones) => &instance.zone_names,
            _ => &instance.jobs,
        };
        let is_next = |name: &str| next < names.len() && names.get(next) == name;
        let own = memos[0]
            .index(name, |name| if is_next(name) { Ok(next) } else { names.require(name) })?;
        let Some(column) = table.agent_column() else {
            return Ok((own, table.is_of(Rows::Agents).then_some(own)));
        };
        let agent = memos[1].index(row.cell(column), |name| instance.agents.require(name))?;
        name.with_text(|_| self.draft.list_pair(agent, own)).map(|()| (own, Some(agent)))
    }

    /// A cost, or else a demand, which is rounded down if it is not exact.
    #[inline(always)]
    fn amount(&mut self, cell: Cell<'a>, resource: Option<usize>) -> Result<Option<Number>> {
        let scale = &mut self.scales[resource.map_or(0, |it| it + 1)];
        let amount = scale.read(cell, self.numerals, self.roles)?;
        let Some((demand, _)) = amount.as_ref().zip(resource) else { return Ok(amount) };
        let Some(slack) = slack(cell, demand) else { return Ok(amount) };
        scale.is_rounded = true;
        Ok(Some(demand - &slack))
    }

    #[inline(always)]
    fn read_quantity(
        &mut self,
        cell: Cell<'a>,
        meaning: Meaning,
        agent: Option<usize>,
        job: usize,
    ) -> Result<()> {
        let is_demand = meaning.term == Term::Demand;
        if is_demand && (cell.is_blank() || (agent.is_none() && is_dash(cell.text))) {
            return Ok(());
        }
        let amount = self.amount(cell, meaning.resource)?;
        if is_demand && amount.is_none() && agent.is_none() {
            let advice = format!("write a number, or pass --as \"{}=0\"", cell.text);
            let is_skipped = self.roles.term(cell.text).is_some();
            ensure!(is_skipped, "the demand {} could be unknown or none: {advice}", cell.quoted());
            return Ok(());
        }
        self.draft.state(
            meaning.resource.map_or(Quantity::Cost, Quantity::Demand),
            agent,
            job,
            amount,
        )
    }

    fn read_rule(
        &mut self,
        table: &Table<'a>,
        row: Row<'a>,
        cell: Cell<'a>,
        meaning: Meaning,
        (own, agent): (usize, Option<usize>),
    ) -> Result<()> {
        let rows = table.rows_are.unwrap_or(Rows::Jobs);
        match meaning.term {
            _ if cell.is_blank() && rows != Rows::Agents => Ok(()),
            Term::Choice(rank) => self.read_choice(table, row, cell, rank, own),
            Term::Setup if rows != Rows::Families => {
                let family = table
                    .with_role(Some(Term::Family))
                    .map(|it| row.cell(it.index))
                    .find(|it| !it.is_blank());
                let family = family.map(|label| self.sets.index(Term::Family, label));
                match family.context("a set-up needs a label in a column `family`") {
                    Err(_) if cell.text == "0" || is_dash(cell.text) => Ok(()),
                    family => self.read_value(cell, meaning, Rows::Families, Some(family?)),
                }
            }
            term if term.is_job_text() => {
                self.sets.add(term, cell, own);
                Ok(())
            }
            term if term.is_job_number() => self.read_value(cell, meaning, Rows::Jobs, Some(own)),
            _ if agent.is_some() => self.read_value(cell, meaning, Rows::Agents, agent),
            _ => self.read_value(cell, meaning, rows, Some(own)),
        }
    }

    /// An agent that a job names twice keeps its better rank.
    fn read_choice(
        &mut self,
        table: &Table,
        row: Row,
        name: Cell,
        rank: u8,
        job: usize,
    ) -> Result<()> {
        let agents = &self.draft.instance.agents;
        let agent = agents.find(name.text);
        let is_better = |it: &&Column| matches!(it.role, Some(Term::Choice(other)) if (other, it.index) < (rank, name.column));
        let mut better =
            table.columns.iter().filter(is_better).map(|it| agents.find(row.cell(it.index).text));
        if agent.map_or(name.content == Content::Mark, |_| better.any(|it| it == agent)) {
            return Ok(());
        }
        let agent = agents.require(name.text)?;
        self.draft.state(Quantity::Cost, Some(agent), job, Some(i64::from(rank).into()))
    }

    /// Reads a number for one job, agent, zone or family, or without an `index` for them all.
    fn read_value(
        &mut self,
        cell: Cell<'a>,
        meaning: Meaning,
        rows: Rows,
        index: Option<usize>,
    ) -> Result<()> {
        let Meaning { term, resource, .. } = meaning;
        let value = match (term, index) {
            _ if cell.is_blank() && term != Term::Capacity => return Ok(()),
            (Term::Zone, _) if is_dash(cell.text) => return Ok(()),
            (Term::Zone, Some(agent)) => return self.draft.instance.set_zone(agent, cell.text),
            (Term::UnassignedCost, _) => self.amount(cell, None)?,
            (Term::OpeningCost | Term::OvertimeCost | Term::MoveCost, _) => {
                check_not_negative("cost", self.amount(cell, None)?)?
            }
            (Term::Setup, _) => check_not_negative("set-up", self.amount(cell, resource)?)?,
            _ if resource.is_some() => self.bound(cell, meaning)?,
            _ => Scale::default().read(cell, self.numerals, self.roles)?.map(whole).transpose()?,
        };
        self.values.state((rows, term, resource), index, value)
    }

    /// A ceiling or a floor on a resource, which is rounded outwards if it is not exact.
    fn bound(
        &mut self,
        cell: Cell<'a>,
        Meaning { term, resource, .. }: Meaning,
    ) -> Result<Option<Number>> {
        let amount =
            self.scales[resource.map_or(0, |it| it + 1)].read(cell, self.numerals, self.roles)?;
        if term == Term::Capacity && amount.is_none() && !is_unlimited(cell.text) {
            bail!("the capacity is missing: write 0 for none, or `inf` for no limit");
        }
        Ok(check_not_negative(&term.to_string(), amount)?.map(|amount| {
            match slack(cell, &amount) {
                Some(slack) if term == Term::MinUse => &amount - &slack,
                slack => &amount + &slack.unwrap_or_default(),
            }
        }))
    }

    pub fn read_setting(
        &mut self,
        label: &Label,
        value: Cell<'a>,
        numerals: Numerals,
    ) -> Result<()> {
        let term = label.term.unwrap_or(Term::Skip);
        let rows = if term.is_job_number() { Rows::Jobs } else { Rows::Agents };
        let meaning = self.meaning(label, term, None)?;
        self.numerals = numerals;
        value.with_text(|_| self.read_value(value, meaning, rows, None))
    }

    pub fn finish(self, account: &mut Account) -> Result<Instance> {
        let are_rounded = Vec::from_iter(self.scales[1..].iter().map(|it| it.is_rounded));
        self.scales.into_iter().try_for_each(|scale| scale.finish(account))?;
        let (mut instance, unstated) = self.draft.finish()?;
        for (resource, jobs) in unstated.iter().enumerate().filter(|it| !it.1.is_empty()) {
            let name = quoted(&instance.resource_names.get(resource));
            let jobs = list(jobs.iter().map(|&job| instance.jobs.label(job as usize)));
            account
                .warnings
                .push(format!("the demand for {name} is blank, and taken as 0, for {jobs}"));
        }
        self.values.apply(&are_rounded, &mut instance)?;
        self.sets.finish(&self.values, &mut instance, account).map(|()| instance)
    }
}

fn whole(number: Number) -> Result<Number> {
    whole_count("count", Some(number.clone())).map(|_| number)
}
