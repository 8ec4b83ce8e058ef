//! A workbook to sheets, cell by cell, so that no declared size is ever allocated.

use std::io::{Cursor, Read};

use anyhow::{Context, Result, bail, ensure};
use calamine::{DataRef, ExcelDateTime, Reader, SheetType, Xlsx};

use super::references::check_references;
use super::sheet::Sheet;
use crate::model::quoted;
use crate::read::{DecimalMark, MAX_FILE_BYTES, check_size};

const UNREADABLE: &str = "this is not a readable xlsx workbook";

pub fn from_xlsx(bytes: &[u8]) -> Result<Vec<Sheet>> {
    check_archive(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).context(UNREADABLE)?;
    let (mut sheets, mut size) = (Vec::new(), 0);
    for listed in workbook.sheets_metadata().to_vec() {
        if listed.typ == SheetType::WorkSheet {
            let sheet = read_sheet(&mut workbook, &listed.name)?;
            size += sheet.size() as u64;
            check_size(size, MAX_FILE_BYTES)?;
            sheets.push(sheet);
        }
    }
    Ok(sheets)
}

/// Refuses an archive that unpacks past the limit, or promises more than it holds.
fn check_archive(bytes: &[u8]) -> Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).context(UNREADABLE)?;
    let (mut unpacked, mut content) = (0_u64, Vec::new());
    for index in 0..archive.len() {
        let part = archive.by_index(index).context(UNREADABLE)?;
        let declared = part.size();
        unpacked = unpacked.saturating_add(declared);
        check_size(unpacked, MAX_FILE_BYTES).context("the workbook, once unpacked")?;
        content.clear();
        part.take(declared + 1).read_to_end(&mut content).context(UNREADABLE)?;
        ensure!(content.len() as u64 == declared, "{UNREADABLE}: a part has the wrong size");
        check_references(&content).context(UNREADABLE)?;
        // calamine reserves room for as many strings as this attribute promises.
        for at in memchr::memmem::find_iter(&content, b"uniqueCount") {
            let value =
                content[at..].split(|byte| b"\"'".contains(byte)).nth(1).unwrap_or_default();
            let promised = str::from_utf8(value).ok().and_then(|text| text.parse::<u64>().ok());
            ensure!(
                promised <= Some(declared),
                "{UNREADABLE}: it promises more text than it holds"
            );
        }
    }
    Ok(())
}

fn read_sheet(workbook: &mut Xlsx<Cursor<&[u8]>>, name: &str) -> Result<Sheet> {
    let origin = format!("sheet {}", quoted(name));
    let mut sheet = Sheet::default().named(name, origin.clone());
    sheet.usual_mark = Some(DecimalMark::Point);
    let unreadable = || format!("{origin} cannot be read");
    let mut cells = workbook.worksheet_cells_reader(name).with_context(unreadable)?;
    while let Some(cell) = cells.next_cell_with_formula_metadata().with_context(unreadable)? {
        let (row, column) = cell.pos;
        let text = match &cell.value {
            // Taking this for a blank would forbid a pair in silence.
            DataRef::Empty if cell.formula.is_some() => {
                "=(a formula that was never calculated)".into()
            }
            DataRef::Empty => continue,
            DataRef::Int(whole) => whole.to_string(),
            DataRef::Float(float) => as_shown(*float),
            DataRef::Bool(truth) => truth.to_string(),
            DataRef::DateTime(time) => date_text(time),
            DataRef::Error(error) => error.to_string(),
            DataRef::SharedString(text) => (*text).into(),
            DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
                text.clone()
            }
        };
        let is_number = matches!(cell.value, DataRef::Int(_) | DataRef::Float(_));
        if let Err(error) = sheet.push(row, column, &text, is_number) {
            bail!("{}: {error}", sheet.place(row, column));
        }
    }
    Ok(sheet)
}

/// Spreadsheets work to 15 digits, and show the sum of 0.1 and 0.2 as 0.3.
fn as_shown(float: f64) -> String {
    let rounded = if float.fract() == 0.0 { None } else { format!("{float:.14e}").parse().ok() };
    rounded.unwrap_or(float).to_string()
}

/// A date can name an agent or a job, and must never pass for a number.
fn date_text(time: &ExcelDateTime) -> String {
    const LAST_DAY: f64 = 2_958_465.0;
    let days = time.as_f64();
    if time.is_duration() || !(1.0..=LAST_DAY).contains(&days) {
        let minutes = (days * 24.0 * 60.0).round();
        return format!("{}:{:02}", (minutes / 60.0).trunc(), minutes.abs() % 60.0);
    }
    match time.to_ymd_hms_milli() {
        (year, month, day, 0, 0, ..) => format!("{year}-{month:02}-{day:02}"),
        (year, month, day, hour, minute, ..) => {
            format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}")
        }
    }
}
