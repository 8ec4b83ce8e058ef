//! An OpenDocument workbook to sheets. calamine gives the values, but not the merged cells, and it
//! takes memory for every cell between the first and the last.

use std::io::Cursor;

use anyhow::{Context, Result, bail, ensure};
use calamine::{Data, Dimensions, Ods, Reader};
use quick_xml::events::{BytesStart, Event};

use super::workbook::{Workbook, empty_sheet, push_range};
use crate::read::sheets::texts::UNCALCULATED;

const UNREADABLE: &str = "this is not a readable ods workbook";
/// The most cells, blank or not, from each sheet's corner to its last value. Each takes 60 bytes.
const MAX_AREA: u64 = 1 << 23;

pub fn read(bytes: &[u8], content: &[u8], book: &mut Workbook) -> Result<()> {
    let merged = survey(content).context(UNREADABLE)?;
    let mut source = Ods::new(Cursor::new(bytes)).context(UNREADABLE)?;
    for (listed, merged) in source.sheets_metadata().to_vec().iter().zip(&merged) {
        let mut values = source.worksheet_range(&listed.name).context(UNREADABLE)?;
        let formulas = source.worksheet_formula(&listed.name).context(UNREADABLE)?;
        if let Some((top, left)) = formulas.start() {
            let end = formulas.end().into_iter().chain(values.end());
            values = values.range((0, 0), end.fold((0, 0), |a, b| (a.0.max(b.0), a.1.max(b.1))));
            for (row, column, _) in formulas.used_cells() {
                let place = (top + row as u32, left + column as u32);
                if values.get_value(place) == Some(&Data::Empty) {
                    values.set_value(place, Data::String(UNCALCULATED.into()));
                }
            }
        }
        let mut sheet = empty_sheet(listed);
        push_range(&mut sheet, &values)?;
        book.add(sheet, merged)?;
    }
    Ok(())
}

/// Each sheet's merged cells. Refuses what would make calamine take too much memory, or not end.
fn survey(content: &[u8]) -> Result<Vec<Vec<Dimensions>>> {
    let mut reader = quick_xml::Reader::from_reader(content);
    reader.config_mut().expand_empty_elements = true;
    let (mut sheets, mut depth) = (Vec::<Vec<Dimensions>>::new(), 0);
    let (mut row, mut next_row, mut column, mut extent) = (0_u32, 0_u32, 0_u32, (0, 0));
    let (mut earlier_area, mut spaces) = (0, 0_u64);
    loop {
        let element = match reader.read_event()? {
            Event::Start(element) => element,
            Event::End(_) => {
                depth -= 1;
                continue;
            }
            Event::Eof if depth == 0 => return Ok(sheets),
            Event::Eof => bail!("it is cut short"),
            _ => continue,
        };
        depth += 1;
        let area = |(rows, columns): (u32, u32)| u64::from(rows) * u64::from(columns);
        match element.name().as_ref() {
            "table:table" => {
                sheets.push(Vec::new());
                (next_row, earlier_area) = (0, earlier_area + area(std::mem::take(&mut extent)));
            }
            "table:table-row" => {
                (row, column) = (next_row, 0);
                next_row = row.saturating_add(number(&element, "table:number-rows-repeated")?);
            }
            "table:table-cell" | "table:covered-table-cell" => {
                let spans = ["table:number-rows-spanned", "table:number-columns-spanned"];
                let (rows, columns) = (number(&element, spans[0])?, number(&element, spans[1])?);
                if let Some(merged) = sheets.last_mut().filter(|_| rows > 1 || columns > 1) {
                    let end = (row.saturating_add(rows - 1), column.saturating_add(columns - 1));
                    merged.push(Dimensions::new((row, column), end));
                }
                column = column.saturating_add(number(&element, "table:number-columns-repeated")?);
                let holds_value = |key: &str| key.starts_with("office:") || key == "table:formula";
                if element.attributes().flatten().any(|it| holds_value(it.key.as_ref())) {
                    extent = (extent.0.max(next_row), extent.1.max(column));
                }
            }
            "text:s" => spaces += u64::from(number(&element, "text:c")?),
            _ => {}
        }
        ensure!(
            area(extent).saturating_add(earlier_area + spaces) <= MAX_AREA,
            "its sheets reach over more than {MAX_AREA} cells: save it as .xlsx or CSV"
        );
    }
}

/// A count of at least 1, which is 1 unless the element says otherwise.
fn number(element: &BytesStart, key: &str) -> Result<u32> {
    let count = element.try_get_attribute(key)?.map(|it| it.value.parse::<u32>()).transpose()?;
    Ok(count.unwrap_or(1).max(1))
}
