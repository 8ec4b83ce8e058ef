//! Refuses rows that look like limits under a name that is unknown or misspelt.

use super::block::Block;
use super::demand_columns::{DemandColumns, is_surely_resource};
use crate::model::{Objective, fold};
use crate::read::sheets::language::{Keyword, LimitName, are_siblings};
use crate::read::sheets::sheet::Cell;
use anyhow::Result;

/// Without any limits, a last row that lacks a demand and has room for all of them holds capacities.
pub fn refuse_unnamed_capacity(block: &Block, objective: Objective) -> Result<()> {
    let demands = DemandColumns::of(block);
    let rows = Vec::from_iter(block.sample().filter(|row| row.has_amounts() && row.width() > 2));
    if let [.., before, last] = rows[..]
        && objective.is_sum()
        && !are_siblings(block.label(before).text, block.label(last).text)
    {
        let counts: Option<Vec<usize>> =
            block.headings().map(|it| last.cell(it.column).text.parse().ok()).collect();
        let jobs = block.body.len() - 1;
        let has_room = |counts: Vec<usize>| {
            counts.iter().all(|&it| it <= jobs) && counts.iter().sum::<usize>() >= jobs
        };
        if counts.is_some_and(has_room) && block.is_out_of_scale(last) {
            let label = block.caption(last);
            return Err(label.fault(format!(
                "the row {} looks like limits on jobs: if it is, name it `max jobs`; if it is a job, add a row `max jobs` with `inf`",
                label.quoted()
            )));
        }
    }
    let mut lacking = rows.iter().filter_map(|&row| Some((row, demands.lacked_by(row)?)));
    let Some((row, heading)) = lacking.next_back() else { return Ok(()) };
    let (label, amount) = (block.caption(row), |cell| block.numerals.estimate(cell));
    let others = || rows.iter().filter(|it| it.position != row.position);
    let room: f64 = row.cells().filter_map(amount).sum();
    let needed: f64 = others().filter_map(|it| amount(it.cell(heading.column))).sum();
    let is_at_an_end =
        [rows.first(), rows.last()].into_iter().flatten().any(|it| it.position == row.position);
    let is_alone = others().all(|it| {
        it.cell(heading.column).is_amount() && !are_siblings(block.label(*it).text, label.text)
    });
    let fills_the_rest =
        demands.headings.iter().filter(|it| !row.cell(it.column).is_amount()).count() == 1;
    let is_last = rows.last().is_some_and(|it| it.position == row.position);
    let is_first_column = demands.headings.first().is_some_and(|it| it.column == heading.column);
    // Balancing loads needs no limits.
    let has_the_shape = objective.is_sum()
        && is_last
        && is_first_column
        && fills_the_rest
        && room >= needed
        && row.cells().filter_map(amount).any(|it| {
            others()
                .filter_map(|other| amount(other.cell(heading.column)))
                .all(|demand| demand < it)
        })
        && row.cell(heading.column).is_blank()
        && block.headings().nth(1).is_none_or(|next| !are_siblings(next.text, heading.text));
    if is_at_an_end
        && is_alone
        && !label.is_blank()
        && (is_surely_resource(heading) && row.cell(heading.column).text.len() != 1
            || has_the_shape)
    {
        refuse_misspelt_limit(label)?;
        let (name, column) = (label.quoted(), heading.quoted());
        return Err(label.fault(format!(
            "the row {name} has nothing under {column}, and there is no `capacity` row: if these are the \
             capacities, name the row `capacity`; if it is a job, write `x` or a number there"
        )));
    }
    Ok(())
}

/// A misspelt row of limits must not pass for a job.
pub fn refuse_misspelt_limit(label: Cell) -> Result<()> {
    let candidates = [label.text].into_iter().chain(label.text.split(' ').take(2));
    // One slip only: "Capacitor" is two away.
    let mut rules = candidates.filter(|text| Keyword::of(text).is_none()).filter_map(|text| {
        Keyword::rule_near(text).filter(|rule| strsim::osa_distance(&fold(text), rule) == 1)
    });
    match rules.find(|rule| LimitName::keyword(rule).is_some()) {
        Some(meant) => Err(label
            .fault(format!("is {} a job, or did you mean `{meant}`? Rename it", label.quoted()))),
        None => Ok(()),
    }
}
