//! Cuts a sheet into tables, among titles and notes.

use anyhow::{Result, ensure};

use super::block::Block;
use super::headers::{bare_header, choose_keys, is_keyed_header, is_unkeyed_header};
use super::settings::Settings;
use crate::model::{MAX_ENTRIES, fold};
use crate::read::sheets::account::Account;
use crate::read::sheets::language::{Certainty, Keyword, Sense};
use crate::read::sheets::sheet::{Row, Sheet};

/// The tables of a sheet, of which there may be none. Their rows are not sorted yet.
pub fn blocks<'a>(
    sheet: &'a Sheet,
    settings: &mut Settings,
    account: &mut Account,
) -> Result<Vec<Block<'a>>> {
    let mut positions = Vec::with_capacity(sheet.height() as usize);
    for row in sheet.rows() {
        if !settings.take(row, account)? {
            positions.push(row.position);
        }
    }
    let mut starts = header_positions(sheet, &positions, None);
    if !starts.iter().any(|start| start.is_keyed) {
        let bare = bare_header(positions.iter().map(|&position| sheet.row(position)));
        starts = header_positions(sheet, &positions, bare.map(|row| row.position));
    }
    let mut blocks = Vec::new();
    for (nth, start) in starts.iter().enumerate().rev() {
        let header = sheet.row(positions[start.at]);
        let keys = [Keyword::Job, Keyword::Agent]
            .map(|key| header.column_of(key).filter(|_| start.is_keyed));
        let first_above = if nth == 0 { 0 } else { start.at - usize::from(start.has_title) };
        let above = positions[first_above..start.at].iter().map(|&it| sheet.row(it)).collect();
        // The first table keeps the list itself, which may be long.
        let body = match nth {
            0 => {
                positions.drain(..=start.at);
                std::mem::take(&mut positions)
            }
            _ => positions.split_off(start.at + 1),
        };
        positions.truncate(first_above);
        blocks.push(Block { above, body, ..Block::new(header, keys[0], keys[1]) });
    }
    blocks.reverse();
    let mut blocks = join_continued(blocks, account);
    for block in &mut blocks {
        let (width, height) = (block.header.width(), block.body.len());
        ensure!(
            width.saturating_mul(height) <= MAX_ENTRIES,
            "{}: the table has {width} columns and {height} rows, and the limit is {MAX_ENTRIES} cells",
            block.header.place()
        );
        choose_keys(block, account);
    }
    Ok(blocks)
}

struct Start {
    /// The header's place in the list of positions.
    at: usize,
    is_keyed: bool,
    has_title: bool,
}

/// Finds the headers. One comes first in its sheet, after a blank row or a title, or repeats the last.
fn header_positions(sheet: &Sheet, positions: &[u32], bare: Option<u32>) -> Vec<Start> {
    let row_at = |at: usize| positions.get(at).map(|&position| sheet.row(position));
    let (mut starts, mut header) = (Vec::<Start>::new(), None::<Row>);
    let (mut previous, mut follows_title) = (None::<Row>, false);
    for (at, row) in positions.iter().map(|&position| sheet.row(position)).enumerate() {
        let follows_gap = previous.is_none_or(|previous| previous.index + 1 < row.index);
        let is_first =
            !starts.last().is_some_and(|it| it.is_keyed) && (header.is_none() || bare.is_none());
        let may_start = is_first || follows_gap || follows_title;
        let repeats = header.is_some_and(|header| is_repeat(row, header));
        let is_keyed = (may_start || repeats) && is_keyed_header(row, row_at(at + 1));
        let is_unkeyed = || {
            // Before the widest table, a line or two of words and numbers is a title.
            let is_long =
                || row_at(at + 2).is_some_and(|it| it.index == row.index + 2 && it.has_amounts());
            (follows_gap || follows_title)
                && is_unkeyed_header(row, row_at(at + 1), header)
                && (header.is_some() || is_long())
        };
        if is_keyed || repeats || bare == Some(row.position) || is_unkeyed() {
            let has_title = follows_title && starts.last().is_none_or(|last| last.at + 1 < at);
            starts.push(Start { at, is_keyed, has_title });
            header = Some(row);
        }
        (previous, follows_title) = (Some(row), follows_gap && row.width() == 1);
    }
    starts
}

#[inline]
fn is_repeat(row: Row, header: Row) -> bool {
    let mut cells = row.cells().zip(header.cells());
    row.width() == header.width()
        && row.width() > 1
        && cells.all(|(one, other)| {
            one.column == other.column && one.text.eq_ignore_ascii_case(other.text)
        })
        && row.cells().any(|cell| cell.is_text())
}

/// A header that is repeated for a new page or section does not start a new table.
fn join_continued<'a>(blocks: Vec<Block<'a>>, account: &mut Account) -> Vec<Block<'a>> {
    let mut joined: Vec<Block> = Vec::new();
    for block in blocks {
        match joined.last_mut().filter(|last| continues(last, &block)) {
            Some(last) => {
                account.row(block.header, "skipped: the header again");
                last.body.extend(block.above.iter().map(|row| row.position).chain(block.body));
            }
            None => joined.push(block),
        }
    }
    joined
}

fn continues(first: &Block, second: &Block) -> bool {
    let name =
        |row: Row| fold(row.cell(first.job.or(first.agent).unwrap_or(row.first().column)).text);
    let restarts = || {
        let names = Vec::from_iter(second.rows().filter(|row| row.has_amounts()).take(2).map(name));
        first.sample().any(|row| row.has_amounts() && names.contains(&name(row)))
    };
    let has_limits = |block: &Block| block.has_limit_label(Certainty::Usual);
    first.has_headings_of(second)
        && (first.is_pairs() || !(restarts() || (has_limits(first) && has_limits(second))))
}

/// If a blank column parts a table of jobs from one of agents, a sheet for each.
pub fn side_by_side(sheet: &Sheet) -> Result<Option<[Sheet; 2]>> {
    /// The headers are near the top.
    const TOP_ROWS: usize = 20;
    let is_key =
        |cell: crate::read::sheets::sheet::Cell| cell.senses().is_any(&[Sense::Job, Sense::Agent]);
    for row in sheet.rows().take(TOP_ROWS).filter(|row| !row.has_amounts() && is_key(row.first())) {
        let neighbours = row.cells().zip(row.cells().skip(1)).enumerate();
        for (before, (left, right)) in neighbours.filter(|(_, it)| it.0.column + 1 < it.1.column) {
            let gap = right.column - 1;
            let below = || sheet.rows().skip(row.position as usize);
            let has_own_numbers = |is_left: bool| {
                below()
                    .flat_map(Row::cells)
                    .any(|it| it.is_amount() && (it.column < gap) == is_left)
            };
            // In a list of pairs with a spacer column, every row reaches across it.
            let is_ragged = || {
                below().any(|it| {
                    it.cell(row.first().column).is_blank() != it.cell(right.column).is_blank()
                })
            };
            let has_costs_left = left.column > row.first().column + 1;
            let is_split = before > 0
                && before + 2 < row.width()
                && is_key(right)
                && below().all(|it| it.cell(gap).is_blank())
                && has_own_numbers(true)
                && has_own_numbers(false)
                && (has_costs_left || is_ragged());
            if is_split {
                let side = |is_left: bool| {
                    sheet.rearranged(
                        sheet.rows().flat_map(Row::cells).filter(|it| (it.column < gap) == is_left),
                        false,
                    )
                };
                return Ok(Some([side(true)?, side(false)?]));
            }
        }
    }
    Ok(None)
}
