//! Sorts a table's rows into data and the rest: totals, headings of sections, units and notes.

use std::collections::BTreeMap;

use anyhow::Result;

use super::block::Block;
use super::limit_rows::set_limit_rows_aside;
use super::relations::Mentions;
use super::shapes::Judge;
use super::totals::{Totals, Verdict};
use super::unnamed_limits::refuse_unnamed_capacity;
use crate::model::Objective;
use crate::read::DecimalMark;
use crate::read::sheets::account::Account;
use crate::read::sheets::language::{LimitName, Sense, Senses};
use crate::read::sheets::numbers::Numerals;
use crate::read::sheets::sheet::{Cell, Row};
use crate::read::sheets::texts::Content;

/// Leaves only the data in the block's body. `elsewhere` has the names in the other tables.
pub fn sort_rows(
    block: &mut Block,
    elsewhere: &Mentions,
    decimal: Option<DecimalMark>,
    objective: Objective,
    account: &mut Account,
) -> Result<()> {
    let columns = Vec::from_iter(block.value_headings().map(|it| it.column));
    let limits = block.limit_rows.iter().map(|it| it.0);
    let values = block
        .rows()
        .chain(limits)
        .take_while(|_| block.sheet().has_open_marks())
        .flat_map(Row::cells);
    let values = values
        .filter(|it| it.content != Content::Text && columns.binary_search(&it.column).is_ok());
    block.numerals = Numerals::of(values, decimal, block.sheet().usual_mark, account);
    if block.lists_jobs() {
        set_limit_rows_aside(block, elsewhere, account)?;
        if block.limit_rows.is_empty() && !elsewhere.lists_agents() {
            refuse_unnamed_capacity(block, objective)?;
        }
    }
    note_rows_above(block, account);

    let (judge, mut totals) = (Judge::new(block, elsewhere), Totals::new(block, elsewhere));
    let (mut skipped, mut doubts) = (Vec::new(), BTreeMap::<String, Vec<Cell>>::new());
    let mut last_data = None;
    for row in block.rows() {
        if totals.is_idle && row.width() == block.header.width() && !row.may_be_typed() {
            continue;
        }
        let is_after_limits = judge.limits_end.is_some_and(|end| row.position > end);
        let mut verdict = totals.judge(row, last_data, is_after_limits)?;
        if !matches!(verdict, Verdict::Skip(_) | Verdict::Obvious(_)) && judge.may_doubt(row) {
            verdict = judge.by_shape(row, last_data, is_after_limits)?.unwrap_or(verdict);
        }
        let caption =
            || Some(block.caption(row)).filter(|it| !it.is_blank()).unwrap_or(row.first());
        match &verdict {
            Verdict::Data | Verdict::Obvious(_) => {}
            Verdict::Doubt(doubt) => {
                doubts.entry(format!("read as data, though {doubt}")).or_default().push(caption())
            }
            Verdict::Skip(reason) => {
                doubts.entry(format!("skipped as {reason}")).or_default().push(caption())
            }
        }
        if let Verdict::Skip(reason) | Verdict::Obvious(reason) = verdict {
            account.row(row, format!("skipped: {}, as {reason}", caption().quoted()));
            skipped.push(row.position);
            totals.end_section();
        } else {
            totals.add_data();
            last_data = Some(row);
        }
    }
    doubts.iter().for_each(|(doubt, cells)| account.warn_of_all(cells, doubt));
    block.body.retain(|position| skipped.binary_search(position).is_err());
    Ok(())
}

/// Titles are skipped without a word, but a number among them could be a rule.
fn note_rows_above(block: &Block, account: &mut Account) {
    let may_be_rule = |row: &&Row| {
        let (name, value) =
            row.first().text.split_once([':', '=']).unwrap_or((row.first().text, ""));
        let senses = Senses::of(name);
        let is_about_file = senses.mentions(Sense::Dateline)
            || senses.is_any(&[Sense::Job, Sense::Agent, Sense::Note]);
        let is_limit =
            || LimitName::of(name).is_some() && value.contains(|c: char| c.is_ascii_digit());
        !is_about_file && ((row.width() > 1 && row.cells().any(Cell::is_amount)) || is_limit())
    };
    let rules = Vec::from_iter(block.above.iter().filter(may_be_rule).map(|row| row.first()));
    account.warn_of_all(&rules, "skipped, with its numbers, as a title above the header");
    block.above.iter().for_each(|&row| {
        account.row(row, format!("skipped: {}, as a title", row.first().quoted()))
    });
}
