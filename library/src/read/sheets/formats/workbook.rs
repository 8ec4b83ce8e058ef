//! What xlsx, ods and xls workbooks share: values to text, merged cells, and the limit on size.

use anyhow::{Context, Result};
use calamine::{Data, Dimensions, ExcelDateTime, Range, SheetVisible};

use super::archive::Archive;
use super::{ods, xls, xlsx};
use crate::model::{count, quoted};
use crate::read::sheets::language::Keyword;
use crate::read::sheets::numbers::{as_shown, is_unlimited};
use crate::read::sheets::sheet::{Cell, MAX_CELLS, Sheet};
use crate::read::sheets::texts::Content;
use crate::read::{DecimalMark, MAX_FILE_BYTES, check_size};

const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
const XLS_SIGNATURE: &[u8] = b"\xd0\xcf\x11\xe0";

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP_SIGNATURE) || bytes.starts_with(XLS_SIGNATURE)
}

pub fn from_workbook(bytes: &[u8]) -> Result<Vec<Sheet>> {
    let mut book = Workbook::default();
    if bytes.starts_with(XLS_SIGNATURE) {
        xls::read(bytes, &mut book)?;
    } else {
        let archive = Archive::check(bytes)?;
        match &archive.ods_content {
            Some(content) => ods::read(bytes, content, &mut book)?,
            None => xlsx::read(bytes, &archive, &mut book)?,
        }
    }
    Ok(book.sheets)
}

#[derive(Default)]
pub struct Workbook {
    pub sheets: Vec<Sheet>,
    size: u64,
}

impl Workbook {
    pub fn add(&mut self, sheet: Sheet, merged: &[Dimensions]) -> Result<()> {
        let sheet = fill_merged(sheet, merged)?;
        self.size += sheet.size() as u64;
        self.sheets.push(sheet);
        check_size(self.size, MAX_FILE_BYTES)
    }
}

pub fn empty_sheet(listed: &calamine::Sheet) -> Sheet {
    let mut sheet = Sheet::default().named(&listed.name, format!("sheet {}", quoted(&listed.name)));
    sheet.usual_mark = Some(DecimalMark::Point);
    sheet.is_hidden = listed.visible != SheetVisible::Visible;
    sheet
}

pub fn push_range(sheet: &mut Sheet, values: &Range<Data>) -> Result<()> {
    let (top, left) = values.start().unwrap_or_default();
    let mut cells = values.used_cells();
    cells.try_for_each(|(row, column, it)| {
        push_value(sheet, (top + row as u32, left + column as u32), it)
    })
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

fn clock_text(seconds: f64) -> String {
    let (sign, seconds) = (if seconds < 0.0 { "-" } else { "" }, seconds.abs().round() as u64);
    let text = format!("{sign}{}:{:02}", seconds / 3600, seconds / 60 % 60);
    if seconds % 60 == 0 { text } else { format!("{text}:{:02}", seconds % 60) }
}

/// The seconds in a duration such as PT07H30M00S.
fn iso_seconds(text: &str) -> Option<f64> {
    let (hours, rest) = text.strip_prefix("PT")?.split_once('H')?;
    let (minutes, seconds) = rest.strip_suffix('S')?.split_once('M')?;
    let parts = [hours, minutes, seconds].into_iter().map(|part| part.parse::<f64>().ok());
    parts.zip([3600.0, 60.0, 1.0]).map(|(part, size)| Some(part? * size)).sum()
}

/// A workbook holds a merged value only in its first cell, though it shows it across them all.
fn fill_merged(mut sheet: Sheet, merged: &[Dimensions]) -> Result<Sheet> {
    let indices = Vec::from_iter(sheet.rows().map(|row| row.index));
    let (mut copies, mut numbers, mut budget) = (Vec::new(), Vec::new(), MAX_CELLS as u64);
    for &Dimensions { start, end } in merged {
        let Ok(top) = indices.binary_search(&start.0) else { continue };
        let first_row = sheet.row(top as u32);
        let cell = first_row.cell(start.1);
        // Text across columns is a title or a group's heading, and stands once.
        let is_value =
            cell.is_amount() || cell.content == Content::Failure || is_unlimited(cell.text);
        let spreads = (is_value && first_row.width() > 1)
            || (cell.column > first_row.first().column
                && first_row.first().keyword() == Some(Keyword::Zone));
        let (last_column, before) = (if spreads { end.1 } else { start.1 }, copies.len());
        // A row that holds nothing else only makes the one above it taller.
        for &row in indices[top..].iter().take_while(|&&row| row <= end.0 && !cell.is_blank()) {
            let width = u64::from(last_column.saturating_sub(start.1)) + 1;
            budget = budget
                .checked_sub(width)
                .context("the merged cells pass the limit on filled cells")?;
            let places = (start.1..=last_column).filter(|&column| (row, column) != start);
            copies.extend(places.map(|column| Cell { row, column, ..cell }));
        }
        numbers.extend((is_value && copies.len() > before).then_some(cell));
    }
    if copies.is_empty() {
        return Ok(sheet);
    }
    let doubt = numbers.first().map(|first| {
        let (place, merges) = (first.place(), count(numbers.len(), "merged number"));
        format!(
            "{place}: {} is read in each cell that it is merged over ({merges} in all)",
            first.quoted()
        )
    });
    // What a merge covers may hold an old value, which does not show.
    let mut cells = copies;
    cells.extend(sheet.rows().flat_map(|row| row.cells()));
    cells.sort_by_key(|cell| (cell.row, cell.column));
    cells.dedup_by_key(|cell| (cell.row, cell.column));
    let mut filled = sheet.rearranged(cells.into_iter(), false)?;
    sheet.doubts.extend(doubt);
    (filled.is_hidden, filled.doubts, filled.fault) = (sheet.is_hidden, sheet.doubts, sheet.fault);
    Ok(filled)
}
