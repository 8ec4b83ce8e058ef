//! Sorts a table's rows into data, limits, and what is skipped.

use std::cell::OnceCell;
use std::collections::HashSet;

use super::settings::skip_text;
use super::table::{Column, Rows, Table};
use super::totals::{are_derived, doubt_unnamed_totals, named};
use crate::model::fold;
use crate::read::sheets::account::Account;
use crate::read::sheets::sheet::{Cell, Row};
use crate::read::sheets::texts::Content;
use crate::read::sheets::words::{Label, MEASURES, Roles, Sense, Term, stem};

enum Verdict {
    Data,
    Limit(Term),
    /// A note, or a report of use.
    Skip,
    /// A section's heading, a footnote, a row of units or a setting that is not known.
    Text,
    Doubt(&'static str),
}

pub fn sort_rows<'a>(tables: &mut [Table<'a>], account: &mut Account<'a>) {
    for at in 0..tables.len() {
        let (table, roles) = (&tables[at], account.roles);
        let (shape, mut data, mut limits) =
            (Shape::of(table, tables, roles), Vec::new(), Vec::new());
        let (plain, others) = shape.split(roles);
        let may_be_total = |(row, it): &(Row, Label)| {
            row.has_amounts()
                && it.term.is_none()
                && (it.cell.is_blank() || named(it.senses).next().is_some())
        };
        let (totals, mut others): (Vec<_>, Vec<_>) = others.into_iter().partition(may_be_total);
        for (total, is_derived) in totals.iter().zip(are_derived(table, &totals, &plain)) {
            match is_derived {
                true => account.skip_row(total.0, "worked out from other rows"),
                false => others.push(*total),
            }
        }
        for (row, label) in others {
            let is_total = named(label.senses).next().is_some();
            let hint = label.hint().unwrap_or(if is_total { Term::Skip } else { Term::Capacity });
            match shape.judge(row, &label) {
                Verdict::Data => data.push(row.position),
                Verdict::Limit(term) => limits.push((row, as_limit(label, term, account))),
                Verdict::Skip => account.skip_row(row, "a note"),
                Verdict::Text => skip_wordy_row(row, account),
                Verdict::Doubt(why) => account.doubt(label.cell, why, [Term::Job, hint]),
            }
        }
        data.extend(plain);
        data.sort();
        (tables[at].body, tables[at].limits) = (data, limits);
        tables[at].survey(usize::MAX);
        if tables[at].is_of(Rows::Jobs) {
            doubt_unnamed_totals(&tables[at], account);
        }
    }
}

fn as_limit<'a>(label: Label<'a>, term: Term, account: &mut Account) -> Label<'a> {
    if !label.is(term) {
        account.warn(label.cell, format!("is read as `{term}`"));
    }
    Label { term: Some(term), ..label }
}

fn skip_wordy_row<'a>(row: Row<'a>, account: &mut Account<'a>) {
    if !row.has_amounts() && row.first().column == 0 {
        account.warn(row.first(), "is skipped, as its row has no numbers");
    }
    skip_text(row, account);
}

/// What a row's words are checked against.
struct Shape<'t, 'a> {
    table: &'t Table<'a>,
    all: &'t [Table<'a>],
    /// The rows whose labels are limits, or usually mean one.
    limits: Vec<(Row<'a>, Term)>,
    /// The names of the other tables' rows.
    elsewhere: OnceCell<HashSet<String>>,
    /// The columns that jobs fill and limits do not.
    demands: Vec<u32>,
    /// The positions of the last row that can only be a job, and of the limits that follow it.
    last_job: u32,
    first_limit: u32,
}

impl<'t, 'a> Shape<'t, 'a> {
    fn of(table: &'t Table<'a>, all: &'t [Table<'a>], roles: &'a Roles) -> Self {
        let ((limits, demands, elsewhere), [last_job, first_limit]) =
            (Default::default(), [u32::MAX; 2]);
        let mut shape = Self { table, all, limits, elsewhere, demands, last_job, first_limit };
        if !table.is_of(Rows::Jobs) {
            return shape;
        }
        let label = |row| roles.caption(table.caption(row));
        let labelled = table.rows().filter(|&row| roles.may_be_label(table.caption(row)));
        let limit = |row| Some((row, shape.written(&label(row)).or(label(row).usual())?));
        shape.limits = labelled.filter_map(limit).filter(|it| it.1.is_limit()).collect();
        shape.demands =
            table.columns.iter().filter(|it| shape.is_demand(it)).map(|it| it.index).collect();
        let is_job = |&row: &Row<'a>| {
            let has_role = label(row).hint().is_some_and(|it| it.is_limit() || it == Term::Zone);
            let is_total = label(row).senses.is_any(&[Sense::Sum, Sense::Average]);
            row.has_amounts() && !is_total && shape.has_demands(row).unwrap_or(!has_role)
        };
        let first_job = table.rows().find(is_job).map_or(0, |row| row.position);
        let later = shape.limits.iter().filter(|it| it.0.position > first_job);
        let mut later = later.filter(|it| shape.written(&label(it.0)).is_some());
        let first_limit = later.next().map_or(u32::MAX, |it| it.0.position);
        let last_job = table.rows().rev().filter(|it| it.position < first_limit).find(is_job);
        Self { last_job: last_job.map_or(u32::MAX, |row| row.position), first_limit, ..shape }
    }

    /// The positions of the rows that are plainly data, and the others with their labels.
    fn split(&self, roles: &'a Roles) -> (Vec<u32>, Vec<(Row<'a>, Label<'a>)>) {
        let (mut plain, mut others) = (Vec::with_capacity(self.table.body.len()), Vec::new());
        for row in self.table.rows() {
            let name = self.table.caption(row);
            let is_plain = roles.is_plain(row, name, self.table.header) && !self.is_odd(row);
            let label = (!is_plain).then(|| roles.caption(name));
            let is_data = |it: &Label| {
                matches!(self.judge(row, it), Verdict::Data)
                    && !name.is_blank()
                    && named(it.senses).next().is_none()
            };
            match label.filter(|it| !is_data(it)) {
                Some(label) => others.push((row, label)),
                None => plain.push(row.position),
            }
        }
        (plain, others)
    }

    /// The limit that a label is by the format. "Capacity planning" names no resource, and is none.
    fn written(&self, label: &Label) -> Option<Term> {
        let is_like = |other: &Label| stem(other.text) == stem(label.text);
        let names_resource = || {
            (label.senses.are_all_known && !label.senses.mentions(Sense::Usage))
                || self.all.iter().any(|it| it.has_heading(is_like) || it.names().any(is_like))
        };
        label.term.filter(|it| it.is_limit() && (!label.has_more || names_resource()))
    }

    fn has_limit(&self, column: &Column) -> bool {
        self.limits.iter().any(|it| it.0.cell(column.index).is_amount())
    }

    fn states(&self, term: Term) -> bool {
        self.limits.iter().any(|it| it.1 == term)
    }

    fn is_demand(&self, column: &Column) -> bool {
        let may_be = column.label.term.is_none_or(|it| matches!(it, Term::Demand | Term::Load));
        let is_needed = self.states(Term::Capacity) || column.label.senses.mentions_any(&MEASURES);
        let is_blank = |it: &(Row, Term)| !it.0.cell(column.index).is_amount();
        let mut capacities = self.limits.iter().filter(|it| it.1 == Term::Capacity);
        column.has_amounts()
            && may_be
            && is_needed
            && (!self.has_limit(column) || capacities.any(is_blank))
    }

    /// `None` if the table has no demands.
    #[inline]
    fn has_demands(&self, row: Row) -> Option<bool> {
        self.demands.first().map(|_| self.demands.iter().any(|&it| row.cell(it).is_amount()))
    }

    /// Whether its place or its cells set a row apart from the jobs.
    #[inline]
    fn is_odd(&self, row: Row) -> bool {
        row.position > self.last_job || self.has_demands(row) == Some(false)
    }

    fn judge(&self, row: Row, label: &Label) -> Verdict {
        let (is_of_jobs, has_demands) = (self.table.is_of(Rows::Jobs), self.has_demands(row));
        let is_zone = label.means(Term::Zone) && row.width() > 1 && has_demands != Some(true);
        // "Description" or "Comment period" can be a job.
        let is_note =
            label.is_stated || label.text.contains(':') || !row.has_amounts() || self.is_odd(row);
        let is_total = label.senses.is_any(&[Sense::Sum, Sense::Subtotal])
            || (label.senses.is(Sense::Average) && self.is_odd(row));
        match self.written(label).filter(|_| is_of_jobs) {
            _ if label.is(Term::Skip) && is_note => Verdict::Skip,
            Some(term) if !label.has_more || has_demands != Some(true) => Verdict::Limit(term),
            _ if is_zone
                && is_of_jobs
                && (label.is_stated || !row.has_amounts() || self.is_odd(row)) =>
            {
                Verdict::Limit(Term::Zone)
            }
            _ if label.is_stated => Verdict::Data,
            _ if self.is_text(row) => Verdict::Text,
            _ if is_total && self.table.names_jobs() => {
                Verdict::Doubt("is named like a total, but does not add up")
            }
            _ if !is_of_jobs || has_demands == Some(true) || label.cell.is_blank() => Verdict::Data,
            _ => self.by_words(row, label),
        }
    }

    /// A row with numbers but no demands, whose label is not the format's.
    fn by_words(&self, row: Row, label: &Label) -> Verdict {
        let (lacks_demands, senses) = (self.has_demands(row).is_some(), label.senses);
        let (usual, hint) = match (label.usual(), label.hint()) {
            _ if lacks_demands && senses.is(Sense::Most) => (Some(Term::Capacity), None),
            // Without demands, "Budget" or "Capacity planning" could only stand for `max jobs`.
            (usual, Some(Term::Capacity))
                if !lacks_demands && (usual.is_none() || senses.is(Sense::Capacity)) =>
            {
                (None, Some(Term::MaxJobs))
            }
            both => both,
        };
        let (is_last, is_after_limits) =
            (row.position > self.last_job, row.position > self.first_limit);
        let is_new_limit = is_last && hint.is_some_and(|it| it.is_limit() && !self.states(it));
        let is_count = |it: Cell| it.text.parse().is_ok_and(|it: usize| it < self.table.body.len());
        let is_no_job = hint.is_some()
            || senses.mentions_any(&[Sense::Resource, Sense::Attribute])
            || (is_last && row.cells().skip(1).all(is_count));
        match usual {
            Some(term)
                if term.is_limit() && (self.is_odd(row) || self.table.body[0] == row.position) =>
            {
                Verdict::Limit(term)
            }
            Some(Term::Skip) if is_after_limits => Verdict::Skip,
            _ if usual.is_some_and(Term::is_limit)
                || is_new_limit
                || is_after_limits
                || (lacks_demands && is_no_job) =>
            {
                Verdict::Doubt("could be a job or a row of limits")
            }
            _ => Verdict::Data,
        }
    }

    fn is_text(&self, row: Row) -> bool {
        let (table, name) = (self.table, self.table.name(row));
        if row.cells().any(|it| it.is_amount() && it.column != name.column) {
            let stands_alone = row.follows_gap() && row.next().is_none_or(Row::follows_gap);
            let is_short = row.width() == 2 && table.header.width() > 2 && !name.is_blank();
            return is_short && (stands_alone || row.position > self.first_limit);
        }
        let says_something = |column: &Column| match row.cell(column.index).content {
            Content::Blank => false,
            _ if column.label.term.is_some_and(|it| it.is_job_text() || it == Term::Zone) => true,
            Content::Text => (column.has_amounts() || self.has_limit(column)) && !self.is_odd(row),
            _ => true,
        };
        let is_pair = table.agent_column().is_some_and(|it| !row.cell(it).is_blank());
        let others = self.all.iter().filter(|it| !std::ptr::eq(*it, table));
        let names = || others.flat_map(|it| it.rows().map(|row| fold(it.name(row).text))).collect();
        let is_elsewhere = || self.elsewhere.get_or_init(names).contains(&fold(name.text));
        let is_optional = |it: &Column| {
            !it.has_amounts()
                || it
                    .label
                    .term
                    .is_some_and(|it| it.is_job_number() || (it.is_limit() && it != Term::Capacity))
        };
        let needs_no_number = table.columns.iter().all(is_optional) && !row.follows_gap();
        name.is_blank()
            || !(is_pair
                || needs_no_number
                || table.columns.iter().any(says_something)
                || is_elsewhere())
    }
}
