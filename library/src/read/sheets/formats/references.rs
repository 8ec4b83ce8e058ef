//! Checks a worksheet's cell references. calamine's arithmetic on them is unchecked, so a damaged
//! one would overflow, and could stand for another cell.

use anyhow::{Result, ensure};
use memchr::memmem;
use quick_xml::events::Event;

use crate::model::quoted;

/// The digits of the last row and the letters of the last column, 1048576 and XFD.
const ROW_DIGITS: usize = 7;
const COLUMN_LETTERS: usize = 3;

/// Checks any part of a workbook, and says whether it hides rows or columns.
pub fn check_references(part: &[u8]) -> Result<bool> {
    let mut has_hidden = false;
    if ["sheetData", "dimension"].iter().all(|tag| memmem::find(part, tag.as_bytes()).is_none()) {
        return Ok(has_hidden);
    }
    let mut reader = quick_xml::Reader::from_reader(part);
    reader.config_mut().check_end_names = false;
    loop {
        let element = match reader.read_event() {
            Ok(Event::Start(element) | Event::Empty(element)) => element,
            // calamine stops at the same place, and explains.
            Ok(Event::Eof) | Err(_) => return Ok(has_hidden),
            Ok(_) => continue,
        };
        if !matches!(
            element.local_name().as_ref(),
            "c" | "row" | "col" | "f" | "dimension" | "mergeCell"
        ) {
            continue;
        }
        for attribute in element.attributes().with_checks(false) {
            let attribute = attribute?;
            // Templates often hide all the columns after the last that is used.
            let is_to_the_end = || {
                element
                    .try_get_attribute("max")
                    .ok()
                    .flatten()
                    .is_some_and(|it| it.value == "16384")
            };
            has_hidden |=
                attribute.key.as_ref() == "hidden" && is_true(&attribute.value) && !is_to_the_end();
            if matches!(attribute.key.local_name().as_ref(), "r" | "ref") {
                let range = &*attribute.value;
                ensure!(is_sound(range), "{} is not a cell or a range of cells", quoted(range));
            }
        }
    }
}

pub fn is_true(value: &str) -> bool {
    matches!(value, "1" | "true")
}

fn is_sound(range: &str) -> bool {
    let (first, last) = range.split_once(':').unwrap_or((range, range));
    position(first).zip(position(last)).is_some_and(|(from, to)| from.0 <= to.0 && from.1 <= to.1)
}

/// The row and column of a reference such as `B7`. A row's own reference has column 0.
fn position(reference: &str) -> Option<(u32, u32)> {
    let digits = reference.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let letters = &reference.as_bytes()[..reference.len() - digits.len()];
    if digits.len() > ROW_DIGITS || letters.len() > COLUMN_LETTERS {
        return None;
    }
    let value = |letter: &u8| u32::from(letter.to_ascii_uppercase() - b'A' + 1);
    Some((digits.parse().ok()?, letters.iter().fold(0, |column, it| 26 * column + value(it))))
}
