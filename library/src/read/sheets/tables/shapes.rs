//! Judges a row by which of its cells are filled, and by where it stands.

use super::block::Block;
use super::demand_columns::DemandColumns;
use super::relations::Mentions;
use super::totals::Verdict;
use super::unnamed_limits::refuse_misspelt_limit;
use crate::model::fold;
use crate::read::sheets::language::{Keyword, Limit, LimitName, Sense, are_siblings};
use crate::read::sheets::sheet::{Cell, Row};
use crate::read::sheets::texts::Content;
use anyhow::Result;

/// What a table's other rows lead one to expect of a row.
pub struct Judge<'b, 'a> {
    block: &'b Block<'a>,
    elsewhere: &'b Mentions<'b, 'a>,
    demands: DemandColumns<'a>,
    /// The columns in which most rows that have anything have a number.
    number_columns: Vec<u32>,
    /// The position of the last row of limits, if the jobs come before it.
    pub limits_end: Option<u32>,
}

impl<'b, 'a> Judge<'b, 'a> {
    pub fn new(block: &'b Block<'a>, elsewhere: &'b Mentions<'b, 'a>) -> Self {
        let first_job =
            block.rows().find(|row| row.has_amounts()).map_or(u32::MAX, |row| row.position);
        let limits = block.limit_rows.iter().map(|it| it.0.position);
        let number_columns = block.value_headings().map(|it| it.column).filter(|&column| {
            let count = |is: fn(Cell<'a>) -> bool| {
                block.sample().filter(|row| is(row.cell(column))).count()
            };
            count(Cell::is_amount) >= count(Cell::is_text).max(1)
        });
        let (demands, number_columns) = (DemandColumns::of(block), number_columns.collect());
        Self {
            block,
            elsewhere,
            demands,
            number_columns,
            limits_end: limits.filter(|&it| it > first_job).min(),
        }
    }

    #[inline]
    pub fn may_doubt(&self, row: Row) -> bool {
        row.width() == 1 || row.may_be_typed()
    }

    pub fn by_shape(
        &self,
        row: Row<'a>,
        last_data: Option<Row<'a>>,
        is_after_limits: bool,
    ) -> Result<Option<Verdict>> {
        let (block, label) = (self.block, self.block.caption(row));
        if label
            .text
            .split_once(':')
            .is_some_and(|(start, _)| Keyword::of(start) == Some(Keyword::Note))
        {
            let is_job =
                self.demands.are_known && self.demands.lacked_by(row).is_none() && row.width() > 2;
            if !is_job {
                return Ok(Some(Verdict::Obvious("a note".into())));
            }
        }
        let is_value = |it: Cell| it.is_amount() || it.content == Content::Failure;
        let is_sibling = last_data.is_some_and(|it| are_siblings(block.label(it).text, label.text));
        if !row.cells().any(|it| is_value(it) && !block.is_key(it.column)) {
            return Ok(self.without_numbers(row, last_data.is_none(), is_after_limits, is_sibling));
        }
        if block.is_pairs() || block.job.is_none() {
            self.refuse_misplaced_limit(row)?;
            return Ok(None);
        }
        refuse_misspelt_limit(label)?;
        if is_sibling { Ok(None) } else { self.with_numbers(row, is_after_limits) }
    }

    fn without_numbers(
        &self,
        row: Row<'a>,
        is_first: bool,
        is_after_limits: bool,
        is_sibling: bool,
    ) -> Option<Verdict> {
        let (block, label) = (self.block, self.block.label(row));
        let skip = |reason: &str| Some(Verdict::Skip(reason.into()));
        let in_number_columns = || self.number_columns.iter().map(|&column| row.cell(column));
        let has_words = in_number_columns().any(Cell::is_text);
        let is_note =
            row.first().senses().mentions(Sense::Note) || row.first().text.starts_with(['*', '†']);
        if row.cells().all(|it| it.text.len() > 2 && it.text.chars().all(|c| "-:=_".contains(c))) {
            return Some(Verdict::Obvious("a line".into()));
        }
        let is_unit = label.is_blank()
            || label.text.starts_with(['(', '['])
            || fold(label.text) == fold(block.corner().text);
        if is_first
            && (is_unit
                || (has_words
                    && (label.senses().is(Sense::Resource)
                        || self
                            .demands
                            .lacked_by(row)
                            .is_some_and(|it| row.cell(it.column).is_blank()))))
        {
            return skip("units, or more of the header");
        }
        if block.is_pairs() {
            let has_both =
                [block.job, block.agent].into_iter().flatten().all(|it| !row.cell(it).is_blank());
            let is_remark = is_note
                && !self.elsewhere.has(label.text)
                && in_number_columns().all(|it| it.content != Content::Mark);
            return if row.width() == 1
                || (!has_both && label.is_blank())
                || (is_remark && !self.number_columns.is_empty())
            {
                skip("a heading or a note")
            } else {
                None
            };
        }
        if self.number_columns.is_empty()
            || in_number_columns().any(|it| it.content == Content::Mark) && !is_note
        {
            return None;
        }
        let is_apart = is_after_limits
            || is_note
            || block.sheet().is_turned
            || label.is_blank()
            || is_last_after_gap(block, row);
        if has_words {
            return (is_apart && !is_sibling).then(|| Verdict::Skip("a note".into()));
        }
        // An agent needs nothing but its name, unless there are capacities.
        let needs_numbers = !block.lists_agents()
            || self.number_columns.iter().any(|&it| {
                LimitName::of(block.header.cell(it).text)
                    .is_none_or(|name| name.limit == Limit::Capacity)
            });
        let is_heading = label.text.ends_with(':') || label.text.split(' ').count() > 4;
        let others_are_named = || {
            block
                .rows()
                .find(|it| it.has_amounts())
                .is_some_and(|it| self.elsewhere.has(block.label(it).text))
        };
        let has_rule = block.headings().any(|it| {
            it.keyword().is_some_and(|it| it != Keyword::Note) && !row.cell(it.column).is_blank()
        });
        let has_only_rules = self.number_columns.iter().all(|&it| {
            block
                .header
                .cell(it)
                .keyword()
                .is_some_and(|it| it.is_newer() || it == Keyword::UnassignedCost)
        });
        let is_data = has_rule
            || self.elsewhere.has(label.text)
            || (!is_note
                && !is_heading
                && (is_sibling
                    || has_only_rules
                    || (block.lists_agents()
                        && (!needs_numbers || !(is_apart || others_are_named())))));
        if is_data { None } else { skip("a heading or a note, since it has no numbers") }
    }

    fn with_numbers(&self, row: Row<'a>, is_after_limits: bool) -> Result<Option<Verdict>> {
        use Sense::{
            Attribute, Average, Capacity, Dateline, Identifier, Least, Most, Note, Opening,
            Statistic, Usage,
        };
        let (block, label) = (self.block, self.block.caption(row));
        let (senses, name) = (label.senses(), label.quoted());
        let lacked = self.demands.lacked_by(row).filter(|_| self.demands.are_known);
        let has_costs = block
            .limit_rows
            .iter()
            .flat_map(|it| it.0.cells())
            .any(|it| it.is_amount() && row.cell(it.column).is_amount());
        let is_worked_out =
            [Usage, Statistic, Average, Identifier, Note].into_iter().any(|it| senses.is_about(it));
        let is_apart = is_after_limits || is_last_after_gap(block, row);
        if is_worked_out && (lacked.is_some() || (is_after_limits && senses.is_about(Usage))) {
            return Ok(Some(Verdict::Skip("no job, but a figure about the agents".into())));
        }
        if is_apart && row.width() == 2 && senses.mentions_any(&[Dateline, Note]) {
            return Ok(Some(Verdict::Skip("a note".into())));
        }
        let is_rule = senses.are_all_known
            && senses.mentions_any(&[Least, Most, Capacity, Opening, Attribute]);
        let is_by_limits =
            || block.limit_rows.iter().any(|it| it.0.position.abs_diff(row.position) == 1);
        let is_rule = is_rule
            || (lacked.is_some()
                && is_by_limits()
                && (senses.mentions_any(&[Least, Most, Capacity, Sense::Resource])
                    || block.is_out_of_scale(row)));
        let is_stray = is_after_limits && !has_costs && (row.follows_gap() || is_rule);
        if !self.elsewhere.has(label.text)
            && (is_stray
                || (lacked.is_some() && (is_after_limits || is_rule))
                || (is_after_limits && is_rule && !self.demands.are_known && !senses.is(Most)))
        {
            let why = match lacked {
                Some(heading) => format!("has nothing under {}", heading.quoted()),
                None => "comes after the limits".into(),
            };
            return Err(label.fault(format!(
                "the row {name} {why}, so it does not look like a job: name it as a rule (`capacity`, \
                 `min use`, `min jobs`, `max jobs`, `opening cost`), start it with `note:`, or fill it in \
                 among the jobs"
            )));
        }
        let is_at_end = || block.rows().next_back().is_some_and(|it| it.position == row.position);
        Ok(match () {
            () if is_after_limits => Some(Verdict::Doubt("it comes after the limits".into())),
            () if is_rule && !self.demands.are_known && is_at_end() => {
                Some(Verdict::Doubt("it is named like a rule".into()))
            }
            () => None,
        })
    }

    /// In a list of pairs or of agents, limits are columns.
    fn refuse_misplaced_limit(&self, row: Row<'a>) -> Result<()> {
        let label = self.block.label(row);
        let is_limit = matches!(
            label.keyword(),
            Some(Keyword::Capacity | Keyword::MaxJobs | Keyword::MinJobs)
        );
        if is_limit && !self.elsewhere.has(label.text) {
            return Err(
                label.fault(format!("in this table {} is a column, and not a row", label.quoted()))
            );
        }
        Ok(())
    }
}

/// Whether the row is in a short stretch at the table's end, after a blank row.
fn is_last_after_gap(block: &Block, row: Row) -> bool {
    const LONGEST_FOOTER: usize = 6;
    let mut footer =
        block.rows().rev().take(LONGEST_FOOTER.min(block.body.len().saturating_sub(1)));
    footer.find(|it| it.follows_gap() && it.position <= row.position).is_some()
}
