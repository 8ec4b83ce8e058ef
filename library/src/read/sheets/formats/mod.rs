//! From each kind of file to [`Sheet`](super::Sheet)s.

mod archive;
mod census;
mod csv;
mod fields;
mod ods;
mod references;
mod workbook;
mod xls;
mod xlsx;

pub use self::csv::{CsvReader, from_csv};
pub use workbook::{from_workbook, is_workbook};
