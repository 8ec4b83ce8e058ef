//! Reads one problem from the tables in some sheets.

use anyhow::{Result, bail, ensure};

use super::account::Account;
use super::meaning::{self, Facts, Resources};
use super::sheet::Sheet;
use super::tables::{self, Numerals, Rows, Settings, Table};
use super::texts::Content;
use super::words::{Label, Sense, Term};
use crate::model::{Instance, Names, Objective, Scope, list, whole_count};
use crate::read::Reader;
use crate::read::draft::{Draft, counted_agents};

/// Tables are compared with each other, and no problem needs more than one for each resource.
const MAX_TABLES: usize = 1100;

/// A doubt comes before any error, which may follow from it.
pub fn read_sheets(sheets: &[&Sheet], reader: &Reader, account: &mut Account) -> Result<Instance> {
    let parts = sheets.iter().map(|it| tables::side_by_side(it)).collect::<Result<Vec<_>>>()?;
    let (mut own, mut turned) = (Account::new(account.roles, account.decimal), Vec::new());
    let instance = find_tables(sheets, &parts, &mut own).and_then(|(mut tables, settings)| {
        turned = tables.iter().map(|it| tables::turned(it, &tables)).collect::<Result<_>>()?;
        for (table, sheet) in tables.iter_mut().zip(&turned) {
            if let Some(sheet) = sheet {
                *table = table.on_turned(sheet, &own)?;
            }
        }
        read_tables(tables, &settings, reader, &mut own)
    });
    account.readings.append(&mut own.readings);
    own.refuse_doubts()?;
    account.warnings.append(&mut own.warnings);
    instance
}

fn find_tables<'a>(
    sheets: &[&'a Sheet],
    parts: &'a [Vec<Sheet>],
    account: &mut Account<'a>,
) -> Result<(Vec<Table<'a>>, Settings<'a>)> {
    let (mut settings, mut found) = (Settings::default(), Vec::new());
    for (&sheet, parts) in sheets.iter().zip(parts) {
        if let Some(fault) = &sheet.fault {
            bail!("{fault}");
        }
        for part in parts.iter().chain(parts.is_empty().then_some(sheet)) {
            found.extend(tables::tables(part, &mut settings, account)?);
        }
        account.warnings.extend(sheet.warnings.iter().cloned());
    }
    found.retain(|table| !table.body.is_empty());
    ensure!(!found.is_empty(), "found no table: it needs headings such as `job`, and rows");
    ensure!(found.len() <= MAX_TABLES, "the tables pass the limit of {MAX_TABLES}");
    tables::orient(&mut found, account).map(|()| (found, settings))
}

fn read_tables<'a>(
    mut tables: Vec<Table<'a>>,
    settings: &Settings<'a>,
    reader: &Reader,
    account: &mut Account<'a>,
) -> Result<Instance> {
    tables::sort_rows(&mut tables, account);
    let jobs = meaning::job_names(&tables)?;
    ensure!(!jobs.is_empty(), "found no jobs: head them with `job`, or pass --as \"HEADING=job\"");
    let counted = counted(settings, reader, &tables)?;
    let stated = reader.objective.or(settings.objective);
    let are_loads = counted.is_some() || stated.is_some_and(Objective::is_load);
    let mut agents = counted.map_or_else(|| meaning::agent_names(&tables), Ok)?;
    meaning::assign_roles(&mut tables, &mut agents, &jobs, account)?;
    let resources = Resources::of(&tables, settings, account)?;
    let implied = meaning::settle_open_columns(&mut tables, &resources, are_loads, account);
    let objective = stated.or(implied).or_else(|| titled_objective(&tables, account));
    tables.iter().for_each(|table| meaning::record(table, &resources.names, account));
    tables.iter().for_each(|table| doubt_ticks(table, account));
    account.refuse_doubts()?;
    ensure!(!agents.is_empty(), "found no agents: give each a column or a row, or pass --agents");
    let draft = Draft::new(agents, jobs, resources.names.clone())?;
    let mut facts = Facts::new(draft, &resources, &tables, account.roles)?;
    // The agents name the zones.
    tables.sort_by_key(|table| table.is_of(Rows::Zones));
    tables.iter().try_for_each(|table| facts.read_table(table))?;
    let numerals = Numerals::of(settings.numbers.iter().map(|it| it.1), account.decimal);
    settings.numbers.iter().try_for_each(|it| facts.read_setting(&it.0, it.1, numerals))?;
    let instance = Instance { objective: objective.unwrap_or_default(), ..facts.finish(account)? };
    meaning::warn_of_slips(&tables, &instance, account);
    check_purpose(&instance, &tables, account).map(|()| instance)
}

/// The agents of a file that gives only their number.
fn counted(settings: &Settings, reader: &Reader, tables: &[Table]) -> Result<Option<Names>> {
    let stated = settings.numbers.iter().find(|it| it.0.is(Term::Agent)).map(|it| it.1);
    let count = |text: &str| whole_count("number of agents", Some(text.parse()?));
    let count = reader.agents.or(stated.map(|it| it.with_text(count)).transpose()?.flatten());
    let names_agents =
        |it: &Table| !it.limits.is_empty() || it.is_of(Rows::Agents) || it.agent_column().is_some();
    ensure!(
        count.is_none() || !tables.iter().any(names_agents),
        "a number of agents is for a list of jobs, but the tables have agents or limits of their \
         own (a limit for all is written as in `max jobs: 3`)"
    );
    count.map(counted_agents).transpose()
}

fn holds_costs(table: &Table) -> bool {
    let has_column = table.with_role(Some(Term::Cost)).next().is_some();
    (table.is_grid() && table.grid_resource.is_none()) || has_column || table.has_choices()
}

/// The objective that a grid's corner, title or sheet implies. A mere word for it is a doubt.
fn titled_objective(tables: &[Table], account: &mut Account) -> Option<Objective> {
    let mut titles =
        tables.iter().filter(|it| it.is_grid() && holds_costs(it)).flat_map(Table::names);
    let written = titles.clone().find_map(|it| it.term?.objective());
    let casts_doubt = |Label { senses, text, .. }: &&Label| {
        let is_gain =
            senses.mentions_any(&[Sense::Profit, Sense::Merit]) && !senses.mentions(Sense::Cost);
        is_gain || text.to_lowercase().contains("maximi") || senses.is_about(&[Sense::Balance])
    };
    if let Some(title) = titles.find(casts_doubt).filter(|_| written.is_none()) {
        let readings = "`profit`, `cost` or `load`, or state the objective";
        account.ask(title.cell, "suggests another objective than min-cost", readings);
    }
    written
}

/// In a grid without any number, an `x` more likely allows the pair than forbids it.
fn doubt_ticks(table: &Table, account: &mut Account) {
    let agents = table.with_role(Some(Term::Agent));
    let has_numbers = agents.clone().any(|it| it.has_amounts());
    let mut cells = agents.filter(|_| !has_numbers).flat_map(|it| table.cells(it));
    let is_stated = cells.clone().any(|it| account.roles.number(it).is_some());
    if let Some(tick) = cells.find(|it| it.content == Content::Mark).filter(|_| !is_stated) {
        account.ask(tick, "forbids a pair, but among no costs it may allow it", "a cost such as 0");
    }
}

/// Refuses a problem that has nothing to optimise, and warns of one that nothing limits.
fn check_purpose(instance: &Instance, tables: &[Table], account: &mut Account) -> Result<()> {
    let has_rules = !instance.newer_rules().is_empty();
    ensure!(
        tables.iter().any(holds_costs)
            || has_rules
            || instance.objective == Objective::MinMaxUtilisation,
        "found no costs: give the jobs a column for each agent, or one headed `cost`, `profit` or `load`"
    );
    if !has_limits(instance) && !has_rules && instance.objective.is_sum() {
        doubt_last_row(&tables[0], account);
        let agents = list(instance.agents.iter());
        account
            .warnings
            .push(format!("found no `capacity` row, so these agents have no limits: {agents}"));
    }
    let uses_zones =
        !instance.limits.is_empty() || instance.spread.iter().any(|it| it.per == Scope::Zone);
    if instance.zone_names.are_given() && !uses_zones {
        account
            .warnings
            .push("the zones have no effect without a column `spread`, or a table of zones".into());
    }
    Ok(())
}

/// Where nothing limits the agents, a last row that alone lacks a number may be their capacities.
fn doubt_last_row<'a>(table: &Table<'a>, account: &mut Account) {
    let first = table.with_role(Some(Term::Agent)).next();
    let (Some(first), Some(last)) = (first, table.rows().next_back()) else { return };
    let is_only_gap = table.cells(first).position(|it| it.is_blank()) == Some(table.body.len() - 1);
    if is_only_gap && table.body.len() > 2 && account.roles.term(table.name(last).text).is_none() {
        account.doubt(
            table.name(last),
            "could be a job or a row of limits",
            [Term::Job, Term::Capacity],
        );
    }
}

pub fn has_limits(instance: &Instance) -> bool {
    !instance.resources.is_empty() || instance.max_jobs.iter().any(Option::is_some)
}
