//! The one place where bytes become text.

use std::borrow::Cow;

use anyhow::{Context, Result, bail, ensure};
use encoding_rs::{Encoding, UTF_8};

const USUAL_ENCODINGS: &str = "windows-1252 (western Europe), windows-1250 (central Europe), \
    windows-1251 (Cyrillic), shift_jis, gbk or utf-16le";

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
        .with_context(|| format!("unknown encoding: try utf-8, {USUAL_ENCODINGS}"))
}

/// Decodes by the byte-order mark, else as `stated`, else as UTF-8.
pub fn decode<'a>(bytes: &'a [u8], stated: Option<&'static Encoding>) -> Result<Cow<'a, str>> {
    let (text, encoding, is_malformed) = stated.unwrap_or(UTF_8).decode(bytes);
    // Unmarked UTF-16 is often valid UTF-8, with a zero beside each letter.
    let zero = text.trim_end_matches('\0').find('\0');
    if let Some(at) = is_malformed.then(|| text.find('\u{fffd}').unwrap_or(0)).or(zero) {
        bail!(
            "{}: this is not {} text: save the file as UTF-8, or pass --encoding with a name such \
             as {USUAL_ENCODINGS}",
            super::locate(&text, &text[at..]),
            encoding.name()
        );
    }
    ensure!(!text.trim().is_empty(), "the file is empty");
    Ok(text)
}
