//! What a sheet says about the whole problem, or about all jobs or agents at once.

use anyhow::Result;

use crate::model::Objective;
use crate::read::sheets::account::Account;
use crate::read::sheets::sheet::{Cell, Row};
use crate::read::sheets::words::{Label, Sense, Senses, Term, stem, words};

#[derive(Default)]
pub struct Settings<'a> {
    pub objective: Option<Objective>,
    /// Each with its term, and the cell of its value.
    pub numbers: Vec<(Label<'a>, Cell<'a>)>,
}

/// A row's name and value, in one cell or in two, with at most a remark after them.
fn name_and_value(row: Row<'_>) -> Option<(Cell<'_>, Cell<'_>)> {
    let first = row.first();
    let in_one_cell = first.text.split_once([':', '=', '：']).filter(|_| first.is_text());
    let is_reversed = first.is_amount()
        && row.width() == 2
        && Term::of(row.cell(row.last_column()).text).is_some();
    let (pair, length) = match in_one_cell.filter(|it| !it.1.trim().is_empty()) {
        Some((name, value)) => ((first.part(name), first.part(value)), 1),
        None if is_reversed => ((row.cell(row.last_column()), first), 2),
        None => ((first, row.cells().nth(1).unwrap_or(first.part(""))), 2),
    };
    (row.width() <= length + 1 && row.cells().skip(length).all(Cell::is_text)).then_some(pair)
}

impl<'a> Settings<'a> {
    /// Takes the row if it is a setting. `header` is that of the table above it.
    pub fn take(
        &mut self,
        row: Row<'a>,
        header: Option<Row>,
        account: &mut Account<'a>,
    ) -> Result<bool> {
        let Some((name, value)) = name_and_value(row) else { return Ok(false) };
        let label = account.roles.caption(name);
        // A template leaves the value blank, and has a remark after it.
        let is_unset = value.is_blank() || (value.is_text() && value.column > name.column + 1);
        let objective = objective_in(&label, value).filter(|_| !label.is(Term::Skip));
        match (objective, label.term) {
            (Some(new), _) if self.objective.replace(new).is_some_and(|old| old != new) => {
                return Err(value.fault("another objective is given before this one"));
            }
            (Some(_), _) => {}
            (_, Some(Term::Objective | Term::MaxOpen | Term::MaxMoves)) if is_unset => {}
            (_, Some(Term::Objective)) if row.width() < 3 => {
                return value.with_text(Objective::parse).map(|_| true);
            }
            (_, Some(term)) if is_number_setting(term, &label, value, row, header) => {
                let is_same = |it: &Label| it.is(term) && stem(it.text) == stem(label.text);
                if self.numbers.iter().any(|it| is_same(&it.0) && it.1.text != value.text) {
                    return Err(name.fault(format!("`{term}` is given twice")));
                }
                self.numbers.push((label, value));
            }
            _ => return Ok(false),
        }
        account
            .row(row, format!("setting: {} {}", name.text, if is_unset { "" } else { value.text }));
        Ok(true)
    }
}

/// In a table, a job or a row of limits may look like a setting.
fn is_number_setting(
    term: Term,
    label: &Label,
    value: Cell,
    row: Row,
    header: Option<Row>,
) -> bool {
    let is_beside = value.is_amount() && value.column <= label.cell.column + 1;
    let is_in_no_table = header.is_none() || value.column == label.cell.column;
    let is_no_job = header.is_none_or(|it| it.width() > 2)
        || row.follows_gap()
        || row.position + 3 >= row.sheet.height();
    match term {
        Term::MaxOpen | Term::MaxMoves | Term::MoveCost => true,
        Term::Agent => is_beside && (is_in_no_table || (is_no_job && !label.is_stated)),
        _ if term.is_job_number() => is_beside && (is_in_no_table || is_no_job),
        _ => term.is_limit() && is_beside && (is_in_no_table || label.text.contains(" per ")),
    }
}

/// An objective by its name, or in words such as "maximise profit" or "Ziel: Kosten minimieren".
fn objective_in(label: &Label, value: Cell) -> Option<Objective> {
    let named = Objective::parse(if value.is_blank() { label.text } else { value.text }).ok();
    let text = format!("{} {}", label.text, value.text).to_lowercase();
    let is_order =
        label.senses.is(Sense::Objective) || text.contains("maximi") || text.contains("minimi");
    let senses = Some(Senses::of(&text)).filter(|it| it.are_all_known && is_order);
    let has = |sense| senses.is_some_and(|it| it.mentions(sense));
    named.or(match [Sense::Least, Sense::Most, Sense::Cost, Sense::Profit].map(has) {
        [false, true, false, true] => Some(Objective::MaxProfit),
        [true, false, true, false] => Some(Objective::MinCost),
        _ => None,
    })
}

/// Skips a line of text outside the data, unless it seems to state a rule.
pub fn skip_text<'a>(row: Row<'a>, account: &mut Account<'a>) {
    let (name, value) = name_and_value(row).unwrap_or((row.first(), row.cell(row.last_column())));
    let label = account.roles.caption(name);
    if label.is(Term::Skip) || !states_rule(&label, value) {
        return account.skip_row(row, "a title or a note");
    }
    let hint = label.hint().or(label.senses.is(Sense::Objective).then_some(Term::Objective));
    let guesses = [Term::Agent, Term::MaxJobs, Term::Copies].into_iter().filter(|_| hint.is_none());
    account.doubt(
        name,
        "seems to state a rule that is not understood",
        hint.into_iter().chain(guesses),
    );
}

/// Whether it is a number's name, other than a date's or a count of the jobs; or text like "max 2".
fn states_rule(label: &Label, value: Cell) -> bool {
    let is_year = |text: &str| text.parse().is_ok_and(|year: u16| (1990..2100).contains(&year));
    let is_bound = |two: &[String]| {
        let is_count = two[1].parse::<u16>().is_ok() && !is_year(&two[1]);
        is_count && Senses::of(&two[0]).is_any(&[Sense::Least, Sense::Most])
    };
    let is_caption =
        is_year(value.text) || label.senses.mentions_any(&[Sense::Dateline, Sense::Identifier]);
    let is_rule = label.hint().is_some_and(|it| it != Term::Copies);
    match value.is_amount() && label.cell.is_text() {
        true => !label.senses.is(Sense::Job) && (is_rule || !is_caption),
        false => {
            words(label.text).windows(2).any(is_bound)
                || (label.senses.is(Sense::Objective) && !value.is_blank())
        }
    }
}
