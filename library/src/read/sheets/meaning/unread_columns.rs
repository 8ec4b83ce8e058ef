//! Columns without a role: text is skipped with a warning, and numbers are refused.

use super::names::is_remark;
use super::roles::{Vocabulary, refuse_misspelling};
use crate::model::{closest, fold, quoted};
use crate::read::sheets::account::Account;
use crate::read::sheets::language::{Certainty, Keyword, LimitName, Sense};
use crate::read::sheets::sheet::{Cell, Row};
use crate::read::sheets::tables::Block;
use crate::read::sheets::texts::Content;
use anyhow::{Result, bail};

impl Vocabulary<'_> {
    pub(super) fn skip_column(
        &mut self,
        block: &Block,
        heading: Cell,
        is_grid: bool,
        account: &mut Account,
    ) -> Result<()> {
        let name = heading.quoted();
        let reason = if is_remark(heading) {
            "remarks or totals"
        } else if is_grid && matches!(heading.keyword(), Some(Keyword::Cost(_))) {
            account.warn(
                heading.place(),
                format!("the column {name} is ignored, since each agent has its own"),
            );
            "each agent has its own"
        } else {
            refuse_misspelling(heading)?;
            if block.has_numbers(heading) {
                return Err(self.unknown_column(block, heading));
            }
            let cells =
                || block.sample().map(|row| row.cell(heading.column)).filter(|it| !it.is_blank());
            let names_agents =
                cells().next().is_some() && cells().all(|it| self.agents.find(it.text).is_some());
            let hint = if names_agents {
                ": if the jobs must go to these agents, head it `pinned`"
            } else {
                ""
            };
            account.warn(heading.place(), format!("the column {name} is ignored{hint}"));
            let is_setting = heading.senses().mentions(Sense::Objective) || cells().count() < 2;
            cells()
                .chain([heading])
                .filter(|_| is_setting)
                .try_for_each(|cell| self.settings.take_stray(cell, account))?;
            "text that means nothing here"
        };
        account.columns(
            block.header,
            heading.column..=heading.column,
            format!("skipped: {name}, {reason}"),
        );
        Ok(())
    }

    /// Numbers are never ignored: they could be an agent's costs or a resource's demands.
    fn unknown_column(&self, block: &Block, heading: Cell) -> anyhow::Error {
        let known: Vec<_> = self.agents.iter().chain(self.resources.names.iter()).collect();
        let advice = match (closest(heading.text, &known), LimitName::of(heading.text)) {
            (Some(meant), _) if block.headings().all(|it| fold(it.text) != fold(meant)) => format!("did you mean {}?", quoted(meant)),
            (_, Some(name)) if name.certainty > Certainty::Hinted => format!("`{}` belongs to the agents, as a row below their columns or a column of their table", name.limit),
            _ if block.is_pairs() => "head it `cost`, `profit` or `load`, give it a capacity, or start its heading with `note`".into(),
            _ => "its capacity is missing. Give it one (`inf` is no limit), or start its heading with `note`".into(),
        };
        heading.fault(format!(
            "the column {} holds numbers, but is no agent or resource: {advice}",
            heading.quoted()
        ))
    }

    /// A value without a heading often comes from a comma that split a cell in two.
    pub(super) fn check_unheaded_cells(
        &mut self,
        block: &Block,
        account: &mut Account,
    ) -> Result<()> {
        let is_unheaded =
            |cell: &Cell| block.header.cell(cell.column).is_blank() && !block.is_key(cell.column);
        let has_gaps = block.header.last_column() as usize >= block.header.width();
        let may_have_some = |row: &Row| has_gaps || row.last_column() > block.header.last_column();
        let limits = block
            .limit_rows
            .iter()
            .flat_map(|(row, _)| row.cells().filter(|it| it.column != block.caption(*row).column));
        let unheaded: Vec<_> = block
            .rows()
            .filter(may_have_some)
            .flat_map(|row| row.cells())
            .chain(limits)
            .filter(is_unheaded)
            .collect();
        // An export numbers its rows in a first column without a heading.
        let is_index = |cell: &Cell| {
            cell.column < block.corner().column
                && cell.text.parse::<u32>().is_ok()
                && !block.has_repeats(cell.column)
        };
        let index = unheaded.first().filter(|it| is_index(it)).map(|it| it.column);
        let is_value = |cell: &&Cell| {
            Some(cell.column) != index
                && (cell.is_numeric()
                    || (cell.content == Content::Mark && cell.text.chars().count() == 1))
        };
        if let Some(cell) = unheaded.iter().find(is_value) {
            bail!(
                "{}: {} has no heading; if a name or a number holds the separator, put it in quotes",
                cell.place(),
                cell.quoted()
            );
        }
        account.warn_of_all(&unheaded, "text without a heading is ignored");
        for column in std::collections::BTreeSet::from_iter(unheaded.iter().map(|it| it.column)) {
            account.columns(block.header, column..=column, "skipped: it has no heading");
        }
        unheaded.iter().try_for_each(|&cell| self.settings.take_stray(cell, account))
    }
}
