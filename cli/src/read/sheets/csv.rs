//! Delimited text to a sheet, whatever its separator and line ends.

use anyhow::{Result, bail};

use super::keywords::Keyword;
use super::sheet::Sheet;
use crate::read::{DecimalMark, locate};

const SEPARATORS: [u8; 4] = [b'|', b',', b';', b'\t'];
/// How much of a file decides its separator.
const SAMPLE_LINES: usize = 100;

pub fn from_csv(text: &str) -> Result<Sheet> {
    let separator = declared_separator(text).unwrap_or_else(|| likeliest_separator(text));
    let mut sheet = Sheet::default();
    sheet.usual_mark = (separator != b';').then_some(DecimalMark::Point);
    let tidy = tidy(text, separator)?;
    let (mut reader, mut record, mut row) = (reader(&tidy, separator), csv::StringRecord::new(), 0);
    while reader.read_record(&mut record)? {
        for (column, text) in record.iter().enumerate() {
            sheet.push(row, column as u32, text, false)?;
        }
        row += 1;
    }
    Ok(sheet)
}

fn reader(text: &[u8], separator: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text)
}

/// Excel's `sep=;` line.
fn declared_separator(text: &str) -> Option<u8> {
    let declared = text.trim_start_matches('"').strip_prefix("sep=")?.bytes().next();
    declared.filter(|byte| SEPARATORS.contains(byte))
}

/// The separator that reveals a header; failing that, the one that splits the most lines.
fn likeliest_separator(text: &str) -> u8 {
    let score = |&separator: &u8| {
        let records = reader(text.as_bytes(), separator).into_records().take(SAMPLE_LINES);
        let split: Vec<_> = records.flatten().filter(|record| record.len() > 1).collect();
        let is_key = |text| matches!(Keyword::of(text), Some(Keyword::Job | Keyword::Agent));
        (split.iter().flatten().any(is_key), split.len())
    };
    SEPARATORS.into_iter().max_by_key(score).unwrap_or(b',')
}

/// Mends what the csv crate would misread: it skips empty lines, which shifts the row numbers; it
/// takes a quote after a space for text; and it lets an unclosed quote swallow the file.
fn tidy(text: &str, separator: u8) -> Result<Vec<u8>> {
    let bytes = text.as_bytes();
    let mut tidy = Vec::with_capacity(bytes.len());
    let (mut at, mut starts_field) = (0, true);
    while let Some(&byte) = bytes.get(at) {
        let mut end = at + 1;
        match byte {
            b' ' if starts_field => {}
            b'"' if starts_field => {
                while bytes.get(end - 1) == Some(&b'"') {
                    let Some(length) = memchr::memchr(b'"', &bytes[end..]) else {
                        bail!("{}: this quote is never closed", locate(text, &text[at..]));
                    };
                    end += length + 2;
                }
                end -= 1;
                tidy.extend_from_slice(&bytes[at..end]);
                starts_field = false;
            }
            b'\r' | b'\n' => {
                end += usize::from(bytes[at..].starts_with(b"\r\n"));
                tidy.extend([separator, b'\n']);
                starts_field = true;
            }
            _ => {
                tidy.push(byte);
                starts_field = byte == separator;
            }
        }
        at = end;
    }
    Ok(tidy)
}
