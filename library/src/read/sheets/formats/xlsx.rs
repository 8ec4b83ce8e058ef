//! An xlsx workbook to sheets, cell by cell, so that no declared size is ever allocated.

use std::io::Cursor;

use anyhow::{Context, Result};
use calamine::{Data, DataRef, Reader, SheetType, Xlsx, XlsxError};

use super::archive::{Archive, UNREADABLE};
use super::workbook::{Workbook, empty_sheet, push_value};
use crate::read::sheets::sheet::Sheet;
use crate::read::sheets::texts::UNCALCULATED;

type Source<'a> = Xlsx<Cursor<&'a [u8]>>;

pub fn read(bytes: &[u8], archive: &Archive, book: &mut Workbook) -> Result<()> {
    let mut source = Xlsx::new(Cursor::new(bytes)).context(UNREADABLE)?;
    for listed in source.sheets_metadata().to_vec() {
        if listed.typ != SheetType::WorkSheet {
            continue;
        }
        let mut sheet = empty_sheet(&listed);
        let formulas = read_cells(&mut source, &mut sheet, false);
        if let (true, Some((row, column))) = (archive.awaits_calculation, formulas.first_zero) {
            if formulas.has_other_values {
                let doubt = "this formula was saved as 0 by a program that does not calculate: if that is \
                             wrong, have a spreadsheet recalculate and save the workbook";
                sheet.warnings.push(format!("{}: {doubt}", sheet.place(row, column)));
            } else {
                sheet = empty_sheet(&listed);
                read_cells(&mut source, &mut sheet, true);
            }
        }
        let merged = source.merge_cells_by_sheet_name(&listed.name).unwrap_or_else(|error| {
            sheet.fault.get_or_insert(format!("{} cannot be read: {error}", sheet.origin));
            Vec::new()
        });
        book.add(sheet, &merged, archive.has_hidden_lines)?;
    }
    Ok(())
}

/// The values that a sheet's formulas were saved with.
#[derive(Default)]
struct Formulas {
    first_zero: Option<(u32, u32)>,
    has_other_values: bool,
}

/// Notes a fault in the sheet, since that matters only if the sheet is used.
fn read_cells(source: &mut Source, sheet: &mut Sheet, zero_is_no_value: bool) -> Formulas {
    let mut formulas = Formulas::default();
    let mut read = |sheet: &mut Sheet| -> Result<()> {
        let mut cells = source.worksheet_cells_reader(&sheet.name)?;
        let mut last = (0, 0);
        loop {
            let cell = match cells.next_cell_with_formula_metadata() {
                Ok(Some(cell)) => cell,
                Ok(None) => return Ok(()),
                // An error value that calamine does not know, such as #SPILL!.
                Err(XlsxError::CellError(value)) => {
                    let place = sheet.place(last.0, last.1);
                    sheet.fault.get_or_insert(format!(
                        "{place}: the next cell holds the error {}",
                        crate::model::quoted(&value)
                    ));
                    continue;
                }
                Err(error) => return Err(error.into()),
            };
            last = cell.pos;
            let is_zero = matches!(cell.value, DataRef::Int(0) | DataRef::Float(0.0));
            let value = match (cell.value, cell.formula.is_some()) {
                // Taking this for a blank would forbid a pair in silence.
                (DataRef::Empty, true) => Data::String(UNCALCULATED.into()),
                (_, true) if is_zero && zero_is_no_value => Data::String(UNCALCULATED.into()),
                (value, is_formula) => {
                    formulas.has_other_values |= is_formula && !is_zero;
                    formulas.first_zero =
                        formulas.first_zero.or((is_formula && is_zero).then_some(last));
                    value.into()
                }
            };
            push_value(sheet, last, &value)?;
        }
    };
    if let Err(error) = read(sheet) {
        sheet.fault = Some(format!("{} cannot be read: {error:#}", sheet.origin));
    }
    formulas
}
