//! From each kind of file to [`Sheet`](super::Sheet)s.

mod archive;
mod csv;
mod ods;
mod references;
mod workbook;
mod xls;
mod xlsx;

use anyhow::Result;

pub use self::csv::from_csv;
use super::Sheet;
use archive::Archive;
use workbook::Workbook;

const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
const XLS_SIGNATURE: &[u8] = b"\xd0\xcf\x11\xe0";

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP_SIGNATURE) || bytes.starts_with(XLS_SIGNATURE)
}

pub fn from_workbook(bytes: &[u8]) -> Result<Vec<Sheet>> {
    let mut book = Workbook::default();
    if bytes.starts_with(XLS_SIGNATURE) {
        xls::read(bytes, &mut book)?;
    } else {
        let archive = Archive::check(bytes)?;
        match &archive.ods_content {
            Some(content) => ods::read(bytes, content, &mut book)?,
            None => xlsx::read(bytes, &archive, &mut book)?,
        }
    }
    Ok(book.sheets)
}
