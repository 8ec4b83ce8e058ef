//! A view of JSON text that keeps every number's digits and every value's position.
//!
//! serde_json takes values apart one level at a time, as the readers ask for them,
//! so depth in the input never becomes depth on the stack.

use std::borrow::Cow;

use anyhow::{Context, Result, anyhow};

use super::syntax;
use crate::model::{Names, Number, Table, count, quoted, whole_count};
use crate::read::locate;
use crate::read::sheets::is_mark;

/// The levels of lists and objects that the formats have.
const MAX_DEPTH: usize = 5;

/// The context of an error about one value in a JSON file.
#[derive(Debug)]
pub struct JsonPlace {
    /// The byte at which the value starts.
    pub offset: usize,
    shown: String,
}

impl std::fmt::Display for JsonPlace {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.shown)
    }
}

/// One value.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub(super) file: &'a str,
    pub(super) text: &'a str,
    /// The innermost key above the value, as it is written.
    pub(super) key: &'a str,
}

impl<'a> Node<'a> {
    /// Adds this value's position to an error.
    pub fn at<T>(&self, result: Result<T>) -> Result<T> {
        result.with_context(|| {
            let shown = match locate(self.file, self.text) {
                place if self.key.is_empty() => place,
                place => format!("{place}, in {}", quoted(self.key.trim_matches('"'))),
            };
            JsonPlace { offset: self.text.as_ptr().addr() - self.file.as_ptr().addr(), shown }
        })
    }

    pub fn is_null(&self) -> bool {
        self.text == "null"
    }

    pub fn is_object(&self) -> bool {
        self.text.starts_with('{')
    }

    pub fn is_list(&self) -> bool {
        self.text.starts_with('[')
    }

    /// Whether this is a list whose first item is a list.
    pub fn is_nested_list(&self) -> bool {
        self.text.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with('['))
    }

    pub fn is_empty_list(&self) -> bool {
        self.text.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with(']'))
    }

    pub(super) fn mismatch<T>(&self, wanted: &str) -> Result<T> {
        let found = match self.text.as_bytes().first() {
            Some(b'[') => "a list".into(),
            Some(b'{') => "an object".into(),
            _ => quoted(self.text),
        };
        self.at(Err(anyhow!("expected {wanted}, but found {found}")))
    }

    /// A string's content, or a number as it is written.
    pub(super) fn scalar(&self, wanted: &str) -> Result<Cow<'a, str>> {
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

    /// The index of this name in `names`.
    #[inline]
    pub fn index_in(&self, names: &Names) -> Result<usize> {
        match self.text.parse() {
            Ok(index) if !names.are_given() && index < names.len() => Ok(index),
            _ => self.with_name(|name| names.require(name)),
        }
    }

    /// `true` or `false`.
    pub fn boolean(&self) -> Result<bool> {
        self.text.parse().or_else(|_| self.mismatch("true or false"))
    }

    /// A whole number that is not negative; `None` for null.
    pub fn count(&self, what: &str) -> Result<Option<usize>> {
        self.with_number(|amount| whole_count(what, amount))
    }

    /// Shows `visit` each item of a list, without holding them all.
    #[inline]
    pub fn for_each(&self, mut visit: impl FnMut(Self) -> Result<()>) -> Result<()> {
        if !self.is_list() {
            return self.mismatch("a list");
        }
        syntax::items(self.file, self.text, |text| visit(Self { text, ..*self }))
    }

    /// A list's items.
    pub fn items(&self) -> Result<impl ExactSizeIterator<Item = Self> + Clone + use<'a>> {
        let (list, mut items) = (*self, Vec::new());
        self.for_each(|item| {
            items.push(item.text);
            Ok(())
        })?;
        Ok(items.into_iter().map(move |text| Self { text, ..list }))
    }

    /// The items of a list that may be missing.
    pub fn items_of(
        list: Option<Self>,
    ) -> Result<impl ExactSizeIterator<Item = Self> + Clone + use<'a>> {
        list.unwrap_or(Self { file: "", text: "[]", key: "" }).items()
    }

    /// The items of a list that has one per agent, job or resource.
    pub fn exactly(
        &self,
        length: usize,
        per: &str,
    ) -> Result<impl Iterator<Item = Self> + use<'a>> {
        let items = self.items()?;
        self.check_length(items.len(), length, per).map(|()| items)
    }

    pub fn check_length(&self, found: usize, length: usize, per: &str) -> Result<()> {
        if found == length {
            return Ok(());
        }
        let found = count(found, "item");
        self.at(Err(anyhow!("the list has {found}, but needs {length}: one per {per}")))
    }

    /// Adds a list of `length` numbers to `table`.
    pub fn read_numbers(&self, length: usize, per: &str, table: &mut Table) -> Result<()> {
        let mut found = 0;
        self.for_each(|item| {
            found += 1;
            if found <= length {
                table.push(item.number()?);
            }
            Ok(())
        })?;
        self.check_length(found, length, per)
    }

    /// A list of `length` numbers.
    pub fn numbers(&self, length: usize, per: &str) -> Result<Table> {
        let mut table = Table::default();
        self.read_numbers(length, per, &mut table).map(|()| table)
    }

    /// A list of indices of `names`, which are not given.
    pub fn indices(&self, names: &Names) -> Result<Vec<u32>> {
        let mut indices = Vec::new();
        self.for_each(|item| item.index_in(names).map(|index| indices.push(index as u32)))?;
        Ok(indices)
    }

    /// Refuses free text that takes the file past its depth, `level` levels down.
    pub fn check_depth(&self, level: usize) -> Result<()> {
        if !self.is_list() && !self.is_object() {
            return Ok(());
        }
        if level == MAX_DEPTH {
            let cause = anyhow!("this is {} levels deep, and the limit is {MAX_DEPTH}", level + 1);
            return self.at(Err(cause));
        }
        match self.is_list() {
            true => self.for_each(|item| item.check_depth(level + 1)),
            false => self.object()?.entries.iter().try_for_each(|it| it.1.check_depth(level + 1)),
        }
    }
}
