//! Gathers the names of the jobs and of the agents.

use anyhow::{Result, ensure};

use super::resources::Resources;
use super::roles::refuse_misspelling;
use crate::model::{Kind, Names};
use crate::read::sheets::account::Account;
use crate::read::sheets::language::{Keyword, Limit, Sense, are_siblings};
use crate::read::sheets::numbers::is_unlimited;
use crate::read::sheets::sheet::{Cell, Sheet};
use crate::read::sheets::tables::{Block, names_resource};
use crate::read::sheets::texts::UNCALCULATED;

/// The index of each name in a column, looked up once for each text: a list of pairs repeats them.
pub struct Memo(Vec<u32>);

impl Memo {
    pub fn new(sheet: &Sheet) -> Self {
        Self(vec![0; sheet.text_count()])
    }

    #[inline]
    pub fn index(&mut self, cell: Cell, find: impl FnOnce(&str) -> Result<usize>) -> Result<usize> {
        let known = &mut self.0[cell.text_number as usize];
        if *known == 0 {
            ensure!(
                cell.text != UNCALCULATED,
                "{}: the name is a formula that was never calculated",
                cell.place()
            );
            *known = cell.with_text(find)? as u32 + 1;
        }
        Ok(*known as usize - 1)
    }
}

fn add_column(names: &mut Names, block: &Block, column: u32) -> Result<()> {
    let mut memo = Memo::new(block.sheet());
    block
        .rows()
        .try_for_each(|row| memo.index(row.cell(column), |name| names.find_or_add(name)).map(drop))
}

fn add_labels(names: &mut Names, block: &Block) -> Result<()> {
    block.rows().try_for_each(|row| block.label(row).with_text(|name| names.add(name)).map(drop))
}

/// The first list of jobs defines them. Without one, the pairs do, or else a grid's headings.
pub fn job_names(blocks: &[Block]) -> Result<Names> {
    let mut jobs = Names::new(Kind::Job);
    let lists = blocks.iter().filter(|block| block.lists_jobs());
    let first_list = lists.min_by_key(|it| {
        (it.body.is_empty(), Keyword::of(&it.sheet().name) != Some(Keyword::Job), it.is_bare_grid)
    });
    let pairs = Vec::from_iter(blocks.iter().filter(|block| block.is_pairs()));
    let grid = blocks.iter().find(|block| block.is_transposed);
    let source = match (
        first_list.filter(|it| !it.body.is_empty() || (pairs.is_empty() && grid.is_none())),
        pairs.first(),
        grid,
    ) {
        (Some(list), ..) => add_labels(&mut jobs, list).map(|()| list)?,
        (None, Some(first), _) => pairs
            .iter()
            .try_for_each(|block| add_column(&mut jobs, block, block.job.unwrap_or(0)))
            .map(|()| *first)?,
        (None, None, Some(grid)) => {
            let mut headings = grid.headings().filter(|&it| !is_remark(it));
            headings
                .try_for_each(|it| it.with_text(|name| jobs.add(name)).map(drop))
                .map(|()| grid)?
        }
        (None, None, None) => {
            anyhow::bail!("found no table of jobs: it needs a column with the heading `job`")
        }
    };
    ensure!(!jobs.is_empty(), "{}: there are no jobs below this header", source.header.place());
    Ok(jobs)
}

pub fn is_remark(heading: Cell) -> bool {
    matches!(heading.keyword(), Some(Keyword::Note | Keyword::Total))
}

/// A table of agents lists them. Without one, the columns and the pairs name them.
pub fn agent_names(
    blocks: &[Block],
    resources: &Resources,
    account: &mut Account,
) -> Result<Names> {
    let mut agents = Names::new(Kind::Agent);
    let mut lists = blocks.iter().filter(|block| block.lists_agents());
    if let Some(first) = lists.next() {
        add_labels(&mut agents, first)?;
        lists.try_for_each(|block| add_column(&mut agents, block, block.agent.unwrap_or(0)))?;
    } else {
        let has_pairs = blocks.iter().any(|block| block.agent.is_some());
        for block in blocks {
            if let Some(column) = block.agent {
                add_column(&mut agents, block, column)?;
                continue;
            }
            for heading in block.headings().filter(|it| resources.demand_in(it.text).is_none()) {
                if is_agent(block, heading, has_pairs, resources, account)? {
                    heading.with_text(|name| agents.find_or_add(name))?;
                }
            }
        }
    }
    ensure!(
        !agents.is_empty(),
        "found no agents: give each a column of costs, or list them under the heading `agent`"
    );
    Ok(agents)
}

fn is_agent(
    block: &Block,
    heading: Cell,
    has_pairs: bool,
    resources: &Resources,
    account: &mut Account,
) -> Result<bool> {
    let limits = || block.limits_under(heading);
    if limits().any(|cell| cell.is_amount() || is_unlimited(cell.text)) {
        refuse_capacity_under_demands(block, heading, resources)?;
        return Ok(heading.keyword().is_none_or(Keyword::is_newer));
    }
    let has_costs = || {
        block.has_numbers(heading)
            || (block.has_amounts(heading) && is_like_other_costs(block, heading))
    };
    let has_entry = limits().any(|cell| !cell.is_blank());
    // With capacities, an agent has one. A dash under the demands is none.
    let is_dashed_demand =
        !resources.names.is_empty() && heading.senses().mentions(Sense::Resource);
    if heading.keyword().is_some()
        || has_pairs
        || is_dashed_demand
        || !(has_entry || resources.names.is_empty())
        || !has_costs()
    {
        return Ok(false);
    }
    refuse_misspelling(heading)?;
    let (senses, name) = (heading.senses(), heading.quoted());
    let is_in_series = || {
        block.headings().any(|it| {
            it.column.abs_diff(heading.column) == 1 && are_siblings(it.text, heading.text)
        })
    };
    if has_entry || is_in_series() {
        return Ok(true);
    }
    if senses.is_any(&[Sense::Cost, Sense::Profit, Sense::Optional]) {
        return Ok(false);
    }
    if senses.is_any(&[Sense::Resource, Sense::Attribute, Sense::Count]) {
        return Err(heading.fault(format!(
            "the column {name} does not look like an agent's costs: if it holds demands, add a row {}; \
             if it is an agent, give it `inf` in a row `max jobs`; or else start its heading with `note`",
            crate::model::quoted(&format!("capacity {}", heading.text))
        )));
    }
    let has_job_limits = block.limit_rows.iter().any(|it| it.1.limit == Limit::MaxJobs);
    let is_first = || {
        block
            .headings()
            .find(|&it| block.has_amounts(it))
            .is_some_and(|it| it.column == heading.column)
    };
    if has_job_limits
        && (senses.mentions_any(&[
            Sense::Hardware,
            Sense::Resource,
            Sense::Attribute,
            Sense::Merit,
        ]) || is_first())
    {
        account
            .warn(heading.place(), format!("the column {name} is read as an agent without limits"));
    }
    Ok(true)
}

/// A total, or a row that starts one cell early, would make the demands an agent.
fn refuse_capacity_under_demands(
    block: &Block,
    heading: Cell,
    resources: &Resources,
) -> Result<()> {
    let is_only_resource = || {
        block.headings().all(|it| {
            it.column == heading.column
                || !(names_resource(it) || resources.demand_in(it.text).is_some())
        })
    };
    let is_first = || {
        block
            .headings()
            .find(|&it| block.has_amounts(it))
            .is_some_and(|it| it.column == heading.column)
    };
    if !resources.names.is_empty()
        && heading.senses().is(Sense::Resource)
        && is_first()
        && is_only_resource()
    {
        let cell = block.limits_under(heading).find(|it| it.is_amount()).unwrap_or(heading);
        return Err(cell.fault(format!("{} holds demands, so it has no limit of its own: clear this cell, and put each capacity under its agent", heading.quoted())));
    }
    Ok(())
}

/// Numbers with units are costs if they are money, or if no column has plain numbers.
fn is_like_other_costs(block: &Block, heading: Cell) -> bool {
    let unit = block
        .sample()
        .find_map(|row| block.numerals.read_with_unit(row.cell(heading.column)).ok()??.1);
    unit.is_some_and(|it| it.is_money())
        || !block.headings().any(|it| it.keyword().is_none() && block.has_numbers(it))
}
