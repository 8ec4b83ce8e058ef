//! Names of agents, jobs and resources: how they are matched, and how they are shown.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt;

use anyhow::{Error, Result, anyhow, bail, ensure};
use unicode_normalization::UnicodeNormalization;

use super::Number;

const MAX_NAME_BYTES: usize = 1000;

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// An agent.
    Agent,
    /// A job.
    Job,
    /// A resource.
    Resource,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Agent => "agent",
            Self::Job => "job",
            Self::Resource => "resource",
        })
    }
}

/// The names of all agents, jobs or resources. In a file without names, they are the indices.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Names {
    kind: Kind,
    count: usize,
    names: Vec<String>,
    by_folded_name: HashMap<String, usize>,
}

impl Names {
    /// No names yet.
    pub fn new(kind: Kind) -> Self {
        Self::numbered(kind, 0)
    }

    /// The indices from 0 as names.
    pub fn numbered(kind: Kind, count: usize) -> Self {
        Self { kind, count, names: Vec::new(), by_folded_name: HashMap::new() }
    }

    /// How many there are.
    pub fn len(&self) -> usize {
        self.count
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// Whether the names are the user's own.
    pub fn are_given(&self) -> bool {
        !self.names.is_empty()
    }

    /// Adds a name that must be new, and returns its index.
    pub fn add(&mut self, name: &str) -> Result<usize> {
        let (kind, folded) = (self.kind, fold(name));
        ensure!(!folded.is_empty(), "the {kind} has no name");
        let name = name.trim().nfc().collect::<String>().replace(['\u{a0}', '\u{202f}'], " ");
        ensure!(name.len() <= MAX_NAME_BYTES, "a name has at most {MAX_NAME_BYTES} bytes");
        if let Some(&earlier) = self.by_folded_name.get(&folded) {
            bail!("duplicate {kind}: there is already one named {}", quoted(&self.names[earlier]));
        }
        self.by_folded_name.insert(folded, self.count);
        self.names.push(name);
        self.count += 1;
        Ok(self.count - 1)
    }

    /// The index of a name, which is added if it is new.
    pub fn find_or_add(&mut self, name: &str) -> Result<usize> {
        self.find(name).map_or_else(|| self.add(name), Ok)
    }

    /// The index of a name, in any letter case and spacing.
    pub fn find(&self, name: &str) -> Option<usize> {
        if self.are_given() {
            self.by_folded_name.get(&fold(name)).copied()
        } else {
            let index = name.trim().parse::<Number>().ok()?.to_integer()?;
            usize::try_from(index).ok().filter(|&index| index < self.count)
        }
    }

    /// The index of a name, or an error that suggests what was meant.
    pub fn require(&self, name: &str) -> Result<usize> {
        self.find(name).ok_or_else(|| match self.kind {
            kind if self.are_given() || self.is_empty() => unknown(kind, name, &self.names),
            kind => anyhow!("unknown {kind} {}: they are 0 to {}", quoted(name), self.count - 1),
        })
    }

    /// The name as it was given. It may hold control characters: see [`printable`].
    pub fn get(&self, index: usize) -> Cow<'_, str> {
        self.names.get(index).map_or_else(|| index.to_string().into(), |name| name.into())
    }

    /// Every name in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Cow<'_, str>> {
        (0..self.count).map(|index| self.get(index))
    }

    /// The name for use in a sentence or a heading, such as "Lathe" or "agent 3".
    pub fn label(&self, index: usize) -> String {
        match self.names.get(index) {
            Some(name) => printable(name),
            None => format!("{} {index}", self.kind),
        }
    }

    /// Some of the names as a phrase, such as "Lathe, Mill and Saw".
    pub fn phrase(&self, indices: &[usize]) -> String {
        list(indices.iter().map(|&index| self.label(index)))
    }
}

/// The form in which names and keywords are compared: lower case, with single spaces.
pub fn fold(text: &str) -> String {
    if text.bytes().all(|byte| byte.is_ascii_graphic()) {
        return text.to_ascii_lowercase();
    }
    let plain = if text.is_ascii() { text.into() } else { text.nfkc().collect::<String>() };
    let spaced = printable(&plain).replace(['\u{200b}', '\u{feff}'], "");
    spaced.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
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
