//! JSON objects, whose keys match in any letter case and come only once.

use std::borrow::Cow;

use anyhow::{Context, Result, anyhow};
use hashbrown::HashSet;

use super::node::Node;
use super::syntax;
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
        // Up to this many keys, comparing them all is quicker than keeping a set.
        const FEW_KEYS: usize = 12;
        let (mut entries, mut seen) = (Vec::<(Cow<str>, _)>::new(), HashSet::new());
        for (key, text) in syntax::entries(self.file, self.text)? {
            let node = Self { text, key, ..*self };
            let key = Self { text: key, ..*self }.scalar("a key")?;
            let is_repeated = entries.iter().take(FEW_KEYS).any(|(earlier, _)| *earlier == key)
                || (entries.len() >= FEW_KEYS && !seen.insert(key.clone()));
            if is_repeated {
                return node.at(Err(anyhow!("the key is given twice")));
            }
            entries.push((key, node));
        }
        Ok(Object { node: *self, entries })
    }
}

impl<'a> Object<'a> {
    /// Checks the syntax of a whole file, which must hold one object.
    pub fn root(file: &'a str) -> Result<Self> {
        let node = Node { file, text: file.trim_ascii(), key: "" };
        if !node.is_object() && !node.text.starts_with('/') {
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
            return Node { text: node.key, key: "", ..*node }.at(Err(error));
        }
        Ok(())
    }
}

fn is_key(written: &str, key: &str) -> bool {
    written.eq_ignore_ascii_case(key)
        || (written.len() > key.len() && written.trim().eq_ignore_ascii_case(key))
}
