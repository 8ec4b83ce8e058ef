//! Which way round each table is: jobs down and agents across, or the other way.

use std::collections::HashSet;

use anyhow::Result;

use super::block::Block;
use crate::model::fold;
use crate::read::sheets::account::Account;
use crate::read::sheets::language::{Certainty, Keyword, Limit, LimitName, Sense};
use crate::read::sheets::sheet::{Cell, Sheet};

fn heads_limits(heading: Cell, least: Certainty) -> bool {
    heading.is_text()
        && LimitName::of(heading.text).is_some_and(|it| it.certainty >= least && !it.is_bare_bound)
}

/// If all there is is a table with a row per agent, that table turned so that it has a row per job.
pub fn turned(blocks: &mut [Block], account: &mut Account) -> Result<Option<Sheet>> {
    let [block] = blocks else { return Ok(None) };
    fix_misnamed_corner(block);
    let corner = block.corner();
    if block.is_pairs()
        || block.headings().any(|it| it.column < corner.column)
        || !has_agents_down(block)
    {
        return Ok(None);
    }
    if block.job.is_some() {
        account.warn(block.header.place(), "the rows are read as agents, and the columns as jobs");
    }
    let cells = block
        .header
        .cells()
        .filter(|it| it.column != corner.column)
        .chain(block.rows().flat_map(|row| row.cells()));
    let corner = Cell { text: "job", content: crate::read::sheets::texts::Content::Text, ..corner };
    block.sheet().rearranged(cells.chain([corner]), true).map(Some)
}

fn has_agents_down(block: &Block) -> bool {
    let is_job_like = |it: &Cell| {
        !heads_limits(*it, Certainty::Usual)
            && !it.senses().is_any(&[Sense::Resource, Sense::Hardware, Sense::Note])
    };
    if block.job.is_none() {
        return block.headings().any(|it| heads_limits(it, Certainty::Keyword))
            || block.headings().filter(is_job_like).count() > 1;
    }
    if !block.is_bare_grid || block.has_limit_label(Certainty::Usual) {
        return false;
    }
    // The row of demands has no capacity.
    let has_gap =
        |it: Cell| block.sample().any(|row| row.has_amounts() && row.cell(it.column).is_blank());
    let is_of_agents = block.corner().senses().is(Sense::Agent);
    let is_limit_column = |it: Cell| {
        let is_zone = LimitName::of(it.text).is_some_and(|name| name.limit == Limit::Zone);
        !is_zone
            && block.has_amounts(it)
            && (heads_limits(it, Certainty::Keyword)
                || (heads_limits(it, Certainty::Usual) && (is_of_agents || has_gap(it))))
    };
    let has_demand_row = block.sample().any(|row| block.label(row).senses().is(Sense::Resource));
    let numbers_jobs = || block.headings().all(|it| it.senses().mentions(Sense::Job));
    block.headings().any(is_limit_column) || (is_of_agents && (has_demand_row || numbers_jobs()))
}

/// A corner that says `agent` above a row `capacity` is about the columns.
fn fix_misnamed_corner(block: &mut Block) {
    let labels_limits = |row| {
        let name = LimitName::keyword(block.label(row).text);
        name.is_some_and(|it| {
            it.limit != Limit::Zone && (it.resource.is_none() || row.width() < block.header.width())
        })
    };
    let has_limit_column = block.headings().any(|it| heads_limits(it, Certainty::Keyword));
    if block.job.is_none() && !has_limit_column && block.sample().any(labels_limits) {
        block.job = block.agent.take();
    }
}

fn labels(block: &Block) -> impl Iterator<Item = String> {
    block.sample().filter(|row| row.has_amounts()).map(|row| fold(block.label(row).text))
}

/// Settles what the rows of each of several tables are, by the names that they share.
pub fn orient(blocks: &mut [Block]) {
    if blocks.len() < 2 {
        return;
    }
    blocks.iter_mut().for_each(fix_misnamed_corner);
    for at in 0..blocks.len() {
        let (block, others) =
            (&blocks[at], blocks.iter().enumerate().filter(|it| it.0 != at).map(|it| it.1));
        let headings: HashSet<_> =
            others.flat_map(|it| it.headings()).map(|it| fold(it.text)).collect();
        let is_titled = block.is_titled(&[Sense::Capacity]);
        if is_titled
            && !block.is_pairs()
            && block.headings().all(|it| {
                headings.contains(&fold(it.text))
                    && !it.senses().is_any(&[Sense::Resource, Sense::Hardware])
            })
            && !labels(block).any(|it| {
                headings.contains(&it)
                    && blocks
                        .iter()
                        .any(|other| other.headings().count() > 1 && labels(other).count() == 0)
            })
            && block.body.len() <= crate::model::Kind::Resource.limit()
            && block.headings().count() > 1
        {
            // Agents across, and a row of capacities for each resource.
            let block = &mut blocks[at];
            block.job = block.agent.take().or(block.job);
            for position in std::mem::take(&mut block.body) {
                let row = block.sheet().row(position);
                let resource = Some(block.label(row).text).filter(|it| !it.is_empty());
                let plain = LimitName {
                    limit: Limit::Capacity,
                    certainty: Certainty::Keyword,
                    resource,
                    is_bare_bound: false,
                };
                match LimitName::of(block.label(row).text) {
                    _ if !row.has_amounts() => block.body.push(position),
                    name => block.limit_rows.push((row, name.unwrap_or(plain))),
                }
            }
        } else if block.is_bare_grid
            && !block.has_limit_label(Certainty::Usual)
            && is_about_agents(block, &headings)
        {
            let block = &mut blocks[at];
            (block.agent, block.is_bare_grid) = (block.job.take(), false);
        }
    }
    mark_transposed(blocks);
}

/// Whether a table without keywords has a row per agent.
fn is_about_agents(block: &Block, other_headings: &HashSet<String>) -> bool {
    let names_columns = labels(block).next().is_some_and(|first| other_headings.contains(&first));
    let has_limits = block.headings().any(|it| heads_limits(it, Certainty::Usual));
    block.is_titled(&[Sense::Agent, Sense::Capacity]) && !block.corner().senses().is(Sense::Job)
        || block.headings().any(|it| heads_limits(it, Certainty::Keyword))
        || (names_columns && has_limits)
}

/// Marks the grids whose columns are jobs: another table lists those jobs, or these agents.
fn mark_transposed(blocks: &mut [Block]) {
    let may_be = |block: &Block| block.job.is_none() || block.is_bare_grid;
    if !blocks.iter().any(may_be) {
        return;
    }
    let is_list = |block: &&Block| {
        block.job.is_some() && (!block.is_bare_grid || block.is_titled(&[Sense::Job]))
    };
    let first_headings: HashSet<_> = blocks
        .iter()
        .filter(|it| may_be(it))
        .filter_map(|it| it.headings().next())
        .map(|it| fold(it.text))
        .collect();
    // Only the names that matter are kept, as a list of pairs can be long.
    let mut wanted = first_headings;
    wanted.extend(blocks.iter().filter(|it| it.is_bare_grid).flat_map(labels));
    let lengths: HashSet<_> = wanted.iter().map(String::len).collect();
    let names =
        blocks.iter().filter(is_list).flat_map(|list| list.rows().map(|row| list.label(row).text));
    let names = names
        .filter(|name| !name.is_ascii() || name.contains("  ") || lengths.contains(&name.len()));
    let mut jobs: HashSet<_> = names.map(fold).filter(|name| wanted.contains(name)).collect();
    let agents: HashSet<_> = blocks.iter().filter(|it| it.job.is_none()).flat_map(labels).collect();
    let has_agent_rows = |block: &Block| {
        labels(block).next().is_some() && labels(block).all(|it| agents.contains(&it))
    };
    if !blocks.iter().any(|it| it.job.is_some() && !has_agent_rows(it)) {
        // No table has a row per job, so the widest grid names them.
        let is_grid =
            |it: &&Block| !it.headings().any(|heading| heads_limits(heading, Certainty::Usual));
        let grid = blocks
            .iter()
            .filter(is_grid)
            .max_by_key(|it| (it.is_titled(&[Sense::Cost, Sense::Profit]), it.header.width()));
        jobs.extend(
            grid.into_iter()
                .flat_map(|it| it.headings())
                .filter(|it| it.keyword() != Some(Keyword::Note))
                .map(|it| fold(it.text)),
        );
    }
    for block in blocks.iter_mut().filter(|block| may_be(block)) {
        let has_job_rows = labels(block).all(|label| jobs.contains(&label));
        let has_job_columns =
            block.headings().next().is_some_and(|it| jobs.contains(&fold(it.text)));
        if has_job_columns && !(block.is_bare_grid && has_job_rows) {
            (block.is_transposed, block.agent) = (true, block.job.take().or(block.agent));
        }
    }
}
