//! Any bytes, read as OR-Library text, give a clear error or a problem that passes every check.

#![no_main]

use gapfit::read::{Format, Hints};

gapfit_fuzz::mutate_as_text!();

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    gapfit_fuzz::check_file(bytes, Some(Format::OrLibrary), Hints::default());
});
