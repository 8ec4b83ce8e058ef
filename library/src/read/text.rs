//! The one place where bytes become text.

use std::borrow::Cow;

use anyhow::{Context, Result, ensure};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The encoding that a label such as "windows-1252" stands for.
pub fn encoding_named(label: &str) -> Result<&'static Encoding> {
    let label = match label.to_lowercase().as_str() {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        _ => label,
    };
    Encoding::for_label_no_replacement(label.as_bytes())
        .context("unknown encoding: try utf-8, utf-16le, windows-1252, shift_jis, gbk or the like")
}

/// Decodes by the byte-order mark, else as `stated`, else by what the bytes look like.
pub fn decode<'a>(
    bytes: &'a [u8],
    stated: Option<&'static Encoding>,
    warnings: &mut Vec<String>,
) -> Result<Cow<'a, str>> {
    let (marked, mark_length) = Encoding::for_bom(bytes).unzip();
    let bytes = &bytes[mark_length.unwrap_or(0)..];
    let known = marked.or(stated).or_else(|| unmarked_utf16(bytes));
    let encoding = known.unwrap_or(UTF_8);
    let text = match encoding.decode_without_bom_handling_and_without_replacement(bytes) {
        Some(text) => text,
        None if known.is_none() => guess(bytes, warnings).into(),
        None => {
            let lossy = encoding.decode_without_bom_handling(bytes).0;
            let fault = &lossy[lossy.find('\u{fffd}').unwrap_or(0)..];
            anyhow::bail!("{}: this is not valid {}", super::locate(&lossy, fault), encoding.name())
        }
    };
    let text = without_code_fence(text);
    ensure!(!text.trim().is_empty(), "the file is empty");
    Ok(text)
}

/// The start of a long file as text, if it is UTF-8 that can be read on piece by piece.
pub fn plain_start(bytes: &[u8]) -> Option<&str> {
    const LONGEST_CHARACTER: usize = 4;
    let text = bytes.utf8_chunks().next()?.valid();
    let is_plain = bytes.len() - text.len() < LONGEST_CHARACTER
        && unmarked_utf16(bytes).is_none()
        && !text.starts_with("```");
    is_plain.then(|| text.strip_prefix('\u{feff}').unwrap_or(text))
}

/// Decodes what follows a [`plain_start`].
pub fn decode_rest<'a>(bytes: &'a [u8], warnings: &mut Vec<String>) -> Cow<'a, str> {
    str::from_utf8(bytes).map_or_else(|_| guess(bytes, warnings).into(), Cow::from)
}

/// Digits and separators in UTF-16 have a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(512)];
    let zeros = |parity| start.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let dominates = |parity: usize| 6 * zeros(parity) > start.len() + 6 * zeros(1 - parity);
    dominates(1).then_some(UTF_16LE).or(dominates(0).then_some(UTF_16BE))
}

/// Only names depend on the guess, never numbers, so a warning is enough.
fn guess(bytes: &[u8], warnings: &mut Vec<String>) -> String {
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += chunk.invalid().len();
    }
    let mut warn = |reading: &str| {
        let advice = "if names look wrong, pass --encoding or save the file as UTF-8";
        warnings.push(format!("the file is not valid UTF-8, and was read as {reading}: {advice}"));
    };
    if valid >= invalid {
        warn("UTF-8 with stray windows-1252 letters");
        let stray = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
        return bytes.utf8_chunks().flat_map(|c| [c.valid().into(), stray(c.invalid())]).collect();
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let encoding = detector.guess(None, Utf8Detection::Deny);
    warn(encoding.name());
    encoding.decode_without_bom_handling(bytes).0.into_owned()
}

/// Drops the fence around text that was copied from Markdown, and keeps the line numbers.
fn without_code_fence(text: Cow<'_, str>) -> Cow<'_, str> {
    let fenced = text.trim_end().strip_prefix("```").and_then(|rest| rest.strip_suffix("```"));
    match fenced.and_then(|inside| Some(&inside[inside.find(['\n', '\r'])?..])) {
        Some(inside) => inside.to_owned().into(),
        None => text,
    }
}
