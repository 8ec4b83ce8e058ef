//! What a JSON file holds, as values in memory. A program hands its arrays over as they lie.

use std::fmt::Write;
use std::ops::Range;
use std::ptr;

use crate::model::{Number, Table};

/// A value of matrix or named JSON that was never text.
pub enum Value<'a> {
    /// `null`.
    Null,
    /// A number. 0 and 1 also stand for `false` and `true`.
    Number(Number),
    /// A string.
    Text(String),
    /// A list.
    List(Vec<Self>),
    /// An object.
    Object(Vec<(String, Self)>),
    /// Lists of numbers, or of such lists, that are all of one length.
    Array(Box<dyn Array + 'a>),
}

/// Numbers in one or more dimensions, counted with the last running fastest.
pub trait Array {
    /// The length of each dimension.
    fn shape(&self) -> &[usize];

    /// An entry; `None` is null.
    fn number(&self, index: usize) -> Option<Number>;

    /// Adds some entries to a table.
    fn append(&self, entries: Range<usize>, table: &mut Table) {
        table.extend(entries.map(|index| self.number(index)));
    }
}

/// A value within `root`, or a row or an entry of an array there.
#[derive(Clone, Copy)]
pub struct Part<'a> {
    root: &'a Value<'a>,
    pub value: &'a Value<'a>,
    /// Within an array: how many indices are chosen, and which of all such choices it is.
    level: usize,
    position: usize,
}

impl<'a> Part<'a> {
    pub fn root(root: &'a Value<'a>) -> Self {
        Self { root, value: root, level: 0, position: 0 }
    }

    pub fn child(&self, value: &'a Value<'a>) -> Self {
        Self { value, ..*self }
    }

    /// The number of items, if this is a list.
    pub fn length(&self) -> Option<usize> {
        match self.value {
            Value::List(items) => Some(items.len()),
            Value::Array(array) => array.shape().get(self.level).copied(),
            _ => None,
        }
    }

    /// An item of a list.
    #[inline]
    pub fn item(&self, index: usize) -> Self {
        if let Value::List(items) = self.value {
            return self.child(&items[index]);
        }
        let position = self.position * self.length().unwrap_or(0) + index;
        Self { level: self.level + 1, position, ..*self }
    }

    /// The number or null that this is, if it is either.
    #[inline]
    pub fn number(&self) -> Option<Option<Number>> {
        match self.value {
            Value::Null => Some(None),
            Value::Number(number) => Some(Some(number.clone())),
            Value::Array(array) if self.length().is_none() => Some(array.number(self.position)),
            _ => None,
        }
    }

    /// The array and the entries of it, if this is a row of its last dimension.
    pub fn row(&self) -> Option<(&'a dyn Array, Range<usize>)> {
        let Value::Array(array) = self.value else { return None };
        let &[length] = array.shape().get(self.level..)? else { return None };
        Some((array.as_ref(), self.position * length..(self.position + 1) * length))
    }

    /// Where this is, as in `spread[0]["max"]`.
    pub fn path(&self) -> String {
        let mut path = String::new();
        find(self.root, self.value, &mut path);
        if let Value::Array(array) = self.value {
            let shape = &array.shape()[..self.level];
            for (level, length) in shape.iter().enumerate() {
                let index = self.position / shape[level + 1..].iter().product::<usize>() % length;
                _ = write!(path, "[{index}]");
            }
        }
        path
    }
}

/// Adds the way from `value` to `wanted` to `path`, if there is one.
fn find<'a>(value: &Value<'a>, wanted: &Value<'a>, path: &mut String) -> bool {
    let start = path.len();
    let mut is_within = |step: std::fmt::Arguments, inner: &Value<'a>| {
        path.truncate(start);
        _ = path.write_fmt(step);
        find(inner, wanted, path)
    };
    ptr::eq(value, wanted)
        || match value {
            Value::List(items) => {
                items.iter().enumerate().any(|(at, item)| is_within(format_args!("[{at}]"), item))
            }
            Value::Object(entries) => entries.iter().any(|(key, inner)| match start {
                0 => is_within(format_args!("{key}"), inner),
                _ => is_within(format_args!("[{key:?}]"), inner),
            }),
            _ => false,
        }
}
