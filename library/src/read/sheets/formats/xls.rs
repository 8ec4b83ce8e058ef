//! A workbook of Excel 97 to 2003 to sheets.

use std::io::{Cursor, Read};
use std::panic::catch_unwind;

use anyhow::{Context, Result, anyhow, ensure};
use calamine::{Data, Reader, SheetType, Xls};

use super::workbook::{Workbook, cells, empty_sheet, push_range};
use crate::read::MAX_FILE_BYTES;
use crate::read::sheets::texts::UNCALCULATED;

const UNREADABLE: &str =
    "this is not a readable xls workbook; if it has a password, save it without";
/// The size of a sheet in this format.
const ROWS: u32 = 1 << 16;
const COLUMNS: u32 = 1 << 8;

pub fn read(bytes: &[u8], book: &mut Workbook) -> Result<()> {
    let hides_lines = check_records(bytes).context(UNREADABLE)?;
    // calamine indexes this format's records without checks.
    let opened = catch_unwind(|| Xls::new(Cursor::new(bytes))).map_err(|_| anyhow!(UNREADABLE))?;
    let mut source = opened.context(UNREADABLE)?;
    for listed in source.sheets_metadata().to_vec() {
        if listed.typ == SheetType::WorkSheet {
            let (mut sheet, name) = (empty_sheet(&listed), &listed.name);
            let values = source.worksheet_range(name).context(UNREADABLE)?;
            let formulas = source.worksheet_formula(name).context(UNREADABLE)?;
            // A program that does not calculate saves every formula with an empty text.
            let is_empty = |at| values.get_value(at).is_none_or(|it| it.to_string().is_empty());
            let are_uncalculated = cells(&formulas).all(|(at, _)| is_empty(at));
            let failures = cells(&formulas).filter(|_| are_uncalculated);
            let failures = failures.map(|(at, _)| (at, Data::String(UNCALCULATED.into())));
            push_range(&mut sheet, &values, &Vec::from_iter(failures))?;
            let merged = source.merge_cells_by_sheet_name(name).context(UNREADABLE)?;
            book.add(sheet, &merged, hides_lines)?;
        }
    }
    Ok(())
}

/// Refuses the sizes and positions for which calamine would reserve more than a sheet can hold.
/// Says whether some row or column is hidden.
fn check_records(bytes: &[u8]) -> Result<bool> {
    const ROW: u32 = 0x208;
    const COLUMN_RANGE: u32 = 0x7D;
    const DIMENSIONS: u32 = 0x200;
    const SHEET: u32 = 0x85;
    const SHARED_STRINGS: u32 = 0xFC;
    const CELLS: [u32; 8] = [0x06, 0xBD, 0xD6, 0xFD, 0x203, 0x204, 0x205, 0x27E];
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes))?;
    let mut stream = Vec::new();
    let part = file.open_stream("Workbook").or_else(|_| file.open_stream("Book"))?;
    part.take(MAX_FILE_BYTES as u64).read_to_end(&mut stream)?;
    let number = |bytes: &[u8], at: usize, length: usize| {
        bytes.iter().skip(at).take(length).rev().fold(0, |sum, &byte| sum << 8 | u32::from(byte))
    };
    let (mut rest, mut hides_lines) = (&stream[..], false);
    while let Some((record, after)) = rest.split_at_checked(4 + number(rest, 2, 2) as usize) {
        let field = |at: usize, length| number(record, 4 + at, length);
        let is_sound = match number(record, 0, 2) {
            DIMENSIONS if record.len() == 18 => {
                [field(0, 4), field(4, 4), ROWS].is_sorted()
                    && [field(8, 2), field(10, 2), COLUMNS].is_sorted()
            }
            DIMENSIONS => {
                field(0, 2) <= field(2, 2) && [field(4, 2), field(6, 2), COLUMNS].is_sorted()
            }
            SHEET => field(0, 4) as usize <= stream.len(),
            SHARED_STRINGS => field(4, 4) as usize <= stream.len(),
            kind => !CELLS.contains(&kind) || field(2, 2) < COLUMNS,
        };
        ensure!(is_sound, "a record is out of range");
        hides_lines |= match number(record, 0, 2) {
            ROW => field(12, 1) & 0x20 != 0,
            // Templates often hide all the columns after the last that is used.
            COLUMN_RANGE => field(8, 1) & 1 != 0 && field(2, 2) < COLUMNS - 1,
            _ => false,
        };
        rest = after;
    }
    Ok(hides_lines)
}
