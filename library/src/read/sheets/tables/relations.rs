//! How tables bear on each other: which belong to the problem, and which repeat another.

use std::cell::OnceCell;
use std::collections::HashSet;

use anyhow::{Result, bail};

use super::block::Block;
use super::header_faults::check_has_names;
use crate::model::fold;
use crate::read::sheets::account::Account;
use crate::read::sheets::language::{Certainty, Keyword, LimitName, Sense};

/// The names in some tables, gathered only if someone asks.
pub struct Mentions<'b, 'a> {
    blocks: [&'b [Block<'a>]; 2],
    names: OnceCell<HashSet<String>>,
}

impl<'b, 'a> Mentions<'b, 'a> {
    pub fn new(before: &'b [Block<'a>], after: &'b [Block<'a>]) -> Self {
        Self { blocks: [before, after], names: OnceCell::new() }
    }

    /// Whether some other table has a row per agent, and so holds the limits.
    pub fn lists_agents(&self) -> bool {
        self.blocks
            .into_iter()
            .flatten()
            .any(|block| block.lists_agents() && block.headings().next().is_some())
    }

    pub fn has_agent(&self, name: &str) -> bool {
        let name = fold(name);
        let has = |block: &Block| {
            block
                .agent
                .is_some_and(|column| block.sample().any(|row| fold(row.cell(column).text) == name))
        };
        let has_limit = |block: &Block| {
            block.headings().any(|it| {
                fold(it.text) == name && block.limits_under(it).any(|cell| cell.is_amount())
            })
        };
        self.blocks.into_iter().flatten().any(|block| has(block) || has_limit(block))
    }

    pub fn has(&self, name: &str) -> bool {
        let gather = || {
            let mut names = HashSet::new();
            for block in self.blocks.into_iter().flatten() {
                names.extend(block.headings().map(|it| fold(it.text)));
                // A section's heading may stand in several tables, but never beside numbers.
                for row in block.rows().filter(|row| row.width() > 1) {
                    names.extend(
                        [block.job, block.agent]
                            .into_iter()
                            .flatten()
                            .map(|it| fold(row.cell(it).text)),
                    );
                }
            }
            names
        };
        self.names.get_or_init(gather).contains(&fold(name))
    }
}

/// Drops the tables of other things, and the plans that are kept beside their problem.
pub fn drop_unrelated(blocks: &mut Vec<Block>, account: &mut Account) -> Result<()> {
    if blocks.len() > 1 {
        let reasons = Vec::from_iter((0..blocks.len()).map(|at| reason_to_drop(blocks, at)));
        let mut reasons = reasons.into_iter();
        blocks.retain(|block| {
            let Some(reason) = reasons.next().flatten() else { return true };
            account.warn(block.header.place(), format!("this table {reason}, and is ignored"));
            let last = block.rows().next_back().unwrap_or(block.header);
            account.rows(
                block.sheet(),
                block.header.index..=last.index,
                format!("skipped: the table {reason}"),
            );
            false
        });
    }
    blocks.iter().try_for_each(|block| check_has_names(block, account))
}

/// A grid without keywords counts if no table has any, if it has limits, or if it shares names.
fn reason_to_drop(blocks: &[Block], at: usize) -> Option<&'static str> {
    let block = &blocks[at];
    if block.is_pairs() {
        return is_plan(block, blocks).then_some("gives each job one agent, as a plan does");
    }
    let is_sure = |block: &&Block| !block.is_bare_grid || block.has_limit_label(Certainty::Usual);
    let has_limits = block.is_titled(&[Sense::Capacity])
        || block.headings().any(|it| {
            LimitName::of(it.text)
                .is_some_and(|name| name.certainty >= Certainty::Usual && !name.is_bare_bound)
        });
    if is_sure(&block) || has_limits || !blocks.iter().any(|it| is_sure(&it)) {
        return None;
    }
    let own = block.headings().chain(block.sample().map(|row| block.label(row)));
    let own: HashSet<_> = own.filter(|it| !it.is_blank()).map(|it| fold(it.text)).collect();
    let labels =
        blocks.iter().filter(is_sure).flat_map(|it| it.rows().map(|row| it.label(row).text));
    let has_jobs = blocks.iter().filter(is_sure).any(|it| it.job.is_some() && it.body.len() > 1);
    let shares_a_name = labels.map(fold).any(|name| own.contains(&name));
    let is_needed = (!has_jobs && block.is_titled(&[Sense::Job, Sense::Cost, Sense::Profit]))
        || (block.is_titled(&[Sense::Agent])
            && !blocks.iter().any(|it| it.lists_agents() || it.has_limit_label(Certainty::Usual)));
    (!shares_a_name && !is_needed).then_some("names no job")
}

/// Beside a grid that has the costs, a list with one agent for each job adds nothing to the problem.
fn is_plan(block: &Block, blocks: &[Block]) -> bool {
    let is_of_plan = |text| {
        matches!(Keyword::of(text), Some(Keyword::Cost(_) | Keyword::Note))
            || fold(text) == "moved from"
    };
    let agent =
        block.rows().next().zip(block.agent).map(|(row, column)| fold(row.cell(column).text));
    let has_costs =
        |grid: &Block| grid.lists_jobs() && grid.headings().any(|it| Some(fold(it.text)) == agent);
    let has_pairs = |other: &Block| {
        other.is_pairs() && other.body.len() > block.body.len() && block.is_titled(&[Sense::Plan])
    };
    block.headings().all(|it| is_of_plan(it.text))
        && blocks.iter().any(|it| has_costs(it) || has_pairs(it))
        && block.job.is_some_and(|column| !block.has_repeats(column))
}

/// Refuses two problems in one sheet, and warns where two sheets look like two versions of one table.
pub fn check_relations(blocks: &[Block], account: &mut Account) -> Result<()> {
    /// Each table is compared with this many before it.
    const MOST_COMPARED: usize = 20;
    for (at, block) in blocks.iter().enumerate() {
        let is_one_each = || block.job.is_some_and(|column| !block.has_repeats(column));
        let has_all_jobs =
            || blocks.iter().any(|it| it.lists_jobs() && it.body.len() == block.body.len());
        if block.is_pairs() && block.body.len() > 1 && has_all_jobs() && is_one_each() {
            account.warn(
                block.header.place(),
                "this table allows each job only one agent: if it is a plan, name it `plan`",
            );
        }
        let mut earlier = blocks[..at].iter().rev().take(MOST_COMPARED);
        let Some(twin) = earlier.find(|it| it.has_headings_of(block)) else { continue };
        let are_quantities = [twin, block]
            .iter()
            .any(|it| it.is_titled(&[Sense::Cost, Sense::Profit, Sense::Resource]));
        let (place, other) = (block.header.place(), twin.header.place());
        if !are_quantities && !block.limit_rows.is_empty() && !twin.limit_rows.is_empty() {
            let title = |it: &Block| {
                Some(it.titles()[1])
                    .filter(|title| !title.is_empty())
                    .map(|title| format!(", {}", crate::model::quoted(title)))
                    .unwrap_or_default()
            };
            bail!(
                "{place}{}: this table and the one at {other}{} each have limits of their own: keep one problem in a sheet",
                title(block),
                title(twin)
            );
        } else if !block.lists_jobs() && !block.is_transposed {
            account.warn(place, format!("this table has the headings of the one at {other}, and both are read as one problem"));
        }
    }
    Ok(())
}
