//! What xlsx, ods and xls workbooks share: values to text, merged cells, and the limit on size.

use anyhow::{Context, Result};
use calamine::{CellType, Data, Dimensions, ExcelDateTime, Range, SheetVisible};

use crate::model::quoted;
use crate::read::sheets::numbers::{as_shown, is_unlimited, iso_seconds};
use crate::read::sheets::sheet::{Cell, MAX_CELLS, Sheet};
use crate::read::sheets::words::Term;
use crate::read::{MAX_FILE_BYTES, check_size};

#[derive(Default)]
pub struct Workbook {
    pub sheets: Vec<Sheet>,
    size: u64,
}

impl Workbook {
    pub fn add(&mut self, sheet: Sheet, merged: &[Dimensions], hides_lines: bool) -> Result<()> {
        let mut sheet = fill_merged(sheet, merged)?;
        if hides_lines {
            let warning = "the workbook hides rows or columns, which are read like the others";
            sheet.warnings.push(warning.into());
        }
        self.size += sheet.size() as u64;
        self.sheets.push(sheet);
        check_size(self.size, MAX_FILE_BYTES)
    }
}

pub fn empty_sheet(listed: &calamine::Sheet) -> Sheet {
    let mut sheet = Sheet::default().named(&listed.name, format!("sheet {}", quoted(&listed.name)));
    sheet.is_hidden = listed.visible != SheetVisible::Visible;
    sheet
}

/// The row and column, and the value, of each cell that has one.
pub fn cells<T: CellType>(range: &Range<T>) -> impl Iterator<Item = ((u32, u32), &T)> {
    let (top, left) = range.start().unwrap_or_default();
    range.used_cells().map(move |(row, column, it)| ((top + row as u32, left + column as u32), it))
}

/// Adds the `values`, with `failures` in their place where formulas gave none.
pub fn push_range(
    sheet: &mut Sheet,
    values: &Range<Data>,
    failures: &[((u32, u32), Data)],
) -> Result<()> {
    let mut all = Vec::from_iter(failures.iter().map(|(at, it)| (*at, it)).chain(cells(values)));
    all.sort_by_key(|cell| cell.0);
    all.dedup_by_key(|cell| cell.0);
    all.into_iter().try_for_each(|(place, value)| push_value(sheet, place, value))
}

pub fn push_value(sheet: &mut Sheet, (row, column): (u32, u32), value: &Data) -> Result<()> {
    let text = match value {
        Data::Float(float) => as_shown(*float),
        Data::DateTime(time) => date_text(time),
        Data::DurationIso(text) => iso_seconds(text).map_or_else(|| text.clone(), clock_text),
        other => other.to_string(),
    };
    let is_number = matches!(value, Data::Int(_) | Data::Float(_));
    sheet.push(row, column, &text, is_number).with_context(|| sheet.place(row, column))
}

/// A date can name an agent or a job, and must never pass for a number.
fn date_text(time: &ExcelDateTime) -> String {
    const LAST_DAY: f64 = 2_958_465.0;
    let days = time.as_f64();
    if time.is_duration() || !(1.0..=LAST_DAY).contains(&days) {
        return clock_text(days * 24.0 * 3600.0);
    }
    match time.to_ymd_hms_milli() {
        (year, month, day, 0, 0, ..) => format!("{year}-{month:02}-{day:02}"),
        (year, month, day, hour, minute, ..) => {
            format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}")
        }
    }
}

/// To the microsecond, below which a float of days holds only noise.
fn clock_text(seconds: f64) -> String {
    let (sign, micros) =
        (if seconds < 0.0 { "-" } else { "" }, (seconds.abs() * 1e6).round() as u64);
    let (seconds, fraction) = (micros / 1_000_000, format!(".{:06}", micros % 1_000_000));
    let text = format!("{sign}{}:{:02}", seconds / 3600, seconds / 60 % 60);
    match (seconds % 60, fraction.trim_end_matches('0').trim_end_matches('.')) {
        (0, "") => text,
        (seconds, fraction) => format!("{text}:{seconds:02}{fraction}"),
    }
}

/// A workbook holds a merged value only in its first cell, though it shows it across them all.
fn fill_merged(sheet: Sheet, merged: &[Dimensions]) -> Result<Sheet> {
    let indices = Vec::from_iter(sheet.rows().map(|row| row.index));
    let (mut copies, mut budget) = (Vec::new(), MAX_CELLS as u64);
    for &Dimensions { start, end } in merged {
        let Ok(top) = indices.binary_search(&start.0) else { continue };
        let first_row = sheet.row(top as u32);
        let cell = first_row.cell(start.1);
        // Text across columns is a title or a group's heading, and stands once.
        let is_value = cell.is_amount() || is_unlimited(cell.text);
        let spreads = (is_value && first_row.width() > 1)
            || (cell.column > first_row.first().column
                && Term::of(first_row.first().text) == Some(Term::Zone));
        let last_column = if spreads { end.1 } else { start.1 };
        // A row that holds nothing else only makes the one above it taller.
        for &row in indices[top..].iter().take_while(|&&row| row <= end.0 && !cell.is_blank()) {
            let width = u64::from(last_column.saturating_sub(start.1)) + 1;
            budget = budget
                .checked_sub(width)
                .context("the merged cells pass the limit on filled cells")?;
            let places = (start.1..=last_column).filter(|&column| (row, column) != start);
            copies.extend(places.map(|column| Cell { row, column, ..cell }));
        }
    }
    if copies.is_empty() {
        return Ok(sheet);
    }
    // What a merge covers may hold an old value, which does not show.
    let mut cells = copies;
    cells.extend(sheet.rows().flat_map(|row| row.cells()));
    cells.sort_by_key(|cell| (cell.row, cell.column));
    cells.dedup_by_key(|cell| (cell.row, cell.column));
    let mut filled = sheet.rearranged(cells.into_iter(), false)?;
    (filled.is_hidden, filled.fault) = (sheet.is_hidden, sheet.fault);
    filled.warnings = sheet.warnings;
    Ok(filled)
}
