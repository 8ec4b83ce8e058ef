//! Follows a table row by row, to tell the totals and averages among them. The numbers decide; a
//! word such as "Summe" only lowers how much they must show.

use anyhow::Result;

use super::aggregates::{Evidence, MOST_COLUMNS, Slack, Statistic, Tally};
use super::block::Block;
use super::relations::Mentions;
use crate::read::sheets::language::{Keyword, Sense, Senses, are_siblings};
use crate::read::sheets::sheet::Row;

/// Without a word, a row must be worked out from this many, in two columns or more. Of two rows, a
/// third is the sum by chance too often.
const TELLING_ROWS: usize = 3;
/// Only a table this short is searched for totals that stand above their rows.
const LONGEST_OUTLINE: usize = 5000;

pub enum Verdict {
    Data,
    /// Data, with a warning.
    Doubt(String),
    /// Not data, with a warning.
    Skip(String),
    /// Not data, as the format says.
    Obvious(String),
}

type Line = [Option<f64>; MOST_COLUMNS];

pub struct Totals<'b, 'a> {
    block: &'b Block<'a>,
    elsewhere: &'b Mentions<'b, 'a>,
    columns: Vec<u32>,
    /// The row that was judged last.
    line: Line,
    section: Tally,
    all: Tally,
    /// The positions of the rows that sum up their neighbours in a pattern that recurs.
    in_pattern: Vec<u32>,
    /// Whether this is a long export that ends without a total, so that its rows need no summing.
    pub is_idle: bool,
}

impl<'b, 'a> Totals<'b, 'a> {
    pub fn new(block: &'b Block<'a>, elsewhere: &'b Mentions<'b, 'a>) -> Self {
        let headings = block.value_headings().filter(|&it| {
            !it.senses().is_about(Sense::Identifier)
                && block.sample().any(|row| row.cell(it.column).is_amount())
        });
        let columns = headings.take(MOST_COLUMNS).map(|it| it.column).collect();
        let (line, section, all, in_pattern) = Default::default();
        let is_numbered = |row: Row| {
            row.width() == block.header.width()
                && block.label(row).text.contains(|c: char| c.is_ascii_digit())
        };
        let is_idle = block.body.len() > LONGEST_OUTLINE
            && block.sample().all(|row| {
                is_numbered(row)
                    || (block.is_pairs()
                        && row.width() == block.header.width()
                        && row.first().keyword().is_none())
            });
        let mut this = Self { block, elsewhere, columns, line, section, all, in_pattern, is_idle };
        if !block.is_pairs() && block.body.len() <= LONGEST_OUTLINE {
            let rows = Vec::from_iter(block.rows().filter(|row| row.has_amounts()));
            this.in_pattern = [this.pattern(rows.iter().rev()), this.pattern(rows.iter())].concat();
        }
        this
    }

    #[inline]
    fn line_of(&self, row: Row) -> Line {
        let mut line = [None; MOST_COLUMNS];
        for (value, &column) in line.iter_mut().zip(&self.columns) {
            *value = self.block.numerals.estimate(row.cell(column));
        }
        line
    }

    /// The rows that each sum up those since the last such row, if that holds to the table's end.
    fn pattern<'r>(&self, rows: impl Iterator<Item = &'r Row<'a>>) -> Vec<u32>
    where
        'a: 'r,
    {
        let (mut found, mut section, mut all, mut is_strong) =
            (Vec::new(), Tally::default(), Tally::default(), false);
        for &row in rows {
            let (line, label) = (self.line_of(row), self.block.caption(row));
            let has_word = label.senses().mentions_any(&[Sense::Sum, Sense::Subtotal]);
            let sum =
                |it: &Tally| it.explains(&line[..self.columns.len()], Statistic::Sum, Slack::Exact);
            match sum(&section)
                .or_else(|| sum(&all))
                .filter(|it| it.places > 1 || (has_word && it.lines > 1))
            {
                Some(evidence) => {
                    is_strong |=
                        has_word || (evidence.lines >= TELLING_ROWS && !self.has_sibling(row));
                    found.push(row.position);
                    section = Tally::default();
                }
                None => [&mut section, &mut all].into_iter().for_each(|tally| tally.add(&line)),
            }
        }
        if section.lines == 0 && (found.len() > 1 || is_strong) { found } else { Vec::new() }
    }

    fn has_sibling(&self, row: Row<'a>) -> bool {
        let mut neighbours =
            self.block.sample().filter(|it| it.position.abs_diff(row.position) == 1);
        neighbours.any(|it| are_siblings(self.block.label(it).text, self.block.label(row).text))
    }

    /// Counts the row that was judged last as data.
    #[inline]
    pub fn add_data(&mut self) {
        let line = &self.line[..self.columns.len()];
        if line.iter().any(Option::is_some) {
            self.section.add(line);
            self.all.add(line);
        }
    }

    pub fn end_section(&mut self) {
        self.section = Tally::default();
    }

    #[inline]
    pub fn judge(
        &mut self,
        row: Row<'a>,
        last_data: Option<Row<'a>>,
        is_after_limits: bool,
    ) -> Result<Verdict> {
        let block = self.block;
        let is_typed = row.may_be_typed();
        let is_pair = block.is_pairs()
            && [block.job, block.agent].into_iter().flatten().all(|it| !row.cell(it).is_blank());
        self.line = self.line_of(row);
        if row.follows_gap()
            && self.evidence(&[Statistic::Sum, Statistic::Mean], Slack::Rounded).is_none()
        {
            self.end_section();
        }
        let sum = if is_pair { None } else { self.evidence(&[Statistic::Sum], Slack::Exact) };
        if !is_typed && sum.is_none_or(|it| it.lines < 2) && block.label(row).text != "Total" {
            return Ok(Verdict::Data);
        }
        let label = block.caption(row);
        let is_subtotal = |it: u32| row.cell(it).senses().is_any(&[Sense::Sum, Sense::Subtotal]);
        if is_pair
            && block.agent.is_some_and(is_subtotal)
            && !self.elsewhere.has(row.cell(block.agent.unwrap_or(0)).text)
        {
            return Ok(Verdict::Skip("a subtotal".into()));
        }
        if self.in_pattern.contains(&row.position)
            && label.keyword().is_none()
            && !self.elsewhere.has(label.text)
        {
            return Ok(Verdict::Skip("the sum of other rows".into()));
        }
        if let Some(verdict) = self.by_word(row, label.senses(), is_pair, is_after_limits)? {
            return Ok(verdict);
        }
        let is_sibling = last_data.is_some_and(|it| are_siblings(block.label(it).text, label.text));
        Ok(if is_pair || is_sibling {
            Verdict::Data
        } else {
            self.by_numbers(row, sum, is_after_limits)
        })
    }

    #[inline]
    fn evidence(&self, statistics: &[Statistic], slack: Slack) -> Option<Evidence> {
        let line = &self.line[..self.columns.len()];
        let explain = |&it: &Statistic| {
            self.all.explains(line, it, slack).or_else(|| self.section.explains(line, it, slack))
        };
        statistics.iter().find_map(explain)
    }

    /// Whether the row is a total that counts the limits above it too.
    fn sums_limits_too(&self, row: Row) -> bool {
        let mut tally = self.all.clone();
        let limits = self.block.limit_rows.iter().filter(|it| it.0.position < row.position);
        limits.for_each(|it| tally.add(&self.line_of(it.0)));
        tally.explains(&self.line, Statistic::Sum, Slack::Rounded).is_some()
    }

    fn by_word(
        &self,
        row: Row<'a>,
        senses: Senses,
        is_pair: bool,
        is_after_limits: bool,
    ) -> Result<Option<Verdict>> {
        use Sense::{Average, Subtotal, Sum};
        let label = self.block.caption(row);
        let is_keyword = label.keyword() == Some(Keyword::Total);
        let is_total = is_keyword || senses.is(Sum) || senses.mentions(Subtotal);
        let statistics = Statistic::named(senses);
        let is_anywhere = matches!(statistics, [Statistic::Sum | Statistic::Mean]);
        if statistics.is_empty() || !(is_anywhere || is_after_limits || self.is_in_footer(row)) {
            return Ok(None);
        }
        let evidence = self.evidence(statistics, Slack::Rounded).filter(|it| {
            is_total
                || (it.statistic == Statistic::Sum && self.line.iter().flatten().count() > 1)
                || it.places > usize::from(self.columns.len() > 1)
                || (it.lines > 1 && (is_after_limits || senses.is_any(&[Average, Sense::Count])))
        });
        let is_empty = self.line.iter().all(Option::is_none);
        if is_keyword
            && (evidence.is_some()
                || is_empty
                || self.sums_limits_too(row)
                || self.in_pattern.contains(&row.position))
        {
            return Ok(Some(Verdict::Obvious("the sum of other rows".into())));
        }
        let name = label.quoted();
        if !is_keyword && self.elsewhere.has(label.text) && !is_total {
            return Ok(None);
        }
        Ok(Some(match evidence {
            Some(evidence) if !is_pair || is_total => {
                Verdict::Skip(format!("the {} of other rows", evidence.statistic.name()))
            }
            _ if is_pair && !is_keyword => return Ok(None),
            _ if !is_keyword
                && (is_total || senses.is_about(Average) || senses.is_about(Sum))
                && (is_after_limits || is_empty) =>
            {
                Verdict::Skip("a total or an average".into())
            }
            _ if is_keyword
                || (is_total
                    && (senses.mentions(Subtotal)
                        || self.section.is_exceeded_by(&self.line)
                        || self.all.is_exceeded_by(&self.line))) =>
            {
                let misses = |at: &usize| {
                    let mut alone = [None; MOST_COLUMNS];
                    alone[*at] = self.line[*at];
                    alone[*at].is_some()
                        && self.all.explains(&alone, Statistic::Sum, Slack::Rounded).is_none()
                };
                let cell = (0..self.columns.len())
                    .find(misses)
                    .map_or(label, |at| row.cell(self.columns[at]));
                return Err(cell.fault(format!(
                    "the row is named {name}, but this is not the sum of its column: delete the row, or rename it if it is data"
                )));
            }
            _ if is_total || senses.is_about(Sum) || senses.is_about(Average) => {
                Verdict::Doubt("it is named like a total or an average".into())
            }
            _ => return Ok(None),
        }))
    }

    /// Whether no more than a few rows follow, each named like a statistic.
    fn is_in_footer(&self, row: Row) -> bool {
        let mut later = self.block.rows().rev().take_while(|it| it.position > row.position);
        later.all(|it| {
            !it.has_amounts()
                || self.block.caption(it).senses().are_all_known
                    && !self.block.caption(it).senses().is(Sense::Filler)
        })
    }

    fn by_numbers(&self, row: Row<'a>, sum: Option<Evidence>, is_after_limits: bool) -> Verdict {
        let label = self.block.label(row);
        let next = self.block.body.get(self.block.body.partition_point(|&it| it <= row.position));
        let next = next.map(|&it| self.block.sheet().row(it));
        let ends_section = next.is_none_or(|it| {
            it.position > row.position + 1 || it.follows_gap() || !it.has_amounts()
        });
        let is_apart = is_after_limits || label.is_blank();
        let others = if is_apart { &Statistic::ALL[1..4] } else { &Statistic::ALL[1..2] };
        let evidence = sum
            .or_else(|| self.evidence(others, Slack::Exact).filter(|_| is_apart || ends_section));
        let Some(Evidence { statistic, lines, places }) =
            evidence.filter(|it| it.places > 0 || label.is_blank())
        else {
            return Verdict::Data;
        };
        if self.elsewhere.has(label.text) {
            return Verdict::Data;
        }
        let what = format!("the {} of other rows", statistic.name());
        // A mean of whole numbers is seldom whole.
        let is_unlike_data =
            statistic == Statistic::Sum || self.line.iter().flatten().any(|it| it.fract() != 0.0);
        let is_telling =
            lines >= TELLING_ROWS && places > 1 && is_unlike_data && (ends_section || places > 2);
        match () {
            () if is_telling || label.is_blank() || (is_after_limits && places > 1) => {
                Verdict::Skip(what)
            }
            () if places > 1
                || (ends_section
                    && (lines >= TELLING_ROWS
                        || (self.block.lists_agents() && statistic == Statistic::Sum))) =>
            {
                Verdict::Doubt(format!("it is {what}"))
            }
            () => Verdict::Data,
        }
    }
}
