//! Sets aside the columns of numbers that are neither costs nor demands: identifiers, and what is
//! worked out from the other columns.

use super::aggregates::{MOST_COLUMNS, Slack, Statistic, Tally};
use super::block::Block;
use super::demand_columns::names_resource;
use super::relations::Mentions;
use crate::model::fold;
use crate::read::sheets::account::Account;
use crate::read::sheets::language::{Limit, LimitName, Sense, are_siblings};
use crate::read::sheets::numbers::is_dash;
use crate::read::sheets::sheet::Cell;

/// Without a word, a column must count up over this many rows. Costs of 1, 2 and 3 are common.
const TELLING_RUN: usize = 4;
/// Without a word, only this many columns at each end are weighed.
const OUTER_COLUMNS: usize = 4;

pub fn set_helper_columns_aside<'a>(
    block: &mut Block<'a>,
    elsewhere: &Mentions,
    account: &mut Account,
) {
    let is_open = |it: &Cell| it.keyword().is_none() && block.has_amounts(*it);
    let mut headings = Vec::from_iter(block.headings().filter(is_open));
    // From the right, since a helper is worked out from the columns to its left.
    for at in (0..headings.len()).rev() {
        let heading = headings[at];
        let neighbours =
            [at.checked_sub(1), Some(at + 1)].into_iter().filter_map(|it| headings.get(it?));
        let is_outer = at < OUTER_COLUMNS || at + OUTER_COLUMNS >= headings.len();
        let is_in_series = neighbours.into_iter().any(|it| are_siblings(it.text, heading.text));
        if is_in_series || !(is_outer || heading.senses().are_all_known) {
            continue;
        }
        let column = Column { block, heading, others: &headings };
        let Some(finding) = column.identifier().or_else(|| column.worked_out()) else { continue };
        if elsewhere.has_agent(heading.text) {
            continue;
        }
        let name = heading.quoted();
        match finding {
            Finding::Helper(reason) => {
                account.warn(heading.place(), format!("the column {name} is skipped as {reason}"));
                account.columns(
                    block.header,
                    heading.column..=heading.column,
                    format!("skipped: {name}, as {reason}"),
                );
                block.helper_columns.push(heading.column);
                headings.remove(at);
            }
            Finding::Doubt(doubt) => {
                account.warn(heading.place(), format!("the column {name} is read, though {doubt}"))
            }
        }
    }
}

enum Finding {
    Helper(String),
    Doubt(String),
}

struct Column<'b, 'a> {
    block: &'b Block<'a>,
    heading: Cell<'a>,
    /// The table's columns of numbers, this one among them.
    others: &'b [Cell<'a>],
}

impl Column<'_, '_> {
    fn has_limit(&self, heading: Cell) -> bool {
        self.block.limits_under(heading).any(|cell| !cell.is_blank() && !is_dash(cell.text))
    }

    fn has_capacities(&self) -> bool {
        self.block.limit_rows.iter().any(|it| it.1.limit == Limit::Capacity)
    }

    /// Whether the column could be the demands that some capacity needs.
    fn may_be_demands(&self) -> bool {
        let names = |name: &LimitName| {
            name.resource.is_some_and(|it| fold(it).contains(&fold(self.heading.text)))
        };
        let is_alone = self.others.iter().filter(|&&it| !self.has_limit(it)).count() == 1;
        !self.has_limit(self.heading)
            && (names_resource(self.heading)
                && !self.heading.senses().mentions_any(&[Sense::Cost, Sense::Identifier])
                || self.block.limit_rows.iter().any(|it| names(&it.1))
                || (is_alone
                    && (self.has_capacities()
                        || !self.block.lists_jobs()
                        || self.others.len() == 1)))
    }

    fn identifier(&self) -> Option<Finding> {
        let cells =
            Vec::from_iter(self.block.rows().take(100).map(|row| row.cell(self.heading.column)));
        let numbers: Vec<u64> = cells
            .iter()
            .map(|it| it.text.trim_end_matches('.').parse().ok())
            .collect::<Option<_>>()?;
        let senses = self.heading.senses();
        let is_distinct = numbers.iter().enumerate().all(|(at, it)| !numbers[..at].contains(it));
        let is_named = (senses.is_about(Sense::Identifier)
            && !senses.mentions_any(&[Sense::Resource, Sense::Most, Sense::Least, Sense::Places])
            && (is_distinct || self.block.is_pairs() || !senses.mentions(Sense::Count)))
            || (senses.is(Sense::Job) && is_distinct && !self.may_be_demands());
        if self.has_limit(self.heading) || LimitName::of(self.heading.text).is_some() {
            return None;
        }
        let is_first = self.others.first().is_some_and(|it| it.column == self.heading.column);
        // Without any limits, nothing else tells an agent called "Row" or "Key" from an identifier.
        let may_be_agent = self.block.lists_jobs()
            && self.block.limit_rows.is_empty()
            && !is_first
            && !numbers.is_sorted()
            && senses.is(Sense::Identifier)
            && fold(self.heading.text) != "id";
        if is_named && !may_be_agent {
            return Some(Finding::Helper("an identifier".into()));
        }
        let counts_up = numbers.len() > 2
            && numbers.windows(2).all(|two| two[0].checked_add(1) == Some(two[1]));
        if !counts_up || !is_first || self.may_be_demands() || !self.block.lists_jobs() {
            return None;
        }
        let is_set_apart = self.block.job.is_some_and(|names| self.heading.column < names)
            || (numbers.len() >= TELLING_RUN
                && self.others[1..].iter().all(|&it| self.has_limit(it)))
            || self.has_capacities() && self.others.iter().any(|&it| names_resource(it));
        Some(match is_set_apart || numbers.len() > 2 * TELLING_RUN {
            true => Finding::Helper("an identifier, since it counts up".into()),
            false => Finding::Doubt("it counts up like an identifier".into()),
        })
    }

    fn worked_out(&self) -> Option<Finding> {
        use Sense::{Average, Least, Most, Subtotal, Sum};
        let (block, senses) = (self.block, self.heading.senses());
        if block.is_pairs()
            || block.lists_agents()
            || (self.may_be_demands() && !senses.mentions(Sense::Statistic))
        {
            return None;
        }
        let is_word = |it: Cell| {
            [Sum, Subtotal, Average, Least, Most, Sense::Statistic]
                .into_iter()
                .any(|sense| it.senses().is_about(sense))
        };
        let has_word = is_word(self.heading);
        let is_source = |it: &&Cell| {
            let is_agent = if self.has_capacities() {
                self.has_limit(**it)
            } else {
                !names_resource(**it) && !it.senses().is_about(Sense::Identifier)
            };
            it.column != self.heading.column
                && is_agent
                && (!is_word(**it) || it.senses().is(Most) && self.has_limit(**it))
        };
        let rows = Vec::from_iter(
            block.rows().filter(|row| row.cell(self.heading.column).is_amount()).take(MOST_COLUMNS),
        );
        let line = |it: &Cell| {
            Vec::from_iter(rows.iter().map(|row| block.numerals.estimate(row.cell(it.column))))
        };
        let (mut tally, own, mut is_a_copy) = (Tally::default(), line(&self.heading), false);
        for source in self.others.iter().filter(is_source).map(line) {
            is_a_copy |= source == own;
            tally.add(&source);
        }
        let slack = if has_word { Slack::Rounded } else { Slack::Exact };
        let statistics = Some(Statistic::named(senses))
            .filter(|it| has_word && !it.is_empty())
            .unwrap_or(&Statistic::ALL[..4]);
        let evidence = statistics
            .iter()
            .find_map(|&it| tally.explains(&own, it, slack))
            .filter(|it| it.lines > 1);
        let is_limited = self.has_limit(self.heading);
        let Some(evidence) = evidence.filter(|it| it.places > 0 && (has_word || !is_a_copy)) else {
            let is_sure = has_word && !is_limited && !senses.is_any(&[Most, Least]);
            return match is_sure
                && (self.has_capacities()
                    || senses.is(Sum)
                    || (senses.is(Sense::Statistic) && !block.limit_rows.is_empty()))
            {
                true => Some(Finding::Helper("worked out from the others".into())),
                false => (is_sure)
                    .then(|| Finding::Doubt("it is named like a total or an average".into())),
            };
        };
        let what = format!("the {} of other columns", evidence.statistic.name());
        let is_last = self.others.last().is_some_and(|it| it.column == self.heading.column);
        let lacks_limit = !is_limited && !block.limit_rows.is_empty();
        let is_telling =
            evidence.places > 2 && is_last && (evidence.statistic == Statistic::Sum || !is_limited);
        match () {
            () if has_word && !(is_limited && senses.is(Most)) => Some(Finding::Helper(what)),
            () if (lacks_limit && evidence.places > 1) || is_telling => Some(Finding::Helper(what)),
            () => (evidence.places > 1 && is_last).then(|| Finding::Doubt(format!("it is {what}"))),
        }
    }
}
