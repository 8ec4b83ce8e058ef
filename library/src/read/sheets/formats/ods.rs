//! An OpenDocument workbook to sheets. calamine gives the values, but not the merged cells or the
//! errors, and it takes memory for every cell between the first and the last.

use std::io::Cursor;
use std::ops::Range;

use anyhow::{Context, Result, bail, ensure};
use calamine::{Data, Dimensions, Ods, Reader};
use quick_xml::events::{BytesStart, Event};

use super::workbook::{Workbook, empty_sheet, push_range};
use crate::read::sheets::texts::{Content, UNCALCULATED};

const UNREADABLE: &str = "this is not a readable ods workbook";
/// The most cells, blank or not, from each sheet's corner to its last value. Each takes 60 bytes.
const MAX_AREA: u64 = 1 << 23;

pub fn read(bytes: &[u8], content: &[u8], book: &mut Workbook) -> Result<()> {
    let survey = Survey::of(content).context(UNREADABLE)?;
    let mut source = Ods::new(Cursor::new(bytes)).context(UNREADABLE)?;
    for (listed, notes) in source.sheets_metadata().to_vec().iter().zip(&survey.sheets) {
        let mut sheet = empty_sheet(listed);
        let values = source.worksheet_range(&listed.name).context(UNREADABLE)?;
        push_range(&mut sheet, &values, &notes.failures)?;
        book.add(sheet, &notes.merged, notes.hides_lines)?;
    }
    Ok(())
}

/// What calamine does not tell of a sheet.
#[derive(Default)]
struct Notes {
    merged: Vec<Dimensions>,
    failures: Vec<((u32, u32), Data)>,
    hides_lines: bool,
}

#[derive(Default)]
struct Survey {
    sheets: Vec<Notes>,
    /// The rows and the columns that the last cell is repeated over.
    rows: Range<u32>,
    columns: Range<u32>,
    /// Whether that cell has a formula whose shown text is yet to come.
    awaits_text: bool,
    /// The rows and columns that the last sheet's values reach over.
    extent: (u32, u32),
    /// The cells of the earlier sheets, and the repeated spaces in texts.
    area: u64,
}

impl Survey {
    /// Refuses what would make calamine take too much memory, or not end.
    fn of(content: &[u8]) -> Result<Self> {
        let mut reader = quick_xml::Reader::from_reader(content);
        reader.config_mut().expand_empty_elements = true;
        let (mut this, mut depth) = (Self::default(), 0);
        loop {
            match reader.read_event()? {
                Event::Start(element) => this.enter(&element).map(|()| depth += 1)?,
                Event::End(_) => depth -= 1,
                // An error is saved with a value of 0 or "", and shows only in its text.
                Event::Text(text) if this.awaits_text && !text.trim().is_empty() => {
                    this.awaits_text = false;
                    if Content::of(text.trim()) == Content::Failure {
                        this.fail(text.trim());
                    }
                }
                Event::Eof if depth == 0 => return Ok(this),
                Event::Eof => bail!("it is cut short"),
                _ => {}
            }
        }
    }

    fn enter(&mut self, element: &BytesStart) -> Result<()> {
        let area = |(rows, columns): (u32, u32)| u64::from(rows) * u64::from(columns);
        match element.name().as_ref() {
            "table:table" => {
                self.sheets.push(Notes::default());
                self.area += area(std::mem::take(&mut self.extent));
                self.rows = 0..0;
            }
            "table:table-row" => {
                self.rows = after(&self.rows, number(element, "table:number-rows-repeated")?);
                self.columns = 0..0;
            }
            "table:table-cell" | "table:covered-table-cell" => self.enter_cell(element)?,
            "text:s" => self.area += u64::from(number(element, "text:c")?),
            _ => {}
        }
        let visibility = element.try_get_attribute("table:visibility")?;
        if let Some(notes) = self.sheets.last_mut() {
            notes.hides_lines |= visibility.is_some_and(|it| it.value != "visible");
        }
        ensure!(
            area(self.extent).saturating_add(self.area) <= MAX_AREA,
            "its sheets reach over more than {MAX_AREA} cells: save it as .xlsx or CSV"
        );
        Ok(())
    }

    fn enter_cell(&mut self, cell: &BytesStart) -> Result<()> {
        self.columns = after(&self.columns, number(cell, "table:number-columns-repeated")?);
        let start = (self.rows.start, self.columns.start);
        let rows = number(cell, "table:number-rows-spanned")?;
        let columns = number(cell, "table:number-columns-spanned")?;
        if let Some(notes) = self.sheets.last_mut().filter(|_| rows > 1 || columns > 1) {
            let end = (start.0.saturating_add(rows - 1), start.1.saturating_add(columns - 1));
            notes.merged.push(Dimensions::new(start, end));
        }
        let has =
            |key: &str| cell.attributes().flatten().any(|it| it.key.as_ref().starts_with(key));
        self.awaits_text = has("table:formula");
        if has("table:formula") || has("office:") {
            self.extent = (self.extent.0.max(self.rows.end), self.extent.1.max(self.columns.end));
        }
        if has("table:formula") && !has("office:") {
            self.fail(UNCALCULATED);
        }
        Ok(())
    }

    /// Puts a text in place of the last cell's value. Its first repetition is enough to refuse.
    fn fail(&mut self, text: &str) {
        let failure = ((self.rows.start, self.columns.start), Data::String(text.into()));
        self.sheets.last_mut().into_iter().for_each(|notes| notes.failures.push(failure.clone()));
    }
}

fn after(last: &Range<u32>, length: u32) -> Range<u32> {
    last.end..last.end.saturating_add(length)
}

/// A count of at least 1, which is 1 unless the element says otherwise.
fn number(element: &BytesStart, key: &str) -> Result<u32> {
    let count = element.try_get_attribute(key)?.map(|it| it.value.parse::<u32>()).transpose()?;
    Ok(count.unwrap_or(1).max(1))
}
