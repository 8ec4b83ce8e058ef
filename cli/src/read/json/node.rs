//! A view of JSON text that keeps every number's digits and every value's position.
//!
//! serde_json checks the syntax once, without recursion. Values are then taken apart only as the
//! readers ask for them, so depth in the input never becomes depth on the stack.

use std::borrow::Cow;
use std::collections::HashSet;
use std::fmt;

use anyhow::{Context, Result, anyhow, bail};
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::model::{Number, count, quoted, unknown};
use crate::read::{is_mark, locate};

/// One value.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    file: &'a str,
    text: &'a str,
    /// The innermost key above the value, as it is written.
    key: &'a str,
}

/// An object, with its entries in the file's order.
pub struct Object<'a> {
    node: Node<'a>,
    pub entries: Vec<(Cow<'a, str>, Node<'a>)>,
}

impl<'a> Node<'a> {
    /// Adds this value's position to an error.
    pub fn at<T>(&self, result: Result<T>) -> Result<T> {
        result.with_context(|| match locate(self.file, self.text) {
            place if self.key.is_empty() => place,
            place => format!("{place}, in {}", quoted(self.key.trim_matches('"'))),
        })
    }

    pub fn is_null(&self) -> bool {
        self.text == "null"
    }

    pub fn is_object(&self) -> bool {
        self.text.starts_with('{')
    }

    /// Whether this is a list whose first item is a list.
    pub fn is_nested_list(&self) -> bool {
        self.text.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with('['))
    }

    fn mismatch<T>(&self, wanted: &str) -> Result<T> {
        let found = match self.text.as_bytes().first() {
            Some(b'[') => "a list".into(),
            Some(b'{') => "an object".into(),
            _ => quoted(self.text),
        };
        self.at(Err(anyhow!("expected {wanted}, but found {found}")))
    }

    /// A string's content, or a number as it is written.
    fn scalar(&self, wanted: &str) -> Result<Cow<'a, str>> {
        match self.text.as_bytes().first() {
            Some(b'"') if !self.text.contains('\\') => Ok(self.text[1..self.text.len() - 1].into()),
            Some(b'"') => {
                let text = serde_json::from_str::<String>(self.text).map(Cow::from);
                self.at(text.ok().context("the text has a broken \\u escape"))
            }
            Some(b'-' | b'0'..=b'9') => Ok(self.text.into()),
            _ => self.mismatch(wanted),
        }
    }

    /// Passes a name or an index to `with`, and adds the position to its error.
    pub fn with_name<T>(&self, with: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        self.at(with(&self.scalar("a name")?))
    }

    /// A number, also if it is in quotes; `None` for null and for marks such as "inf".
    #[inline]
    pub fn number(&self) -> Result<Option<Number>> {
        match Number::parse_short(self.text.as_bytes()) {
            None if !self.is_null() => self.unusual_number(),
            number => Ok(number),
        }
    }

    fn unusual_number(&self) -> Result<Option<Number>> {
        let text = self.scalar("a number")?;
        text.trim()
            .parse()
            .map(Some)
            .or_else(|e| if is_mark(&text) { Ok(None) } else { self.at(Err(e)) })
    }

    /// Passes a number to `with`, and adds the position to its error.
    #[inline]
    pub fn with_number<T>(&self, with: impl FnOnce(Option<Number>) -> Result<T>) -> Result<T> {
        with(self.number()?).or_else(|error| self.at(Err(error)))
    }

    /// A list's items.
    pub fn items(&self) -> Result<Vec<Self>> {
        let Some(inside) = self.text.strip_prefix('[') else { return self.mismatch("a list") };
        let inside = inside[..inside.len() - 1].trim_ascii();
        let item = |text: &'a str| Self { text: text.trim_ascii(), ..*self };
        if memchr::memchr2(b'"', b'{', inside.as_bytes()).is_some() {
            let items: Vec<&RawValue> = serde_json::from_str(self.text)?;
            return Ok(items.into_iter().map(|raw| item(raw.get())).collect());
        }
        // Matrices hold only numbers and lists, and splitting those needs no second parse.
        let (mut items, mut start, mut at) = (Vec::new(), 0, 0);
        while let Some(&byte) = inside.as_bytes().get(at) {
            if byte == b',' {
                items.push(item(&inside[start..at]));
                start = at + 1;
            } else if byte == b'[' {
                at += closing_bracket(&inside.as_bytes()[at..]);
            }
            at += 1;
        }
        items.extend((!inside.is_empty()).then(|| item(&inside[start..])));
        Ok(items)
    }

    /// The items of a list that may be missing.
    pub fn items_of(list: Option<Self>) -> Result<Vec<Self>> {
        list.map_or(Ok(Vec::new()), |list| list.items())
    }

    /// The items of a list that has one per agent, job or resource.
    pub fn exactly(&self, length: usize, per: &str) -> Result<Vec<Self>> {
        let items = self.items()?;
        if items.len() != length {
            let found = count(items.len(), "item");
            return self
                .at(Err(anyhow!("the list has {found}, but needs {length}: one per {per}")));
        }
        Ok(items)
    }

    pub fn object(&self) -> Result<Object<'a>> {
        if !self.is_object() {
            return self.mismatch("an object");
        }
        let mut parser = serde_json::Deserializer::from_str(self.text);
        let raw_entries = parser.deserialize_map(Entries).and_then(|entries| {
            parser.end()?;
            Ok(entries)
        });
        let (mut entries, mut seen) = (Vec::new(), HashSet::new());
        for (key, value) in raw_entries.map_err(|error| self.syntax_error(&error))? {
            let node = Self { text: value.get(), key: key.get(), ..*self };
            let key = Self { text: key.get(), ..*self }.scalar("a key")?;
            if !seen.insert(key.clone()) {
                return node.at(Err(anyhow!("the key is given twice")));
            }
            entries.push((key, node));
        }
        Ok(Object { node: *self, entries })
    }

    fn syntax_error(&self, error: &serde_json::Error) -> anyhow::Error {
        let earlier_lines = self.text.split_inclusive('\n').take(error.line().saturating_sub(1));
        let offset = earlier_lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
        let rest = (0..=offset).rev().find_map(|at| self.text.get(at..)).unwrap_or(self.text);
        let message = error.to_string();
        let cause = match rest.as_bytes() {
            [b'/', ..] => "JSON allows no comments",
            [b'N', b'a', b'N', ..] => "JSON has no NaN",
            [b'I', b'n', b'f', ..] => "JSON has no Infinity: write null or \"inf\"",
            [b']' | b'}', ..]
                if self.text[..self.text.len() - rest.len()].trim_end().ends_with(',') =>
            {
                "JSON allows no comma after the last item"
            }
            _ => message.split(" at line").next().unwrap_or(&message),
        };
        anyhow!("{}: invalid JSON: {cause}", locate(self.file, rest))
    }
}

impl<'a> Object<'a> {
    /// Checks the syntax of a whole file, which must hold one object.
    pub fn root(file: &'a str) -> Result<Self> {
        let node = Node { file, text: file.trim_ascii(), key: "" };
        if node.text.starts_with('/') {
            bail!("{}: invalid JSON: JSON allows no comments", locate(file, node.text));
        }
        node.object()
    }

    /// The value of a key, which may be null.
    pub fn find(&self, key: &str) -> Option<Node<'a>> {
        self.entries.iter().find(|(name, _)| is_key(name, key)).map(|&(_, node)| node)
    }

    /// The value of a key, unless it is missing or null.
    pub fn get(&self, key: &str) -> Option<Node<'a>> {
        self.find(key).filter(|node| !node.is_null())
    }

    /// The value of a key that must be there, though it may be null.
    pub fn require(&self, key: &str) -> Result<Node<'a>> {
        self.node.at(self.find(key).with_context(|| format!("the key `{key}` is missing")))
    }

    /// Refuses all other keys, so that a misspelt one cannot drop a rule.
    pub fn allow(&self, keys: &[&str]) -> Result<()> {
        let mut seen = vec![false; keys.len()];
        for (name, node) in &self.entries {
            let error = match keys.iter().position(|key| is_key(name, key)) {
                Some(at) if !std::mem::replace(&mut seen[at], true) => continue,
                Some(_) => anyhow!("the key is given twice"),
                None => unknown("key", name, keys),
            };
            return Node { text: node.key, key: "", ..*node }.at(Err(error));
        }
        Ok(())
    }
}

fn is_key(written: &str, key: &str) -> bool {
    written.trim().eq_ignore_ascii_case(key)
}

/// Where the list that starts `text` ends. The text holds no strings.
fn closing_bracket(text: &[u8]) -> usize {
    let mut depth = 0;
    let mut closes = |&at: &usize| {
        depth += if text[at] == b'[' { 1 } else { -1 };
        depth == 0
    };
    memchr::memchr2_iter(b'[', b']', text).find(&mut closes).unwrap_or(text.len())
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
