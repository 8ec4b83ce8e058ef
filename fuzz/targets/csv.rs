//! Any bytes, read as CSV, give a clear error or a problem that passes every check.

#![no_main]

use gapfit::read::{DecimalMark, Format, Hints};

gapfit_fuzz::mutate_as_text!();

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The length picks the flags, which leaves every byte to the file.
    let (format, decimal) = match bytes.len() % 8 {
        0 => (None, None),
        1 => (Some(Format::Csv), Some(DecimalMark::Comma)),
        2 => (Some(Format::Csv), Some(DecimalMark::Point)),
        _ => (Some(Format::Csv), None),
    };
    gapfit_fuzz::check_file(bytes, format, Hints { decimal, ..Hints::default() });
});
