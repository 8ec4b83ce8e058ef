//! One value as the readers see it, whether it is text in a file or a value in memory.

use std::borrow::Cow;

use anyhow::{Result, anyhow};

use super::syntax;
use super::text::Text;
use super::value::{Part, Value};
use crate::model::{Names, Number, Table, count, quoted, whole_count};
use crate::read::sheets::is_mark;

/// The levels of lists and objects that the formats have.
const MAX_DEPTH: usize = 5;

/// One value.
#[derive(Clone, Copy)]
pub enum Node<'a> {
    Written(Text<'a>),
    Given(Part<'a>),
}

impl<'a> Node<'a> {
    /// Adds this value's position to an error.
    pub fn at<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| self.place(error))
    }

    #[cold]
    fn place(&self, error: anyhow::Error) -> anyhow::Error {
        let place = match self {
            Self::Written(text) => text.place(),
            Self::Given(part) => part.path(),
        };
        if place.is_empty() { error } else { error.context(place) }
    }

    pub fn is_null(&self) -> bool {
        match self {
            Self::Written(it) => it.text == "null",
            Self::Given(part) => part.number() == Some(None),
        }
    }

    pub fn is_object(&self) -> bool {
        match self {
            Self::Written(it) => it.text.starts_with('{'),
            Self::Given(part) => matches!(part.value, Value::Object(_)),
        }
    }

    pub fn is_list(&self) -> bool {
        match self {
            Self::Written(it) => it.text.starts_with('['),
            Self::Given(part) => part.length().is_some(),
        }
    }

    /// Whether this is a list whose first item is a list.
    pub fn is_nested_list(&self) -> bool {
        match self {
            Self::Written(text) => text.inside_list().is_some_and(|rest| rest.starts_with('[')),
            Self::Given(part) => part.length() > Some(0) && part.item(0).length().is_some(),
        }
    }

    pub fn is_empty_list(&self) -> bool {
        match self {
            Self::Written(text) => text.inside_list().is_some_and(|rest| rest.starts_with(']')),
            Self::Given(part) => part.length() == Some(0),
        }
    }

    pub(super) fn mismatch<T>(&self, wanted: &str) -> Result<T> {
        let found = match self {
            _ if self.is_list() => "a list".into(),
            _ if self.is_object() => "an object".into(),
            Self::Written(it) => quoted(it.text),
            Self::Given(_) if self.is_null() => "none".into(),
            Self::Given(_) => quoted(&self.scalar(wanted)?),
        };
        self.at(Err(anyhow!("expected {wanted}, but found {found}")))
    }

    /// A string's content, or a number as it is written.
    pub(super) fn scalar(&self, wanted: &str) -> Result<Cow<'a, str>> {
        let scalar = match self {
            Self::Written(text) => text.scalar(),
            Self::Given(part) => match part.value {
                Value::Text(text) => Some(Ok(text.into())),
                _ => part.number().flatten().map(|number| Ok(number.to_string().into())),
            },
        };
        scalar.map_or_else(|| self.mismatch(wanted), |scalar| self.at(scalar))
    }

    /// Passes a name or an index to `with`, and adds the position to its error.
    pub fn with_name<T>(&self, with: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        self.at(with(&self.scalar("a name")?))
    }

    /// A number, also if it is in quotes; `None` for null and for marks such as "inf".
    #[inline]
    pub fn number(&self) -> Result<Option<Number>> {
        let usual = match self {
            Self::Written(it) => Number::parse_short(it.text.as_bytes()).map(Some),
            Self::Given(part) => part.number(),
        };
        match usual {
            None if !self.is_null() => self.unusual_number(),
            number => Ok(number.flatten()),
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
        let index = match self {
            Self::Written(it) => it.text.parse().ok(),
            Self::Given(part) => part.number().and_then(|it| it?.to_integer()?.try_into().ok()),
        };
        match index {
            Some(index) if !names.are_given() && index < names.len() => Ok(index),
            _ => self.with_name(|name| names.require(name)),
        }
    }

    /// `true` or `false`.
    pub fn boolean(&self) -> Result<bool> {
        let found = match self {
            Self::Written(it) => it.text.parse().ok(),
            Self::Given(part) => [false, true]
                .into_iter()
                .find(|&it| part.number() == Some(Some(i64::from(it).into()))),
        };
        found.map_or_else(|| self.mismatch("true or false"), Ok)
    }

    /// A whole number that is not negative; `None` for null.
    pub fn count(&self, what: &str) -> Result<Option<usize>> {
        self.with_number(|amount| whole_count(what, amount))
    }

    /// Shows `visit` each item of a list, without holding them all.
    #[inline]
    pub fn for_each(&self, mut visit: impl FnMut(Self) -> Result<()>) -> Result<()> {
        match *self {
            _ if !self.is_list() => self.mismatch("a list"),
            Self::Written(list) => syntax::items(list.file, list.text, |text| {
                visit(Self::Written(Text { text, ..list }))
            }),
            Self::Given(list) => {
                (0..list.length().unwrap_or(0)).try_for_each(|at| visit(Self::Given(list.item(at))))
            }
        }
    }

    /// A list's items.
    pub fn items(&self) -> Result<impl ExactSizeIterator<Item = Self> + Clone + use<'a>> {
        let (list, mut texts, mut length) = (*self, Vec::new(), 0);
        self.for_each(|item| {
            length += 1;
            if let Self::Written(item) = item {
                texts.push(item.text);
            }
            Ok(())
        })?;
        Ok((0..length).map(move |index| match list {
            Self::Written(list) => Self::Written(Text { text: texts[index], ..list }),
            Self::Given(list) => Self::Given(list.item(index)),
        }))
    }

    /// The items of a list that may be missing.
    pub fn items_of(
        list: Option<Self>,
    ) -> Result<impl ExactSizeIterator<Item = Self> + Clone + use<'a>> {
        list.unwrap_or(Self::Written(Text { file: "", text: "[]", key: "" })).items()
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
        if let Self::Given(part) = self
            && let Some((array, entries)) = part.row()
        {
            self.check_length(entries.len(), length, per)?;
            array.append(entries, table);
            return Ok(());
        }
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
