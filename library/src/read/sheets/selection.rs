//! Chooses the sheets of a workbook, or the files of a folder, that make up the problem.

use anyhow::{Result, anyhow, ensure};

use super::account::Account;
use super::language::{Keyword, Sense, Senses, words};
use super::problem::read_sheets;
use super::sheet::{Cell, Row, Sheet};
use crate::model::{Instance, Objective, fold, list, quoted, unknown};
use crate::read::Reader;

/// The heading by which a plan's sheet of loads is known.
pub const JOB_COUNT: &str = "job count";
/// The cells of a sheet of notes that are searched for a setting.
const MOST_NOTES: usize = 1000;
/// Each sheet of a workbook this small is also tried alone, to explain a failure.
const MOST_TRIED_ALONE: usize = 60;

pub fn read_problem(sheets: &[Sheet], reader: &mut Reader) -> Result<Instance> {
    let mut account = Account::default();
    let result = choose(sheets, reader, &mut account)
        .and_then(|chosen| read_chosen(&chosen, reader, &mut account));
    let position = |origin: &str| sheets.iter().position(|it| it.origin == origin);
    account.readings.sort_by_cached_key(|it| (position(&it.sheet), it.order));
    let mut seen = std::collections::HashSet::new();
    reader.warnings.extend(account.warnings.into_iter().filter(|it| seen.insert(it.clone())));
    reader.readings.extend(account.readings);
    result
}

/// A plan that is kept beside its problem.
pub fn is_plan(sheet: &Sheet) -> bool {
    let is_plan_header = |row: Row| {
        row.column_of(Keyword::Job) == Some(0) && row.column_of(Keyword::Agent) == Some(1)
    };
    words(&sheet.name).first().is_some_and(|it| it == "plan")
        && sheet.rows().next().is_some_and(is_plan_header)
}

/// The other sheet of a plan in a workbook.
fn is_loads(sheet: &Sheet) -> bool {
    sheet.rows().next().is_some_and(|row| {
        row.column_of(Keyword::Agent) == Some(0) && row.cell(1).text == JOB_COUNT
    })
}

fn choose<'a>(
    sheets: &'a [Sheet],
    reader: &Reader,
    account: &mut Account,
) -> Result<Vec<&'a Sheet>> {
    let is_named = |sheet: &Sheet, name: &String| {
        [&sheet.name, &sheet.origin].iter().any(|it| fold(it) == fold(name))
    };
    if let Some(name) =
        reader.sheets.iter().find(|name| !sheets.iter().any(|it| is_named(it, name)))
    {
        ensure!(
            sheets.iter().any(|it| !it.name.is_empty()),
            "--sheet applies to a workbook or a folder"
        );
        return Err(unknown("sheet", name, &Vec::from_iter(sheets.iter().map(|it| &it.name))));
    }
    let reason_to_skip = |sheet: &Sheet| match () {
        () if !reader.sheets.is_empty() => {
            (!reader.sheets.iter().any(|it| is_named(sheet, it))).then_some("--sheet names another")
        }
        () if sheet.height() == 0 && sheet.fault.is_none() => Some("it is empty"),
        () if sheets.len() == 1 => None,
        () if Keyword::of(&sheet.name) == Some(Keyword::Note) => Some("it holds notes"),
        () if Senses::of(&sheet.name).is(Sense::Note)
            && !sheet.rows().any(|row| row.width() > 2 && row.has_amounts()) =>
        {
            Some("it holds notes")
        }
        () => (is_plan(sheet)
            && sheets.iter().any(|it| it.height() > 0 && !is_plan(it) && !is_loads(it))
            || is_loads(sheet))
        .then_some("it holds a plan"),
    };
    let names_objective =
        |cell: &Cell| cell.text.rsplit(':').next().is_some_and(|it| Objective::parse(it).is_ok());
    for notes in sheets.iter().filter(|it| reason_to_skip(it) == Some("it holds notes")) {
        let cells = Vec::from_iter(
            notes.rows().flat_map(Row::cells).take(MOST_NOTES).filter(names_objective),
        );
        account.warn_of_all(&cells, "an objective in a sheet of notes is ignored");
    }
    let keep = |sheet: &&Sheet| {
        reason_to_skip(sheet)
            .inspect(|reason| account.sheet(sheet, format!("skipped: {reason}")))
            .is_none()
    };
    Ok(sheets.iter().filter(keep).collect())
}

/// A hidden sheet counts if the problem needs it, and not if it is a rival or gets in the way.
fn read_chosen(sheets: &[&Sheet], reader: &Reader, account: &mut Account) -> Result<Instance> {
    let is_hidden = |sheet: &&Sheet| sheet.is_hidden && reader.sheets.is_empty();
    let (hidden, visible): (Vec<_>, Vec<_>) = sheets.iter().copied().partition(is_hidden);
    let is_whole = |sheets: &[&Sheet]| {
        read_sheets(sheets, reader, &mut Account::default()).is_ok_and(|it| has_limits(&it))
    };
    let mut sheets = sheets;
    if !hidden.is_empty() && !visible.is_empty() {
        let has_rivals = is_whole(&visible) && hidden.iter().any(|&it| is_whole(&[it]));
        let reads = |sheets| read_sheets(sheets, reader, &mut Account::default()).is_ok();
        let is_skipped = has_rivals
            || (!reads(sheets) && (reads(&visible) || hidden.iter().any(|&it| is_whole(&[it]))));
        for sheet in &hidden {
            let what = if is_skipped {
                "and is skipped"
            } else {
                "but is not skipped: --sheet chooses the sheets to read"
            };
            account.warnings.push(format!("{} is hidden, {what}", sheet.origin));
            if is_skipped {
                account.sheet(sheet, "skipped: it is hidden");
            }
        }
        sheets = if is_skipped { &visible } else { sheets };
    }
    let warnings = account.warnings.len();
    read_sheets(sheets, reader, account).map_err(|error| {
        let tried = sheets.iter().filter(|_| (2..=MOST_TRIED_ALONE).contains(&sheets.len()));
        let whole = Vec::from_iter(tried.filter(|&&it| is_whole(&[it])).map(|it| quoted(&it.name)));
        match &whole[..] {
            [] => {
                let is_alike = |one: &Sheet, other: &Sheet| {
                    one.row(0).cells().map(|it| it.text).eq(other.row(0).cells().map(|it| it.text))
                };
                let is_unnamed = |it: &Sheet| {
                    it.height() > 0
                        && !Senses::of(&it.name).mentions_any(&[
                            Sense::Cost,
                            Sense::Profit,
                            Sense::Resource,
                            Sense::Hardware,
                            Sense::Capacity,
                        ])
                };
                match sheets.windows(2).find(|two| {
                    is_unnamed(two[0]) && is_unnamed(two[1]) && is_alike(two[0], two[1])
                }) {
                    Some(two) => anyhow!(
                        "{error:#} (if {} and {} are two problems, choose one with --sheet)",
                        quoted(&two[0].name),
                        quoted(&two[1].name)
                    ),
                    None => error,
                }
            }
            [only] => anyhow!(
                "{error:#} (the sheet {only} is a whole problem by itself, which --sheet reads)"
            ),
            _ => {
                account.warnings.truncate(warnings);
                anyhow!(
                    "the sheets {} each hold a problem: choose one with --sheet",
                    list(whole.iter())
                )
            }
        }
    })
}

fn has_limits(instance: &Instance) -> bool {
    !instance.resources.is_empty() || instance.max_jobs.iter().any(Option::is_some)
}
