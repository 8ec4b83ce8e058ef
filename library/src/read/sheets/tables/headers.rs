//! Which rows are headers, and which of their columns hold the names.

use super::block::Block;
use crate::read::sheets::account::Account;
use crate::read::sheets::language::{Certainty, Keyword, LimitName, Sense};
use crate::read::sheets::sheet::{Cell, Row};

fn has_key(row: Row) -> bool {
    row.cells().any(|cell| matches!(cell.keyword(), Some(Keyword::Job | Keyword::Agent)))
}

/// A keyword also turns up in titles, in group headings and in lines such as "Jobs: 12".
pub fn is_keyed_header(row: Row, next: Option<Row>) -> bool {
    let is_outdone = |next: Row| next.width() > row.width();
    let is_count = row.width() == 2 && row.cells().any(Cell::is_numeric);
    has_key(row)
        && !((row.width() == 1 || is_count)
            && next
                .is_none_or(|next| is_outdone(next) || has_key(next) || next.index > row.index + 1))
        && !next.is_some_and(|next| is_outdone(next) && has_key(next))
}

/// A row such as `cost, Lathe, Mill` or `Maschine, Stunden`, or one that repeats the headings of
/// the `previous` table under another corner.
pub fn is_unkeyed_header(row: Row, next: Option<Row>, previous: Option<Row>) -> bool {
    use Sense::{Agent, Cost, Job, Profit, Resource};
    if row.width() < 2 || !row.cells().all(Cell::is_text) {
        return false;
    }
    let heads_numbers =
        |next: Row| next.index == row.index + 1 && next.has_amounts() && !next.first().is_amount();
    let repeats = |previous: Row| {
        row.cells().skip(1).take(3).all(|it| previous.cells().any(|other| other.text == it.text))
    };
    (previous.is_some() && matches!(row.first().keyword(), Some(Keyword::Cost(_))))
        || (next.is_some_and(heads_numbers)
            && (row.first().senses().is_any(&[Job, Agent, Cost, Profit, Resource])
                || previous.is_some_and(repeats)))
}

/// The header of a grid whose corner is blank or has an unknown word: the first of the widest rows,
/// unless that holds numbers and lies right under a row of words.
pub fn bare_header<'a>(rows: impl Iterator<Item = Row<'a>> + Clone) -> Option<Row<'a>> {
    let labels = rows.clone().map(|row| row.first().column).min()?;
    let width = |row: &Row| row.width() - usize::from(row.first().column == labels);
    let widest = rows.clone().map(|row| width(&row)).max().filter(|&widest| widest > 0)?;
    let first = rows
        .clone()
        .find(|row| width(row) == widest)
        .filter(|_| rows.clone().any(Row::has_amounts))?;
    let is_data = first.cells().any(|cell| cell.is_numeric() && cell.column != labels);
    let above = rows.take_while(|row| row.position < first.position);
    let words =
        above.filter(|row| 2 * width(row) > widest && !row.cells().any(Cell::is_numeric)).last();
    Some(words.filter(|_| is_data).unwrap_or(first))
}

/// Settles the columns of names in a table whose rows are known.
pub fn choose_keys(block: &mut Block, account: &mut Account) {
    if block.job.is_none() && block.agent.is_none() {
        let labels = block.sample().chain([block.header]).map(|row| row.first().column).min();
        match Keyword::of(&block.sheet().name) {
            Some(Keyword::Agent) => block.agent = labels,
            name => (block.job, block.is_bare_grid) = (labels, name != Some(Keyword::Job)),
        }
    }
    if block.is_pairs() {
        return;
    }
    if let Some((job, agent)) = pair_columns(block) {
        (block.job, block.agent, block.is_bare_grid) =
            (Some(job.column), Some(agent.column), false);
        if job.keyword().is_none() || agent.keyword().is_none() {
            let (jobs, agents) = (job.quoted(), agent.quoted());
            let reading = format!(
                "the table is read as pairs, with the jobs under {jobs} and the agents under {agents}"
            );
            account.warn(block.header.place(), reading);
        }
    } else if block.is_bare_grid {
        block.job = better_labels(block).or(block.job);
    }
}

fn holds_words(block: &Block, heading: Cell) -> bool {
    let words = block.sample().filter(|row| row.cell(heading.column).is_text()).count();
    2 * words > block.sample().count()
}

/// The job and the agent column of a list of pairs that lacks a keyword. Its names recur.
fn pair_columns<'a>(block: &Block<'a>) -> Option<(Cell<'a>, Cell<'a>)> {
    /// A list of pairs is narrow. This also spares a wide grid the search.
    const MOST_COLUMNS: usize = 30;
    if block.header.width() > MOST_COLUMNS {
        return None;
    }
    let with_sense = |sense, other_than: Option<Cell>| {
        let mut headings = block
            .header
            .cells()
            .filter(|it| other_than.is_none_or(|other| other.column != it.column));
        headings.find(|it| {
            let senses = it.senses();
            let is_name = senses.is_about(sense) && senses.mentions(Sense::Identifier);
            (senses.is(sense) || is_name) && it.keyword().is_none()
        })
    };
    let keyed = |keyword| block.header.column_of(keyword).map(|column| block.header.cell(column));
    let agent = keyed(Keyword::Agent).or_else(|| with_sense(Sense::Agent, None));
    let job = keyed(Keyword::Job).or_else(|| with_sense(Sense::Job, agent));
    let other = |known: Cell| {
        let mut words =
            block.header.cells().filter(|it| it.column != known.column && it.keyword().is_none());
        words.find(|&it| holds_words(block, it))
    };
    let has_costs = block.headings().any(|it| it.senses().is_any(&[Sense::Cost, Sense::Profit]));
    let (job, agent) = match (job, agent) {
        (Some(job), Some(agent)) => (job, agent),
        (None, Some(agent)) => (other(agent)?, agent),
        (Some(job), None) if has_costs => (job, other(job)?),
        _ => return None,
    };
    let mut seen = std::collections::HashSet::new();
    let pairs = block.sample().map(|row| (row.cell(job.column).text, row.cell(agent.column).text));
    let are_distinct =
        pairs.filter(|pair| !pair.0.is_empty() && !pair.1.is_empty()).all(|pair| seen.insert(pair));
    let is_list = are_distinct
        && !block.has_limit_label(Certainty::Usual)
        && block.has_repeats(agent.column)
        && block.has_repeats(job.column);
    is_list.then_some((job, agent))
}

/// The column of names, where the first holds groups that recur, or numbers beside `capacity`.
fn better_labels(block: &Block) -> Option<u32> {
    let mut words =
        block.headings().take(3).filter(|&it| it.keyword().is_none() && holds_words(block, it));
    let column = words.next()?.column;
    let labels_limits =
        |row: Row| block.label(row).is_blank() && LimitName::of(row.cell(column).text).is_some();
    let is_better = block.sample().any(labels_limits)
        || (block.has_repeats(block.job?) && !block.has_repeats(column));
    is_better.then_some(column)
}
