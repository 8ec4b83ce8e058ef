//! Whether a row or a column is worked out from others, and how unlikely that is by chance.

use super::table::{Column, Table};
use crate::model::Number;
use crate::read::sheets::account::Account;
use crate::read::sheets::sheet::Row;
use crate::read::sheets::words::{Label, Sense, Senses, Term};

/// A match that chance gives less than once in two to this power is too strong to be data.
pub const STRONG_BITS: f64 = 12.0;
/// Among small numbers, some row is the greatest or the mean by chance.
pub const TELLING_BITS: f64 = 4.0;

/// So many rows show what a column is, and a table with more columns has no unnamed helpers.
const SAMPLE: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Statistic {
    Sum,
    Mean,
    Least,
    Greatest,
}

const ALL: [(Statistic, [Sense; 2]); 4] = [
    (Statistic::Sum, [Sense::Sum, Sense::Subtotal]),
    (Statistic::Mean, [Sense::Average; 2]),
    (Statistic::Least, [Sense::Least, Sense::Statistic]),
    (Statistic::Greatest, [Sense::Most, Sense::Statistic]),
];

/// The statistics that some words could stand for.
pub fn named(senses: Senses) -> impl Iterator<Item = Statistic> + Clone {
    ALL.into_iter().filter(move |it| senses.mentions_any(&it.1)).map(|it| it.0)
}

/// If `value` is that statistic of the `others`, the bits by which this tells against chance.
fn evidence(
    statistic: Statistic,
    value: &Number,
    others: impl Iterator<Item = Number>,
) -> Option<f64> {
    let (mut count, mut sum, mut least, mut greatest) = (0.0, 0.0, f64::MAX, f64::MIN);
    let mut digit = last_digit(value);
    for other in others {
        let float = other.to_f64();
        (count, sum, digit) = (count + 1.0, sum + float, digit.min(last_digit(&other)));
        (least, greatest) = (least.min(float), greatest.max(float));
    }
    let rounding =
        if statistic == Statistic::Mean { last_digit(value).min(1.0) / 2.0 } else { 0.0 };
    let (value, expected) =
        (value.to_f64(), [sum, sum / count, least, greatest][statistic as usize]);
    let is_match = (value - expected).abs() <= rounding + 1e-9 * value.abs();
    is_match.then(|| {
        libm::log2(1.0 + (greatest.max(value) - least.min(value)) / digit.max(2.0 * rounding))
    })
}

/// What a number's last digit counts, apart from zeros at the end of a whole one.
fn last_digit(number: &Number) -> f64 {
    let zeros = |whole: i64| (1..4).take_while(|&it| whole % 10_i64.pow(it) == 0).count() as i64;
    libm::exp10(number.to_integer().map_or(-number.decimals(), zeros) as f64)
}

/// The bits in all, if there are cells and each matches.
fn total(mut bits: impl Iterator<Item = Option<f64>>) -> Option<f64> {
    Some(bits.next()?? + bits.sum::<Option<f64>>()?)
}

/// The evidence that a row is a statistic of the rows at some positions.
fn derived_row(table: &Table, row: Row, statistic: Statistic, positions: &[u32]) -> Option<f64> {
    let columns = table.columns.iter().filter(|it| it.may_count() && !positions.is_empty());
    total(columns.filter_map(|column| {
        let number = |row: Row| table.numerals.estimate(row.cell(column.index));
        let others = positions.iter().filter_map(|&it| number(row.sheet.row(it)));
        Some(evidence(statistic, &number(row)?, others))
    }))
}

/// The evidence that a column is a statistic of the `others`: the one that it names, if any.
pub fn derived_column(table: &Table, column: &Column, others: &[u32]) -> Option<f64> {
    let others = others.iter().copied().filter(|&other| other != column.index);
    let rows = table.rows().take(SAMPLE).chain(table.limits.iter().map(|limit| limit.0));
    // One of several like machines is always the least of them.
    let is_copy = |other| rows.clone().all(|it| it.cell(other).text == it.cell(column.index).text);
    let is_unnamed = named(column.label.senses).next().is_none() && table.columns.len() <= SAMPLE;
    let any = ALL.into_iter().map(|it| it.0).filter(|_| is_unnamed && !others.clone().any(is_copy));
    named(column.label.senses).chain(any).filter(|_| others.clone().nth(1).is_some()).find_map(
        |statistic| {
            total(rows.clone().filter_map(|row| {
                let number = |index| table.numerals.estimate(row.cell(index));
                Some(evidence(statistic, &number(column.index)?, others.clone().filter_map(number)))
            }))
        },
    )
}

/// For each of the `rows`, whether it is what its label says of the `plain` rows: of them all, or
/// the sum of those since the last such row, in its section, up to the next, or of all that is above.
pub fn are_derived(table: &Table, rows: &[(Row, Label)], plain: &[u32]) -> Vec<bool> {
    /// Only so many rows at each end are compared with the whole table.
    const ENDS: usize = 10;
    let split = |at: usize| {
        rows.get(at).map_or(plain.len(), |it| plain.partition_point(|&p| p < it.0.position))
    };
    let is_derived = |at: usize| {
        let (row, label) = rows[at];
        let before = &plain[at.checked_sub(1).map_or(0, split)..split(at)];
        let section = before.chunk_by(|one, next| one + 1 == *next).next_back().unwrap_or(before);
        let after = &plain[split(at)..split(at + 1)];
        let whole = if at < ENDS || at + ENDS >= rows.len() { plain } else { &[] };
        let all = table.body.split_last().filter(|it| *it.0 == row.position);
        let above = all.map_or(&[][..], |it| it.1);
        let is_sum = |of: &[u32]| derived_row(table, row, Statistic::Sum, of).is_some();
        named(label.senses).chain(label.cell.is_blank().then_some(Statistic::Sum)).any(
            |it| match it {
                Statistic::Sum => [before, section, after, whole, above].into_iter().any(is_sum),
                _ => after.is_empty() && derived_row(table, row, it, whole) > Some(TELLING_BITS),
            },
        )
    };
    (0..rows.len()).map(is_derived).collect()
}

/// Refuses jobs whose numbers are those of totals, beyond chance.
pub fn doubt_unnamed_totals<'a>(table: &Table<'a>, account: &mut Account<'a>) {
    let Some((&last, earlier)) = table.body.split_last().filter(|it| it.1.len() > 2) else {
        return;
    };
    let of_all = [Statistic::Sum, Statistic::Mean].map(|it| (table.header.sheet.row(last), it));
    let of_all =
        of_all.map(|(row, it)| Vec::from_iter(derived_row(table, row, it, earlier).zip(Some(row))));
    let mut rows = Vec::from_iter(table.body.iter().copied().take(5000));
    let below = subtotals(table, &rows);
    rows.reverse();
    let is_strong =
        |found: &Vec<(f64, Row)>| found.iter().map(|it| it.0).sum::<f64>() >= STRONG_BITS;
    let found = [below, subtotals(table, &rows)].into_iter().chain(of_all).find(is_strong);
    for label in found.into_iter().flatten().map(|it| account.roles.caption(table.name(it.1))) {
        if !label.is_stated {
            account.doubt(
                label.cell,
                "is a total or a mean of other rows, unless by chance",
                [Term::Job],
            );
        }
    }
}

/// The rows that are the sum of those since the last such row, in more than one column.
fn subtotals<'a>(table: &Table<'a>, positions: &[u32]) -> Vec<(f64, Row<'a>)> {
    let (mut found, mut start, mut sum) = (Vec::new(), 0, 0.0);
    let Some(probe) = table.columns.iter().filter(|it| it.has_amounts()).nth(1) else {
        return found;
    };
    for (at, row) in positions.iter().map(|&it| table.header.sheet.row(it)).enumerate() {
        let value = table.numerals.estimate(row.cell(probe.index)).map_or(0.0, |it| it.to_f64());
        let adds_up = at > start + 1 && value != 0.0 && (value - sum).abs() <= 1e-9 * value.abs();
        let bits = adds_up.then(|| derived_row(table, row, Statistic::Sum, &positions[start..at]));
        (start, sum) = if bits.flatten().is_some() { (at + 1, 0.0) } else { (start, sum + value) };
        found.extend(bits.flatten().zip(Some(row)));
    }
    found
}
