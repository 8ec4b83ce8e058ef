//! Mutations that keep a text file well formed, so that inputs get past the first syntax check.

use std::ops::Range;

use gapfit_tests::Choices;

/// Indices and counts near those in the seeds, the edges of integer types, and awkward decimals.
const NUMBERS: &str = "0 0 1 1 2 2 3 4 5 -1 0.5 65535 65536 1048577 2147483647 2147483648 \
    4294967295 4294967296 9223372036854775807 18446744073709551615 0.30000000000000004 1e-25 1e25";

/// Replaces one number, word or line of `data[..size]`, or leaves the choice to libFuzzer.
/// Returns the new size.
pub fn mutate_text(data: &mut [u8], size: usize, max_size: usize, seed: u32) -> usize {
    let (choices, text) = (&mut Choices::from_seed(seed.into()), &data[..size]);
    let kind = choices.index(10);
    let spans = match kind {
        0..=2 => runs(text, u8::is_ascii_digit),
        3 => runs(text, u8::is_ascii_alphanumeric),
        4 => runs(text, |&byte| byte != b'\n'),
        _ => Vec::new(),
    };
    if spans.is_empty() {
        return libfuzzer_sys::fuzzer_mutate(data, size, max_size);
    }
    let replacement = match kind {
        0..=2 => choices.pick(&Vec::from_iter(NUMBERS.split(' '))).as_bytes(),
        _ if choices.chance(20) => &[],
        _ => &text[choices.pick(&spans)],
    };
    let old = choices.pick(&spans);
    let mutated = [&text[..old.start], replacement, &text[old.end..]].concat();
    let size = mutated.len().min(max_size);
    data[..size].copy_from_slice(&mutated[..size]);
    size
}

/// The longest stretches of bytes that `belong`.
fn runs(text: &[u8], belongs: fn(&u8) -> bool) -> Vec<Range<usize>> {
    let mut start = 0;
    let spans = text.split(|byte| !belongs(byte)).map(|run| {
        let span = start..start + run.len();
        start = span.end + 1;
        span
    });
    spans.filter(|span| !span.is_empty()).collect()
}

/// Makes [`mutate_text`] a target's mutator.
#[macro_export]
macro_rules! mutate_as_text {
    () => {
        libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
            $crate::mutate_text(data, size, max_size, seed)
        });
    };
}
