//! Chooses the sheets of a workbook, or the files of a folder, that make up the problem.

use anyhow::{Result, anyhow, ensure};

use super::account::Account;
use super::problem::{has_limits, read_sheets};
use super::sheet::{Row, Sheet};
use super::words::{Roles, Sense, Term, words};
use crate::model::{Instance, Objective, fold, list, quoted, unknown};
use crate::read::Reader;

/// The heading by which a plan's sheet of loads is known.
pub const JOB_COUNT: &str = "job count";
/// Each sheet of a workbook this small is also tried alone, to explain a failure.
const MOST_TRIED_ALONE: usize = 60;

pub fn read_problem(sheets: &[Sheet], reader: &mut Reader) -> Result<Instance> {
    let roles = Roles::new(&reader.roles)?;
    let mut account = Account::new(&roles, reader.hints.decimal);
    let result = choose(sheets, &reader.sheets, &mut account)
        .and_then(|chosen| read_chosen(&chosen, reader, &mut account));
    let position = |origin: &str| sheets.iter().position(|it| it.origin == origin);
    account.readings.sort_by_cached_key(|it| (position(&it.sheet), it.order));
    let mut seen = std::collections::HashSet::new();
    reader.warnings.extend(account.warnings.into_iter().filter(|it| seen.insert(it.clone())));
    reader.readings.extend(account.readings);
    result.and_then(|instance| roles.check_all_used().map(|()| instance))
}

fn starts_with(sheet: &Sheet, first: Term, second: impl Fn(&str) -> bool) -> bool {
    sheet
        .rows()
        .next()
        .is_some_and(|row| Term::of(row.cell(0).text) == Some(first) && second(row.cell(1).text))
}

/// A plan that is kept beside its problem.
pub fn is_plan(sheet: &Sheet) -> bool {
    words(&sheet.name).first().is_some_and(|it| it == "plan")
        && starts_with(sheet, Term::Job, |text| Term::of(text) == Some(Term::Agent))
}

/// The other sheet of a plan in a workbook.
fn is_loads(sheet: &Sheet) -> bool {
    starts_with(sheet, Term::Agent, |text| text == JOB_COUNT)
}

fn choose<'a>(
    sheets: &'a [Sheet],
    wanted: &[String],
    account: &mut Account,
) -> Result<Vec<&'a Sheet>> {
    let is_named = |sheet: &Sheet, name: &str| {
        [&sheet.name, &sheet.origin].iter().any(|it| fold(it) == fold(name))
    };
    if let Some(name) = wanted.iter().find(|name| !sheets.iter().any(|it| is_named(it, name))) {
        ensure!(
            sheets.iter().any(|it| !it.name.is_empty()),
            "--sheet applies to a workbook or a folder"
        );
        return Err(unknown("sheet", name, &Vec::from_iter(sheets.iter().map(|it| &it.name))));
    }
    let mut chosen = Vec::new();
    for sheet in sheets {
        let reason = match wanted {
            [] => reason_to_skip(sheet, sheets, account),
            _ => (!wanted.iter().any(|it| is_named(sheet, it))).then_some("--sheet names another"),
        };
        match reason {
            Some(reason) => account.sheet(sheet, format!("skipped: {reason}")),
            None => chosen.push(sheet),
        }
    }
    Ok(chosen)
}

fn reason_to_skip(sheet: &Sheet, all: &[Sheet], account: &mut Account) -> Option<&'static str> {
    let name = account.roles.caption(sheet.name_cell());
    let has_table = || sheet.rows().any(|row| row.width() > 2 && row.has_amounts());
    let is_problem = |it: &Sheet| it.height() > 0 && !is_plan(it) && !is_loads(it);
    match () {
        () if sheet.height() == 0 && sheet.fault.is_none() => Some("it is empty"),
        () if all.len() == 1 => None,
        () if name.is(Term::Skip) && name.is_stated => Some("--as says so"),
        () if name.is(Term::Skip) || (name.senses.is(Sense::Note) && !has_table()) => {
            let mut cells = sheet.rows().flat_map(Row::cells).take(1000);
            if let Some(cell) = cells.find(|it| {
                it.text.rsplit(':').next().is_some_and(|it| Objective::parse(it).is_ok())
            }) {
                account.warn(cell, "is in a sheet of notes, and is ignored");
            }
            Some("it holds notes")
        }
        () => (is_loads(sheet) || (is_plan(sheet) && all.iter().any(is_problem)))
            .then_some("it holds a plan"),
    }
}

/// A hidden sheet counts if it is a part of the visible problem, and not if it is one of its own.
fn read_chosen(sheets: &[&Sheet], reader: &Reader, account: &mut Account) -> Result<Instance> {
    let (roles, decimal) = (account.roles, account.decimal);
    let read = |sheets: &[&Sheet]| read_sheets(sheets, reader, &mut Account::new(roles, decimal));
    let is_whole = |sheet: &&Sheet| read(&[sheet]).is_ok_and(|it| has_limits(&it));
    let is_hidden = |it: &&Sheet| it.is_hidden && reader.sheets.is_empty();
    let (hidden, visible): (Vec<_>, Vec<_>) = sheets.iter().copied().partition(is_hidden);
    let is_skipped = !hidden.is_empty()
        && !visible.is_empty()
        && (hidden.iter().any(is_whole) || (read(sheets).is_err() && read(&visible).is_ok()));
    for sheet in hidden {
        let what = if is_skipped { "and is skipped" } else { "but is not skipped" };
        account.warnings.push(format!("{} is hidden, {what}", sheet.origin));
        account.sheet(sheet, format!("hidden, {what}"));
    }
    let sheets = if is_skipped { &visible } else { sheets };
    read_sheets(sheets, reader, account).map_err(|error| {
        let tried =
            sheets.iter().copied().filter(|_| (2..=MOST_TRIED_ALONE).contains(&sheets.len()));
        let whole = Vec::from_iter(tried.filter(is_whole).map(|it| quoted(&it.name)));
        match (whole.len(), list(whole.iter())) {
            (0, _) if sheets.len() < 2 => error,
            (0, _) => anyhow!("{error:#} (--sheet chooses the sheets to read)"),
            (1, name) => {
                anyhow!("{error:#} (the sheet {name} is a whole problem, which --sheet reads)")
            }
            (_, names) => {
                anyhow!("the sheets {names} each hold a problem: choose one with --sheet")
            }
        }
    })
}
