//! JSON objects, whose keys match in any letter case and come only once.

use std::borrow::Cow;

use anyhow::{Context, Result, anyhow};
use hashbrown::HashSet;

use super::node::Node;
use super::syntax;
use super::text::Text;
use super::value::Value;
use crate::model::unknown;

/// An object, with its entries in the file's order.
pub struct Object<'a> {
    node: Node<'a>,
    pub entries: Vec<(Cow<'a, str>, Node<'a>)>,
}

impl<'a> Node<'a> {
    pub fn object(&self) -> Result<Object<'a>> {
        if !self.is_object() {
            return self.mismatch("an object");
        }
        self.split()
    }

    fn split(&self) -> Result<Object<'a>> {
        let entries = match *self {
            Self::Written(object) => {
                let entry = |(key, text)| {
                    let name = Self::Written(Text { text: key, ..object }).scalar("a key")?;
                    Ok((name, Self::Written(Text { text, key, ..object })))
                };
                let written = syntax::entries(object.file, object.text)?;
                written.into_iter().map(entry).collect::<Result<Vec<_>>>()?
            }
            Self::Given(object) => match object.value {
                Value::Object(entries) => Vec::from_iter(
                    entries.iter().map(|(key, it)| (key.into(), Self::Given(object.child(it)))),
                ),
                _ => return self.mismatch("an object"),
            },
        };
        // Up to this many keys, comparing them all is quicker than keeping a set.
        const FEW_KEYS: usize = 12;
        let mut seen = HashSet::new();
        for (index, (key, node)) in entries.iter().enumerate() {
            let is_repeated =
                entries[..index.min(FEW_KEYS)].iter().any(|earlier| earlier.0 == *key)
                    || (index >= FEW_KEYS && !seen.insert(key));
            if is_repeated {
                return node.at(Err(anyhow!("the key is given twice")));
            }
        }
        drop(seen);
        Ok(Object { node: *self, entries })
    }
}

impl<'a> Object<'a> {
    /// Checks the syntax of a whole file, which must hold one object.
    pub fn root(file: &'a str) -> Result<Self> {
        let text = file.trim_ascii();
        let node = Node::Written(Text { file, text, key: "" });
        if !node.is_object() && !text.starts_with('/') {
            return node.mismatch("an object");
        }
        node.split()
    }

    /// Adds this object's position to an error.
    pub fn at<T>(&self, result: Result<T>) -> Result<T> {
        self.node.at(result)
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
        let mut seen = 0_u64;
        for (name, node) in &self.entries {
            let error = match keys.iter().position(|key| is_key(name, key)) {
                Some(at) if seen >> at & 1 == 0 => {
                    seen |= 1 << at;
                    continue;
                }
                Some(_) => anyhow!("the key is given twice"),
                None => unknown("key", name, keys),
            };
            return match *node {
                Node::Written(it) => Node::Written(Text { text: it.key, key: "", ..it }),
                given => given,
            }
            .at(Err(error));
        }
        Ok(())
    }
}

fn is_key(written: &str, key: &str) -> bool {
    written.eq_ignore_ascii_case(key)
        || (written.len() > key.len() && written.trim().eq_ignore_ascii_case(key))
}
