//! Words in messages, and the form in which words are compared.

use std::fmt;

use anyhow::{Error, anyhow};
use unicode_normalization::UnicodeNormalization;

/// The form in which names and keywords are compared: lower case, with single spaces.
pub fn fold(text: &str) -> String {
    if is_plain(text) {
        return text.to_ascii_lowercase();
    }
    let plain = if text.is_ascii() { text.into() } else { text.nfkc().collect::<String>() };
    let spaced = printable(&plain).replace(['\u{200b}', '\u{feff}'], "");
    spaced.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}

/// Whether the text is printable ASCII with single spaces between its words.
pub(super) fn is_plain(text: &str) -> bool {
    let mut previous = b' ';
    let follows = |byte: u8| {
        let is_gap = std::mem::replace(&mut previous, byte) != b' ' && byte == b' ';
        is_gap || byte.is_ascii_graphic()
    };
    text.bytes().all(follows) && !text.ends_with(' ')
}

/// The text with a space for each character that could steer a terminal or reorder a line.
pub fn printable(text: &str) -> String {
    let steers = |c: char| matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.replace(|c: char| c.is_control() || steers(c), " ")
}

/// A piece of input for use in a message.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("`{}...`", printable(&text[..end])),
        None => format!("`{}`", printable(text)),
    }
}

/// Joins the first few items as a phrase, and counts the rest.
pub fn list(items: impl ExactSizeIterator<Item = impl fmt::Display>) -> String {
    const SHOWN: usize = 8;
    let hidden = items.len().saturating_sub(SHOWN);
    let mut shown: Vec<_> = items.take(SHOWN).map(|item| item.to_string()).collect();
    let last = if hidden > 0 { format!("{hidden} more") } else { shown.pop().unwrap_or_default() };
    if shown.is_empty() { last } else { format!("{} and {last}", shown.join(", ")) }
}

/// A count with its noun, such as "1 job" or "2 jobs".
pub fn count(count: usize, noun: impl fmt::Display) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The candidate that `text` is most likely a misspelling of.
pub fn closest<'a>(text: &str, candidates: &'a [impl AsRef<str>]) -> Option<&'a str> {
    let text = fold(text);
    let allowed = 1 + usize::from(text.len() > 7);
    let comparable = |candidate: &&str| candidate.len().abs_diff(text.len()) <= allowed;
    let distances = (candidates.iter().map(AsRef::as_ref).filter(comparable).take(10_000))
        .map(|candidate| (strsim::osa_distance(&text, &fold(candidate)), candidate));
    distances.min().filter(|&(distance, _)| distance <= allowed).map(|(_, candidate)| candidate)
}

/// The error for a word that is none of the `known` ones.
pub fn unknown(what: impl fmt::Display, text: &str, known: &[impl AsRef<str>]) -> Error {
    let hint = match closest(text, known) {
        Some(meant) => format!("did you mean {}?", quoted(meant)),
        None if known.is_empty() => "there are none".into(),
        None => format!("the choices are {}", list(known.iter().map(|k| quoted(k.as_ref())))),
    };
    anyhow!("unknown {what} {}: {hint}", quoted(text))
}

/// A fraction as a percentage, with enough digits that a small one does not show as 0.
pub fn percent(fraction: f64) -> String {
    match 100.0 * fraction {
        0.0 => "0%".into(),
        ..0.0001 => "under 0.0001%".into(),
        percent @ ..0.1 => format!("{percent:.4}%"),
        percent => format!("{percent:.2}%"),
    }
}
