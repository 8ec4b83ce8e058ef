//! Delimited text to a sheet, whatever its separator and line ends.

use anyhow::{Context, Result, ensure};
use csv::{Reader, ReaderBuilder, StringRecord};

use crate::model::quoted;
use crate::read::locate;
use crate::read::sheets::sheet::{Row, Sheet};
use crate::read::sheets::texts::Content;
use crate::read::sheets::words::Term;

const SEPARATORS: [u8; 4] = [b'|', b',', b';', b'\t'];
const LINE_ENDS: [char; 2] = ['\n', '\r'];

pub fn from_csv(text: &str) -> Result<Sheet> {
    let separator = declared_separator(text).unwrap_or_else(|| likeliest_separator(text));
    let (mut reader, mut record) = (records(text, separator), StringRecord::new());
    let mut sheet = Sheet::default();
    sheet.is_comma_separated = separator == b',';
    let (mut row, mut start, mut widths) = (0, 0, [0; 2]);
    while reader.read_record(&mut record)? {
        // The crate passes over empty lines, which part tables and count as rows.
        let end = reader.position().byte() as usize;
        let written = text[start..end].trim_start_matches(LINE_ENDS);
        row += line_ends(&text[start..end - written.len()]);
        let written = written.trim_end_matches(LINE_ENDS);
        start += text[start..end].trim_end_matches(LINE_ENDS).len();
        if written.contains('"') {
            check_quotes(written, separator, widths[1]).with_context(|| locate(text, written))?;
        }
        if widths[0] == record.len() && widths[1] != record.len() {
            warn_of_shift(&mut sheet, widths[1], record.len());
        }
        widths = [widths[1], record.len()];
        push_record(&mut sheet, row, &record)?;
    }
    Ok(sheet)
}

fn records(text: &str, separator: u8) -> Reader<&[u8]> {
    let mut builder = ReaderBuilder::new();
    builder.has_headers(false).flexible(true).delimiter(separator).from_reader(text.as_bytes())
}

#[inline]
fn line_ends(gap: &str) -> u32 {
    let pairs = gap.as_bytes().windows(2).filter(|two| two == b"\r\n").count();
    (gap.len() - pairs) as u32
}

#[inline]
fn push_record(sheet: &mut Sheet, row: u32, record: &StringRecord) -> Result<()> {
    for (column, mut field) in (0..).zip(record) {
        if field.starts_with(' ') {
            sheet.has_padded_dash |= field.ends_with("  ") && field.trim() == "-";
            // To the crate, a quote after a space is text.
            let inside = field.trim().strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
            field = inside.unwrap_or(field);
        }
        sheet.push(row, column, field, false).with_context(|| sheet.place(row, column))?;
    }
    Ok(())
}

/// Refuses a record of several lines that a stray quote has made out of rows of that `width`.
fn check_quotes(written: &str, separator: u8, width: usize) -> Result<()> {
    if !written.contains(LINE_ENDS) {
        return Ok(());
    }
    let mut lines = written.split(LINE_ENDS).filter(|line| !line.trim().is_empty());
    let are_rows = width > 1 && lines.all(|it| it.split(char::from(separator)).count() >= width);
    ensure!(
        !are_rows && written.matches('"').count().is_multiple_of(2),
        "a quote in this row is not closed, and would swallow the next: delete it, or close it"
    );
    Ok(())
}

/// One separator too many or too few in the last row shifts its cells, into or out of an empty one.
fn warn_of_shift(sheet: &mut Sheet, width: usize, usual: usize) {
    const MOST_WARNINGS: usize = 5;
    let Some(row) = sheet.rows().next_back().filter(|it| it.position > 0) else { return };
    let ends_in_number =
        |row: Row, width: usize| width > 2 && row.cell(width as u32 - 1).is_amount();
    let is_shifted = match width < usual {
        true => ends_in_number(row, width) && ends_in_number(sheet.row(row.position - 1), usual),
        false => usual > 2 && row.has_amounts() && (row.last_column() as usize) < usual,
    };
    if is_shifted && sheet.warnings.len() < MOST_WARNINGS {
        let (place, name) = (row.first().place(), quoted(row.first().text));
        sheet.warnings.push(format!(
            "{place}: the row {name} has {width} fields, and its neighbours have {usual}: check \
             that its numbers are under the right headings"
        ));
    }
}

/// Excel's `sep=;` line.
fn declared_separator(text: &str) -> Option<u8> {
    let declared = text.trim_start_matches('"').strip_prefix("sep=")?.bytes().next();
    declared.filter(|byte| SEPARATORS.contains(byte))
}

/// What a separator makes of a file's start, from the most telling sign to the least.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Split {
    /// The most headings such as `job` in one line.
    keys: usize,
    lines: usize,
    lines_with_numbers: usize,
}

/// Of the separators that leave numbers on many lines, the one that splits best. One that reveals
/// both `job` and `agent` needs no numbers, as a plan has none.
fn likeliest_separator(text: &str) -> u8 {
    let splits = SEPARATORS.map(|separator| (split(text, separator), separator));
    let most = splits.iter().map(|it| it.0.lines_with_numbers).max().unwrap_or(0);
    let is_likely =
        |(split, _): &(Split, u8)| 2 * split.lines_with_numbers >= most || split.keys > 1;
    splits.into_iter().filter(is_likely).max().map_or(b',', |it| it.1)
}

fn split(text: &str, separator: u8) -> Split {
    const SAMPLE_BYTES: usize = 1 << 20;
    const SAMPLE_LINES: usize = 100;
    const SAMPLE_FIELDS: usize = 50;
    let sample = (0..=SAMPLE_BYTES).rev().find_map(|end| text.get(..end.min(text.len())));
    let lines = records(sample.unwrap_or(text), separator).into_records().take(SAMPLE_LINES);
    let mut split = Split::default();
    for record in lines.flatten().filter(|record| record.len() > 1) {
        let fields = || record.iter().take(SAMPLE_FIELDS).map(|it| (it, Content::of(it.trim())));
        let is_key = |(text, content): &(&str, Content)| {
            *content == Content::Text && matches!(Term::of(text), Some(Term::Job | Term::Agent))
        };
        let has_number = fields().any(|it| !matches!(it.1, Content::Text | Content::Blank));
        split.keys = split.keys.max(fields().filter(is_key).count());
        split.lines += 1;
        split.lines_with_numbers += usize::from(has_number);
    }
    split
}
