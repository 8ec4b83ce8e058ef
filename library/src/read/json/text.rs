//! A view of JSON text that keeps every number's digits and every value's position.
//!
//! serde_json takes values apart one level at a time, as the readers ask for them,
//! so depth in the input never becomes depth on the stack.

use std::borrow::Cow;

use anyhow::{Context, Result};

use crate::model::quoted;
use crate::read::locate;

/// One value in a file.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    pub file: &'a str,
    pub text: &'a str,
    /// The innermost key above the value, as it is written.
    pub key: &'a str,
}

impl<'a> Text<'a> {
    /// The line and the column, and the key.
    pub fn place(&self) -> String {
        match locate(self.file, self.text) {
            place if self.key.is_empty() => place,
            place => format!("{place}, in {}", quoted(self.key.trim_matches('"'))),
        }
    }

    /// What follows the bracket, if this is a list.
    pub fn inside_list(&self) -> Option<&'a str> {
        self.text.strip_prefix('[').map(str::trim_start)
    }

    /// A string's content, or a number as it is written, if this is either.
    pub fn scalar(&self) -> Option<Result<Cow<'a, str>>> {
        let text = self.text;
        Some(match text.as_bytes().first()? {
            b'"' if !text.contains('\\') => Ok(text[1..text.len() - 1].into()),
            b'"' => {
                let content = serde_json::from_str::<String>(text).map(Cow::from);
                content.ok().context("the text has a broken \\u escape")
            }
            b'-' | b'0'..=b'9' => Ok(text.into()),
            _ => return None,
        })
    }
}
