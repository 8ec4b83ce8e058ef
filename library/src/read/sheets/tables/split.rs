//! Cuts a sheet into settings, titles and tables.

use std::collections::BTreeMap;

use anyhow::Result;

use super::settings::{Settings, skip_text};
use super::table::Table;
use crate::read::sheets::account::Account;
use crate::read::sheets::sheet::{Cell, Row, Sheet};
use crate::read::sheets::words::{Label, Roles, Sense, Senses, Term};

/// What the corner of a table is usually about.
const CORNERS: [Sense; 4] = [Sense::Job, Sense::Agent, Sense::Zone, Sense::Objective];

/// The parts of a sheet that stand beside each other, if there are several.
pub fn side_by_side(sheet: &Sheet) -> Result<Vec<Sheet>> {
    const MOST_PARTS: usize = 50;
    let mut tops = BTreeMap::<u32, Vec<Cell>>::new();
    for cell in sheet.rows().take(50).flat_map(Row::cells) {
        tops.entry(cell.column).or_default().push(cell);
    }
    let starts_table = |column: &u32| {
        let is_corner = |it: &Cell| Senses::of(it.text).is_about(&CORNERS);
        let are_names = tops[column].iter().all(|it| it.is_text());
        !tops.contains_key(&(column - 1)) && are_names && tops[column].iter().take(3).any(is_corner)
    };
    let starts = Vec::from_iter(tops.keys().skip(1).copied().filter(starts_table).take(MOST_PARTS));
    let part = |at: usize| {
        let cells = sheet.rows().flat_map(Row::cells);
        sheet
            .rearranged(cells.filter(|it| starts.partition_point(|&s| s <= it.column) == at), false)
    };
    (0..=starts.len()).filter(|_| !starts.is_empty()).map(part).collect()
}

/// A table while its rows are gathered.
struct Block<'a> {
    header: Row<'a>,
    above: Vec<Row<'a>>,
    body: Vec<u32>,
}

pub fn tables<'a>(
    sheet: &'a Sheet,
    settings: &mut Settings<'a>,
    account: &mut Account<'a>,
) -> Result<Vec<Table<'a>>> {
    let (mut blocks, mut above, roles) = (Vec::<Block>::new(), Vec::new(), account.roles);
    for row in sheet.rows() {
        let header = blocks.last().map(|open| open.header);
        match blocks.last_mut() {
            Some(open) if roles.is_plain(row, row.first(), open.header) => {
                open.body.push(row.position)
            }
            _ if settings.take(row, header, account)? => {}
            Some(open) if open.goes_on_after(row) => account.skip_row(row, "a repeated header"),
            open if heads_names(row) || is_header(row, header.is_some(), roles) => {
                let above = open.map_or_else(|| std::mem::take(&mut above), Block::take_titles);
                blocks.push(Block { header: row, above, body: Vec::new() });
            }
            Some(open) => open.body.push(row.position),
            None => above.push(row),
        }
    }
    match above.iter().flat_map(|row| row.cells()).filter(|it| it.is_amount()).nth(2) {
        Some(number) => Err(number.fault("these numbers have no headings, such as `job`")),
        None => {
            above.into_iter().for_each(|row| skip_text(row, account));
            blocks.into_iter().filter_map(|block| block.finish(account).transpose()).collect()
        }
    }
}

impl<'a> Block<'a> {
    fn rows(&self) -> impl DoubleEndedIterator<Item = Row<'a>> + Clone {
        self.body.iter().map(|&position| self.header.sheet.row(position))
    }

    /// Whether the row repeats the header, and starts no table about the same jobs or another week.
    fn goes_on_after(&self, row: Row) -> bool {
        let ends_table = |earlier: Row| {
            let name = earlier.first().text;
            row.next().is_some_and(|next| next.first().text == name)
                || Term::of(name).or(Term::within(name)).is_some_and(Term::is_limit)
        };
        let has_title = self.rows().next_back().is_some_and(|last| last.width() == 1);
        let mut ends = self.rows().take(200).chain(self.rows().rev().take(10));
        row.is_like(self.header) && !(has_title && ends.any(ends_table))
    }

    /// The last lines of text, from a blank row on, which stand above the next table.
    fn take_titles(&mut self) -> Vec<Row<'a>> {
        let lines = Vec::from_iter(self.rows().rev().take_while(|row| row.width() == 1));
        let count = lines.iter().rposition(|row| row.follows_gap()).map_or(0, |at| at + 1);
        self.body.truncate(self.body.len() - count);
        lines.into_iter().take(count).rev().collect()
    }

    fn finish(mut self, account: &mut Account<'a>) -> Result<Option<Table<'a>>> {
        let (sheet, roles, mut titles) = (self.header.sheet, account.roles, Vec::new());
        if roles.term(&sheet.row_name(self.header.index)) == Some(Term::Skip) {
            account.skip_row(self.header, "a table that --as leaves out");
            return Ok(None);
        }
        for &row in self.above.iter().rev() {
            let label = roles.caption(row.first());
            let is_of_agents = |term: Term| term.is_limit() || term == Term::Zone;
            if row.width() > 2 && label.term.or(label.usual()).is_some_and(is_of_agents) {
                self.body.insert(0, row.position);
            } else {
                skip_text(row, account);
                titles.push(label);
            }
        }
        titles.extend((!sheet.name.is_empty()).then(|| roles.caption(sheet.name_cell())));
        Ok(Some(Table { titles, ..Table::new(self.header, self.body, None, account)? }))
    }
}

/// Whether a row is `job` or `agent` alone, above nothing but names.
fn heads_names(row: Row) -> bool {
    let rows = std::iter::successors(Some(row), |it| it.next().filter(|it| !it.follows_gap()));
    let is_key = || matches!(Term::of(row.first().text), Some(Term::Job | Term::Agent));
    row.width() == 1
        && is_key()
        && rows.clone().nth(2).is_some()
        && rows.clone().all(|it| it.width() == 1)
}

/// Whether a row heads the rows below it: it has a heading such as `job`, or text above numbers.
fn is_header(row: Row, is_in_table: bool, roles: &Roles) -> bool {
    // Headings of sections and rows of units may come between.
    let is_data =
        |it: &Row| it.width() > 1 && (it.has_amounts() || it.first().column <= row.first().column);
    let below = std::iter::successors(row.next(), |it| it.next());
    let Some(next) = below.take(4).find(is_data).or(row.next()) else { return false };
    let is_title = row.width() < 2 || (!next.has_amounts() && next.width() > row.width());
    let is_apart =
        !is_in_table || row.follows_gap() || row.sheet.row(row.position - 1).width() == 1;
    if is_title || (row.has_amounts() && !is_apart) {
        return false;
    }
    let is_key = |cell: Cell| {
        let label = roles.heading(cell);
        let is_about_row = label.is_stated && is_in_table && row.has_amounts();
        matches!(label.term, Some(Term::Job | Term::Agent | Term::Choice(_))) && !is_about_row
    };
    let is_value = |cell: Cell| !cell.is_blank() && !cell.is_text();
    let heads_values = row.cells().skip(1).any(|it| it.is_text() && is_value(next.cell(it.column)));
    let [first, second] = [row, next].map(|it| roles.caption(it.first()));
    let is_of_zones = first.means(Term::Zone) && second.term.is_some_and(Term::is_limit);
    let is_corner = |it: &Label| it.senses.is_any(&CORNERS);
    let has_corner = (is_corner(&first) && !is_corner(&second) && row.width() > 2)
        || row.first().column > next.first().column;
    match is_in_table {
        _ if row.cells().take(100).any(is_key) => !row.has_amounts() || next.has_amounts(),
        _ if first.term.is_some_and(Term::is_limit) || is_of_zones => false,
        true => is_apart && heads_values && !row.has_amounts(),
        false => heads_values || (has_corner && next.has_amounts()),
    }
}
