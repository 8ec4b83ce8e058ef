//! Any workbook gives a clear error or a problem that passes every check.
//!
//! Checksums would stop nearly every mutation of a real workbook. So an input is a workbook's parts
//! as plain text, each after a line `#part PATH`, and is packed here. Damage to the archive itself
//! comes from a last part named `damage`: each three bytes of it are a position and a new value.

#![no_main]

use std::io::{Cursor, Write};

use gapfit::read::{Format, Hints};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

gapfit_fuzz::mutate_as_text!();

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    gapfit_fuzz::check_file(&pack(bytes), Some(Format::Xlsx), Hints::default());
});

fn pack(input: &[u8]) -> Vec<u8> {
    let (mut archive, mut damage) = (ZipWriter::new(Cursor::new(Vec::new())), None::<Vec<u8>>);
    for line in input.split_inclusive(|&byte| byte == b'\n') {
        // The writer refuses a repeated path, and text before the first. Both are simply dropped.
        match (&mut damage, line.strip_prefix(b"#part ").map(<[u8]>::trim_ascii)) {
            (Some(damage), _) => damage.extend(line),
            (None, Some(b"damage")) => damage = Some(Vec::new()),
            (None, Some(path)) => {
                _ = archive.start_file(String::from_utf8_lossy(path), SimpleFileOptions::default())
            }
            (None, None) => _ = archive.write_all(line),
        }
    }
    let mut packed = archive.finish().map(Cursor::into_inner).unwrap_or_default();
    for &[low, high, value] in damage.unwrap_or_default().as_chunks().0 {
        // Positions count from the end, where the archive's directory is.
        if let Some(byte) =
            packed.iter_mut().nth_back(u16::from_le_bytes([low, high & 0x1F]).into())
        {
            *byte = value;
        }
    }
    packed
}
