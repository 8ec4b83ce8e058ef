//! Delimited text to a sheet, piece by piece, whatever its separator and line ends.

use anyhow::{Context, Result, bail};

use super::census::Census;
use super::fields::{Quoted, Record, Unclosed};
use crate::model::quoted;
use crate::read::DecimalMark;
use crate::read::sheets::language::Keyword;
use crate::read::sheets::sheet::{Row, Sheet};
use crate::read::sheets::texts::Content;

const SEPARATORS: [u8; 4] = [b'|', b',', b';', b'\t'];
/// How much of a file decides its separator.
const SAMPLE_LINES: usize = 100;
/// More doubts than this about one file say nothing new.
const MOST_DOUBTS: usize = 5;

pub fn from_csv(text: &str) -> Result<Sheet> {
    let mut reader = CsvReader::new(text);
    reader.read(text, true)?;
    Ok(reader.finish())
}

pub struct CsvReader {
    sheet: Sheet,
    separator: u8,
    census: Census,
    row: u32,
    /// The line ends inside quotes so far, by which lines run ahead of rows.
    inner_line_ends: usize,
    /// The numbers of fields of the row before the last, and of the last.
    widths: [u32; 2],
    has_padded_dash: bool,
}

impl CsvReader {
    /// A reader for the file that begins with `start`.
    pub fn new(start: &str) -> Self {
        let separator = declared_separator(start)
            .or_else(|| header_separator(start))
            .unwrap_or_else(|| likeliest_separator(start));
        let mut sheet = Sheet::default();
        sheet.usual_mark = (separator != b';').then_some(DecimalMark::Point);
        let (census, row, inner_line_ends, widths, has_padded_dash) = Default::default();
        Self { sheet, separator, census, row, inner_line_ends, widths, has_padded_dash }
    }

    /// Reads the records in `text`, which ends at a line end unless it `is_last`. Returns the bytes
    /// used: a record whose quote is still open is left for the next call.
    pub fn read(&mut self, text: &str, is_last: bool) -> Result<usize> {
        let (mut record, mut rest) = (Record::default(), text);
        while !rest.is_empty() {
            let mut split = record.split(rest, self.separator, None);
            if let (Ok(()), Some(field)) = (&split, record.spanning)
                && self.is_stray(rest, field)
            {
                split = record.split(rest, self.separator, Some(field.opening));
            }
            match split {
                Ok(()) => self.add(&record, &rest[..record.length])?,
                Err(_) if !is_last => break,
                Err(Unclosed(at)) => {
                    let line =
                        self.row as usize + self.inner_line_ends + line_ends(&rest[..at]) + 1;
                    let column =
                        rest[..at].chars().rev().take_while(|c| !"\r\n".contains(*c)).count();
                    bail!("line {line}, column {}: this quote is never closed", column + 1)
                }
            }
            rest = &rest[record.length..];
        }
        Ok(text.len() - rest.len())
    }

    pub fn finish(self) -> Sheet {
        self.sheet
    }

    fn add(&mut self, record: &Record, text: &str) -> Result<()> {
        let (row, height) = (self.row, self.sheet.height());
        for (column, field) in &record.fields {
            let pushed = self.sheet.push(row, *column, field, false);
            pushed.with_context(|| self.sheet.place(row, *column))?;
        }
        if record.spanning.is_some() {
            self.inner_line_ends += line_ends(text.trim_end());
        }
        if let Some(column) = record.padded_dash.filter(|_| !self.has_padded_dash) {
            self.has_padded_dash = true;
            self.doubt(
                row,
                column,
                "`-` is not read as 0, as an accounting format means it: write 0 for that",
            );
        }
        let [before, last] = self.widths;
        if before == record.width && last != before && before > 2 && height > 0 {
            self.check_width(height - 1, last, before);
        }
        self.widths = [last, record.width];
        self.row += 1;
        match self.sheet.height() > height {
            true => self.census.count(self.sheet.row(height)),
            false => Ok(()),
        }
    }

    /// One separator too many or too few shifts the cells after it, into or out of an empty one.
    fn check_width(&mut self, position: u32, width: u32, usual: u32) {
        let row = self.sheet.row(position);
        let ends_in_number = |row: Row, width: u32| row.cell(width - 1).is_amount();
        let is_short = width > 2
            && width < usual
            && ends_in_number(row, width)
            && position > 1
            && ends_in_number(self.sheet.row(position - 1), usual);
        if is_short || (width > usual && row.has_amounts() && row.last_column() < usual) {
            let (name, index) = (row.first().quoted(), row.index);
            let doubt = format!(
                "the row {name} has {width} fields, and its neighbours have {usual}: check that its \
                 numbers are under the right headings"
            );
            self.doubt(index, 0, &doubt);
        }
    }

    /// Whether a quote that spans lines has swallowed rows: each line is then as wide as the others.
    fn is_stray(&mut self, text: &str, field: Quoted) -> bool {
        let separator = char::from(self.separator);
        let inside = &text[field.opening + 1..field.closing];
        let is_number =
            |it: &&str| matches!(Content::of(it.trim()), Content::Whole | Content::Numeral);
        let numbers = inside.split([separator, '\n', '\r']).filter(is_number).count();
        if !inside.contains(separator) || (numbers == 0 && !field.has_tail) {
            return false;
        }
        let end =
            text[field.closing..].find(['\n', '\r']).map_or(text.len(), |at| field.closing + at);
        let mut lines = text[..end].split(['\n', '\r']).filter(|line| !line.trim().is_empty());
        let is_row = |line: &str| line.split(separator).count() == self.widths[1] as usize;
        let is_stray = field.has_tail || lines.all(is_row);
        let start = quoted(inside.split([separator, '\n', '\r']).next().unwrap_or_default());
        if is_stray {
            let doubt =
                format!("the quote before {start} would swallow whole rows, and is ignored");
            self.doubt(self.row, field.column, &doubt);
        } else if numbers > 1 {
            let doubt = format!(
                "the quote before {start} makes one cell of several lines: if they are rows, delete it"
            );
            self.doubt(self.row, field.column, &doubt);
        }
        is_stray
    }

    fn doubt(&mut self, row: u32, column: u32, doubt: &str) {
        if self.sheet.doubts.len() < MOST_DOUBTS {
            self.sheet.doubts.push(format!("{}: {doubt}", self.sheet.place(row, column)));
        }
    }
}

fn line_ends(text: &str) -> usize {
    text.matches(['\n', '\r']).count() - text.matches("\r\n").count()
}

/// Excel's `sep=;` line.
fn declared_separator(text: &str) -> Option<u8> {
    let declared = text.trim_start_matches('"').strip_prefix("sep=")?.bytes().next();
    declared.filter(|byte| SEPARATORS.contains(byte))
}

/// The one by which the first line names both a job's and an agent's column, as a plan's does.
/// Names full of other separators and numbers cannot outvote that.
fn header_separator(text: &str) -> Option<u8> {
    SEPARATORS.into_iter().find(|&separator| {
        let mut record = Record::default();
        let is_whole = record.split(text, separator, None).is_ok();
        let names = |key| record.fields.iter().any(|it| Keyword::of(it.1.trim()) == Some(key));
        is_whole && names(Keyword::Job) && names(Keyword::Agent)
    })
}

/// Of the separators that split many lines, the one that reveals a header; failing that, the one
/// that leaves numbers on the most lines.
fn likeliest_separator(text: &str) -> u8 {
    /// A line's first fields show enough of it.
    const SAMPLE_FIELDS: usize = 50;
    let scores = SEPARATORS.map(|separator| {
        let (mut record, mut rest) = (Record::default(), text);
        let (mut has_key, mut with_numbers, mut split) = (false, 0, 0);
        for _ in 0..SAMPLE_LINES {
            if rest.is_empty() || record.split(rest, separator, None).is_err() {
                break;
            }
            rest = &rest[record.length..];
            if record.width > 1 {
                let fields = || record.fields.iter().take(SAMPLE_FIELDS).map(|it| it.1.trim());
                has_key |= fields()
                    .any(|it| matches!(Keyword::of(it), Some(Keyword::Job | Keyword::Agent)));
                with_numbers += usize::from(
                    fields().any(|it| !matches!(Content::of(it), Content::Text | Content::Blank)),
                );
                split += 1;
            }
        }
        (has_key, with_numbers, split, separator)
    });
    let most = scores.iter().map(|score| score.1).max().unwrap_or(0);
    let likely = scores.into_iter().filter(|score| 2 * score.1 >= most);
    likely
        .max_by_key(|&(has_key, with_numbers, split, _)| (has_key, split, with_numbers))
        .map_or(b',', |it| it.3)
}
