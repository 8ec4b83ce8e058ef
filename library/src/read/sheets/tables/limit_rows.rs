//! Finds the rows of a table of jobs that are about its agents: capacities and other limits.

use anyhow::Result;

use super::block::Block;
use super::demand_columns::{DemandColumns, is_surely_resource, names_resource};
use super::relations::Mentions;
use crate::model::fold;
use crate::read::sheets::account::Account;
use crate::read::sheets::language::{Certainty, Limit, LimitName, Sense, are_siblings, words};
use crate::read::sheets::numbers::{is_dash, is_unlimited};
use crate::read::sheets::sheet::{Cell, Row};
use crate::read::sheets::texts::Content;

/// Moves the rows of limits from the body, and from above the header, to the block's `limit_rows`.
pub fn set_limit_rows_aside<'a>(
    block: &mut Block<'a>,
    elsewhere: &Mentions,
    account: &mut Account,
) -> Result<()> {
    adopt_rows_above(block, account)?;
    let has_word = |row: &Row| {
        row.may_be_typed() || !block.label(*row).text.contains(|c: char| c.is_ascii_digit())
    };
    let name_of = |row: Row<'a>| match row.may_be_typed() {
        true => named_after_column(block, row).or_else(|| LimitName::of(block.caption(row).text)),
        false => LimitName::keyword(block.label(row).text),
    };
    let mut named: Vec<_> =
        block.rows().filter(has_word).filter_map(|row| Some((row, name_of(row)?))).collect();
    // The surest come first, since they show which columns hold demands.
    named.sort_by_key(|(row, name)| {
        (!is_plain_capacity(block, name), std::cmp::Reverse(name.certainty), row.position)
    });
    let (mut demands, has_capacity) =
        (DemandColumns::of(block), named.iter().filter(|it| it.1.limit == Limit::Capacity).count());
    for &(row, name) in &named {
        let caption = block.caption(row);
        let is_job = name.certainty != Certainty::Keyword
            && elsewhere.lists_agents()
            && !demands.lacked_by(row).is_some_and(is_surely_resource);
        let is_leftover = is_job || (caption.senses().mentions(Sense::Usage) && has_capacity > 1);
        let Some(name) = confirm(block, row, name, &demands, &named).filter(|_| !is_leftover)
        else {
            continue;
        };
        if name.certainty != Certainty::Keyword {
            account
                .warn(caption.place(), format!("{} is read as `{}`", caption.quoted(), name.limit));
        }
        block.limit_rows.push((row, name));
        if name.limit == Limit::Capacity && !demands.are_known {
            demands = DemandColumns::of(block);
        }
    }
    block.limit_rows.sort_by_key(|(row, _)| row.position);
    let limits = &block.limit_rows;
    block
        .body
        .retain(|position| limits.binary_search_by_key(position, |it| it.0.position).is_err());
    Ok(())
}

/// A row of capacities whose label leaves no doubt: it names no resource, or one that is a column.
fn is_plain_capacity(block: &Block, name: &LimitName) -> bool {
    let is_column = |name| block.headings().any(|heading| fold(heading.text) == fold(name));
    (name.limit, name.certainty) == (Limit::Capacity, Certainty::Keyword)
        && name.resource.is_none_or(is_column)
}

/// A row such as `hours, , 8, 8` under the heading `hours`.
fn named_after_column<'a>(block: &Block<'a>, row: Row<'a>) -> Option<LimitName<'a>> {
    let label = block.label(row);
    let is_named =
        |it: Cell| it.text.eq_ignore_ascii_case(label.text) && row.cell(it.column).is_blank();
    let is_limit = (names_resource(label) || label.senses().is(Sense::Places))
        && block.headings().any(is_named);
    is_limit.then_some(LimitName {
        limit: Limit::Capacity,
        certainty: Certainty::Usual,
        resource: Some(label.text),
        is_bare_bound: false,
    })
}

/// The limit that a row holds, if its shape bears its name out. A job such as "Capacity study" has demands.
fn confirm<'a>(
    block: &Block<'a>,
    row: Row<'a>,
    mut name: LimitName<'a>,
    demands: &DemandColumns,
    named: &[(Row, LimitName)],
) -> Option<LimitName<'a>> {
    let (label, lacked) = (block.caption(row), demands.lacked_by(row));
    let has_demands = demands
        .headings
        .iter()
        .any(|it| row.cell(it.column).is_amount() && (demands.are_known || names_resource(*it)));
    let is_other =
        |it: &Row| it.has_amounts() && named.iter().all(|(limit, _)| limit.position != it.position);
    let is_at_an_end = || {
        let mut neighbours = block.sample().filter(|it| it.position.abs_diff(row.position) == 1);
        let sides = [block.rows().find(is_other), block.rows().rfind(is_other)];
        let is_by_limits =
            block.limit_rows.iter().any(|it| it.0.position.abs_diff(row.position) == 1);
        (is_by_limits
            || !matches!(sides, [Some(first), Some(last)] if (first.position..last.position).contains(&row.position)))
            && !neighbours.any(|it| are_siblings(block.label(it).text, label.text))
    };
    let is_confirmed = match name.certainty {
        Certainty::Keyword if is_plain_capacity(block, &name) || name.limit == Limit::MaxJobs => {
            true
        }
        Certainty::Keyword if name.limit == Limit::Zone => {
            !has_demands && (!row.has_amounts() || lacked.is_some() || is_at_an_end())
        }
        Certainty::Keyword if name.limit == Limit::Capacity => {
            row.width() > 1 && !(demands.are_known && has_demands)
        }
        Certainty::Keyword => !has_demands,
        _ if name.limit == Limit::Zone => !row.has_amounts() && row.width() > 1,
        _ if !row.has_amounts() || has_demands => false,
        // A job's row has gaps anywhere, and marks in them.
        _ if matches!(name.limit, Limit::Capacity | Limit::MinUse)
            && !name.is_bare_bound
            && !demands.are_known
            && !lacked.is_some_and(is_surely_resource) =>
        {
            let has_marks = row.cells().any(|it| {
                it.content == Content::Mark && !is_dash(it.text) && !is_unlimited(it.text)
            });
            let names_column =
                || lacked.is_some_and(|it| words(label.text).contains(&fold(it.text)));
            let has_limit = |it: Cell| block.limits_under(it).any(Cell::is_amount);
            let is_one_word = label.senses().is(Sense::Capacity)
                && named.iter().all(|it| it.1.certainty != Certainty::Keyword);
            names_column()
                || (name.certainty == Certainty::Usual
                    && !has_marks
                    && is_at_an_end()
                    && lacked.map_or(is_one_word, |it| !has_limit(it)))
        }
        Certainty::Hinted => {
            lacked.is_some_and(names_resource)
                && !name.is_bare_bound
                && name.limit == Limit::Capacity
        }
        Certainty::Usual if name.is_bare_bound => {
            // "Max" could be a person, or the greatest of each column.
            let counts_jobs = lacked.is_none() && !demands.are_known;
            let is_rival = |it: &LimitName| {
                it.limit == name.limit || (counts_jobs && it.limit == Limit::MaxJobs)
            };
            let is_first = named.iter().all(|it| {
                it.0.position == row.position
                    || !is_rival(&it.1)
                    || it.1.certainty == Certainty::Hinted
            });
            let has_most =
                named.iter().any(|it| matches!(it.1.limit, Limit::Capacity | Limit::MaxJobs));
            let is_most = name.limit == Limit::Capacity;
            if counts_jobs {
                name.limit = if is_most { Limit::MaxJobs } else { Limit::MinJobs };
            }
            let is_count = counts_jobs
                && is_at_an_end()
                && block.rows().find(is_other).is_some_and(|it| it.position < row.position)
                && row.cells().skip(1).all(|it| {
                    it.text.parse::<u16>().is_ok_and(|n| usize::from(n) <= block.body.len())
                });
            if is_most {
                is_first && (lacked.is_some() || is_count)
            } else {
                has_most
                    && is_count
                    && named.iter().any(|it| it.1.is_bare_bound && it.1.limit == Limit::Capacity)
            }
        }
        Certainty::Usual
            if label.senses().is(Sense::Places)
                && lacked.is_some_and(names_resource)
                && named.iter().all(|it| it.1.limit != Limit::Capacity) =>
        {
            name.limit = Limit::Capacity;
            true
        }
        Certainty::Usual => lacked.is_some() || is_at_an_end(),
    };
    is_confirmed.then_some(name)
}

/// Limits may stand above the header. Other numbers there may be settings that would be lost.
fn adopt_rows_above(block: &mut Block, account: &mut Account) -> Result<()> {
    let mut adopted = Vec::new();
    for &row in block.above.iter().filter(|row| row.first().is_text() && row.width() > 1) {
        let name = LimitName::of(row.first().text).filter(|it| it.certainty >= Certainty::Usual);
        let Some(name) = name.filter(|it| it.limit == Limit::Zone || row.has_amounts()) else {
            continue;
        };
        let is_lined_up = row
            .cells()
            .skip(1)
            .all(|it| !block.header.cell(it.column).is_blank() && !block.is_key(it.column));
        if is_lined_up && (row.width() > 2 || row.cell(row.first().column + 1).is_blank()) {
            adopted.push(row.position);
        } else if name.resource.is_none()
            && name.limit != Limit::Zone
            && !has_own(block, name.limit)
        {
            let rule = row.first().quoted();
            return Err(row.first().fault(format!(
                "{rule} needs a number in each agent's column: move it below the jobs"
            )));
        } else {
            account.warn(
                row.place(),
                format!("{} has no number for each agent, and is ignored", row.first().quoted()),
            );
        }
    }
    block.above.retain(|row| !adopted.contains(&row.position));
    block.body.splice(..0, adopted);
    Ok(())
}

fn has_own(block: &Block, limit: Limit) -> bool {
    block
        .sample()
        .any(|row| LimitName::of(block.caption(row).text).is_some_and(|it| it.limit == limit))
}
