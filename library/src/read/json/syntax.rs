//! Has serde_json split one level of an object or a list, and explains its errors.

use std::fmt;

use anyhow::{Result, anyhow};
use serde::de::{Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::read::locate;

/// The keys and values, as they are written, of the object `text` in `file`.
pub fn entries<'a>(file: &str, text: &'a str) -> Result<Vec<(&'a str, &'a str)>> {
    let mut parser = serde_json::Deserializer::from_str(text);
    let entries = parser.deserialize_map(Entries).and_then(|all| parser.end().map(|()| all));
    let entries = entries.map_err(|error| explain(file, text, &error))?;
    Ok(entries.into_iter().map(|(key, value)| (key.get(), value.get())).collect())
}

/// Shows `visit` each item of the list `text` in `file` as it is written, until that fails.
pub fn items<'a>(
    file: &str,
    text: &'a str,
    mut visit: impl FnMut(&'a str) -> Result<()>,
) -> Result<()> {
    if !text.contains('"') {
        return items_without_text(text, visit);
    }
    let mut failure = None;
    let goes_on = |item| visit(item).map_err(|error| failure = Some(error)).is_ok();
    let split = serde_json::Deserializer::from_str(text).deserialize_seq(Items(goes_on));
    failure.map_or_else(|| split.map_err(|error| explain(file, text, &error)), Err)
}

/// Tables are most of a file, and serde_json has checked them with the root. To have it do so again
/// at each level would more than double the time to read them.
fn items_without_text<'a>(
    list: &'a str,
    mut visit: impl FnMut(&'a str) -> Result<()>,
) -> Result<()> {
    let mut rest = list[1..].trim_ascii_start();
    while !rest.starts_with(']') {
        let mut depth = 0;
        let is_end = |byte: u8| {
            depth += isize::from(byte == b'[') - isize::from(byte == b']');
            depth < 0 || (depth == 0 && byte == b',')
        };
        let (item, after) = rest.split_at(rest.bytes().position(is_end).unwrap_or(rest.len()));
        visit(item.trim_ascii_end())?;
        rest = after.strip_prefix(',').unwrap_or("]").trim_ascii_start();
    }
    Ok(())
}

fn explain(file: &str, text: &str, error: &serde_json::Error) -> anyhow::Error {
    let earlier_lines = text.split_inclusive('\n').take(error.line().saturating_sub(1));
    let offset = earlier_lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
    let rest = (0..=offset).rev().find_map(|at| text.get(at..)).unwrap_or(text);
    let message = error.to_string();
    let cause = match rest.as_bytes() {
        [b'/', ..] => "JSON allows no comments",
        [b'N', b'a', b'N', ..] => "JSON has no NaN",
        [b'I', b'n', b'f', ..] => "JSON has no Infinity: write null or \"inf\"",
        [b']' | b'}', ..] if text[..text.len() - rest.len()].trim_end().ends_with(',') => {
            "JSON allows no comma after the last item"
        }
        _ => message.split(" at line").next().unwrap_or(&message),
    };
    anyhow!("{}: invalid JSON: {cause}", locate(file, rest))
}

/// Collects an object's entries, keeping their order and any duplicates.
struct Entries;

impl<'a> Visitor<'a> for Entries {
    type Value = Vec<(&'a RawValue, &'a RawValue)>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<Self::Value, M::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}

/// Passes on a list's items for as long as its function returns true.
struct Items<F>(F);

impl<'a, F: FnMut(&'a str) -> bool> Visitor<'a> for Items<F> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list")
    }

    fn visit_seq<S: SeqAccess<'a>>(mut self, mut list: S) -> Result<(), S::Error> {
        while list.next_element::<&RawValue>()?.is_some_and(|item| self.0(item.get())) {}
        Ok(())
    }
}
