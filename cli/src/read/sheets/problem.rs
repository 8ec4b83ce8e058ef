//! Reads a problem from the tables in some sheets.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};

use super::block::Block;
use super::facts::Facts;
use super::keywords::Keyword;
use super::layout;
use super::roles::Vocabulary;
use super::sheet::{Row, Sheet};
use crate::model::{Instance, Kind, Names, Objective, fold, list};
use crate::read::Reader;
use crate::read::draft::{Draft, Quantity};

pub fn read_problem(sheets: &[Sheet], reader: &mut Reader) -> Result<Instance> {
    let mut objective = None;
    let mut blocks = Vec::new();
    for sheet in sheets.iter().filter(|sheet| !is_aside(sheet)) {
        blocks.extend(layout::blocks(sheet, &mut objective, reader)?);
    }
    drop_unrelated_grids(&mut blocks, &mut reader.warnings);
    let turned = layout::turned(&blocks)?;
    let mut blocks = match &turned {
        Some(sheet) => layout::blocks(sheet, &mut objective, reader)?,
        None => blocks,
    };
    layout::mark_transposed(&mut blocks);
    let jobs = job_names(&blocks)?;
    let mut vocabulary = Vocabulary::of(&blocks)?;
    let draft = Draft::new(vocabulary.agents.clone(), jobs, vocabulary.resources.clone())?;
    let mut facts = Facts::new(draft);
    for block in &blocks {
        // The name of a lone sheet says nothing about its grid.
        let sheet_name = if blocks.len() > 1 { block.header.sheet.name.as_str() } else { "" };
        let titles = [block.label(block.header).text, sheet_name];
        let grid = titles.into_iter().find_map(|title| vocabulary.quantity_in(title));
        facts.read_block(
            block,
            grid.unwrap_or(Quantity::Cost),
            &mut vocabulary,
            &mut reader.warnings,
        )?;
    }
    let mut instance = facts.finish(&mut reader.warnings)?;
    instance.objective = objective.or(vocabulary.implied).unwrap_or_default();
    let lacks_limits = instance.resources.is_empty() && instance.objective != Objective::MinMaxLoad;
    if lacks_limits
        && blocks.iter().all(|block| block.limit_rows.is_empty())
        && !vocabulary.agents_are_listed
    {
        let agents = list(instance.agents.iter());
        reader
            .warnings
            .push(format!("found no `capacity` row, so these agents have no limits: {agents}"));
    }
    Ok(instance)
}

/// Sheets of notes, and plans that are kept beside their problem.
fn is_aside(sheet: &Sheet) -> bool {
    Keyword::of(&sheet.name) == Some(Keyword::Note) || is_plan(sheet)
}

pub fn is_plan(sheet: &Sheet) -> bool {
    let is_plan = fold(&sheet.name).split([' ', '-', '_']).next() == Some("plan");
    let is_plan_header = |row: Row| {
        row.column_of(Keyword::Job) == Some(0) && row.column_of(Keyword::Agent) == Some(1)
    };
    is_plan && sheet.rows().next().is_some_and(is_plan_header)
}

/// A grid without keywords counts if it is alone, has capacities, or shares a name with the rest.
fn drop_unrelated_grids(blocks: &mut Vec<Block>, warnings: &mut Vec<String>) {
    let is_sure = |block: &Block| !block.is_bare_grid || !block.limit_rows.is_empty();
    if blocks.iter().all(is_sure) || !blocks.iter().any(is_sure) {
        return;
    }
    let labels = |block: &Block| -> Vec<String> {
        block.rows.iter().map(|&row| fold(block.label(row).text)).collect()
    };
    let known: BTreeSet<_> =
        blocks.iter().filter(|block| is_sure(block)).flat_map(labels).collect();
    blocks.retain(|block| {
        let headings = block.headings().map(|heading| fold(heading.text));
        let counts = is_sure(block) || headings.chain(labels(block)).any(|n| known.contains(&n));
        if !counts {
            warnings.push(format!(
                "{}: this table names no job or agent, and is ignored",
                block.header.place()
            ));
        }
        counts
    });
}

/// The first list of jobs defines them. Without one, the pairs do.
fn job_names(blocks: &[Block]) -> Result<Names> {
    let with_jobs = || blocks.iter().filter(|block| block.job.is_some());
    ensure!(with_jobs().next().is_some(), "found no table of jobs: it needs a column headed `job`");
    let lists = with_jobs().filter(|block| block.agent.is_none());
    let mut jobs = Names::new(Kind::Job);
    let first_list = lists.min_by_key(|block| {
        (Keyword::of(&block.header.sheet.name) != Some(Keyword::Job), block.is_bare_grid)
    });
    let add = if first_list.is_some() { Names::add } else { Names::find_or_add };
    for block in first_list.map_or_else(|| with_jobs().collect(), |list| vec![list]) {
        for &row in &block.rows {
            block.label(row).with_text(|name| add(&mut jobs, name))?;
        }
        ensure!(!jobs.is_empty(), "{}: there are no jobs below this header", block.header.place());
    }
    Ok(jobs)
}
