//! Checks a zipped workbook before calamine sees it, and notes what calamine does not tell.

use std::io::{Cursor, Read};

use anyhow::{Context, Result, ensure};
use memchr::memmem;

use super::references::{check_references, is_true};
use crate::read::{MAX_FILE_BYTES, check_size};

pub const UNREADABLE: &str = "this is not a readable xlsx workbook";

#[derive(Default)]
pub struct Archive {
    /// The part that holds the sheets, if this is an OpenDocument workbook.
    pub ods_content: Option<Vec<u8>>,
    /// Whether the program that wrote it left the formulas for a spreadsheet to calculate.
    pub awaits_calculation: bool,
    pub has_hidden_lines: bool,
}

impl Archive {
    /// Refuses an archive that unpacks past the limit, or promises more than it holds.
    pub fn check(bytes: &[u8]) -> Result<Self> {
        let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).context(UNREADABLE)?;
        let (mut this, mut unpacked, mut content) = (Self::default(), 0_u64, Vec::new());
        let ods_part = archive.index_for_name("content.xml");
        ensure!(
            archive.index_for_name("xl/workbook.bin").is_none(),
            "this is a binary .xlsb workbook: save it as .xlsx or CSV"
        );
        for index in 0..archive.len() {
            let part = archive.by_index(index).context(UNREADABLE)?;
            let declared = part.size();
            unpacked = unpacked.saturating_add(declared);
            check_size(unpacked, MAX_FILE_BYTES).context("the workbook, once unpacked")?;
            content.clear();
            part.take(declared + 1).read_to_end(&mut content).context(UNREADABLE)?;
            ensure!(content.len() as u64 == declared, "{UNREADABLE}: a part has the wrong size");
            this.has_hidden_lines |= check_references(&content).context(UNREADABLE)?;
            // calamine reserves room for as many strings as this attribute promises.
            let is_kept = |count: &str| count.parse::<u64>().ok() <= Some(declared);
            ensure!(
                values_of("uniqueCount", &content).all(is_kept),
                "{UNREADABLE}: it promises more text than it holds"
            );
            this.awaits_calculation |= values_of("fullCalcOnLoad", &content).any(is_true);
            if ods_part == Some(index) {
                this.ods_content = Some(std::mem::take(&mut content));
            }
        }
        Ok(this)
    }
}

fn values_of<'a>(attribute: &'a str, xml: &'a [u8]) -> impl Iterator<Item = &'a str> {
    let value = |at: usize| xml[at..].split(|byte| b"\"'".contains(byte)).nth(1);
    memmem::find_iter(xml, attribute).filter_map(move |at| str::from_utf8(value(at)?).ok())
}
