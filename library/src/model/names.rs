//! Names of agents, jobs and resources: how they are matched, and how they are shown.

use std::borrow::Cow;
use std::fmt;
use std::hash::{BuildHasher, Hasher};

use anyhow::{Result, anyhow, bail, ensure};
use gapfit_core::{MAX_AGENTS, MAX_JOBS, MAX_RESOURCES};
use hashbrown::{DefaultHashBuilder, HashTable};
use unicode_normalization::UnicodeNormalization;

use super::words::is_plain;
use super::{Number, fold, list, printable, quoted, unknown};

/// The longest name.
pub const MAX_NAME_BYTES: usize = 1000;
const NO_BREAK_SPACES: [char; 2] = ['\u{a0}', '\u{202f}'];

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// An agent.
    Agent,
    /// A job.
    Job,
    /// A resource.
    Resource,
    /// A rack or site that holds agents.
    Zone,
}

impl Kind {
    /// The most that a problem may have.
    pub fn limit(self) -> usize {
        match self {
            Self::Agent | Self::Zone => MAX_AGENTS,
            Self::Job => MAX_JOBS,
            Self::Resource => MAX_RESOURCES,
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Agent => "agent",
            Self::Job => "job",
            Self::Resource => "resource",
            Self::Zone => "zone",
        })
    }
}

/// The names of all agents, jobs or resources. In a file without names, they are the indices.
#[derive(Clone, Debug)]
pub struct Names {
    kind: Kind,
    count: usize,
    /// Every name, end to end: a string each would take several times the memory.
    text: String,
    ends: Vec<usize>,
    by_folded_name: HashTable<Slot>,
    hasher: DefaultHashBuilder,
}

#[derive(Clone, Copy, Debug)]
struct Slot {
    hash: u32,
    index: u32,
}

/// The table looks at both ends of a 64-bit hash.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

/// The folded name but for the case of ASCII letters, which spares most names a copy.
fn caseless(name: &str) -> Cow<'_, str> {
    if is_plain(name) { name.into() } else { fold(name).into() }
}

impl PartialEq for Names {
    fn eq(&self, other: &Self) -> bool {
        (self.kind, self.count, &self.text, &self.ends)
            == (other.kind, other.count, &other.text, &other.ends)
    }
}

impl Names {
    /// No names yet.
    pub fn new(kind: Kind) -> Self {
        Self::numbered(kind, 0)
    }

    /// The indices from 0 as names.
    pub fn numbered(kind: Kind, count: usize) -> Self {
        let (by_folded_name, hasher) = (HashTable::new(), DefaultHashBuilder::default());
        Self { kind, count, text: String::new(), ends: Vec::new(), by_folded_name, hasher }
    }

    /// What they name.
    pub fn kind(&self) -> Kind {
        self.kind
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
        !self.ends.is_empty()
    }

    /// Adds a name that must be new, and returns its index.
    pub fn add(&mut self, name: &str) -> Result<usize> {
        let (kind, folded) = (self.kind, caseless(name));
        ensure!(!folded.is_empty(), "the {kind} has no name");
        let name: Cow<str> = match is_plain(name) {
            true => name.into(),
            false => name.trim().nfc().collect::<String>().replace(NO_BREAK_SPACES, " ").into(),
        };
        ensure!(name.len() <= MAX_NAME_BYTES, "a name has at most {MAX_NAME_BYTES} bytes");
        let hash = self.hash(&folded);
        if let Some(earlier) = self.find_folded(&folded, hash) {
            bail!("duplicate {kind}: there is already one named {}", quoted(&self.get(earlier)));
        }
        let (index, most) = (self.count, kind.limit());
        ensure!(index < most, "this is {kind} number {}, and the limit is {most}", index + 1);
        let slot = Slot { hash, index: index as u32 };
        self.by_folded_name.insert_unique(widen(hash), slot, |slot| widen(slot.hash));
        self.text.push_str(&name);
        self.ends.push(self.text.len());
        self.count += 1;
        Ok(index)
    }

    fn given(&self, index: usize) -> Option<&str> {
        let end = *self.ends.get(index)?;
        Some(&self.text[index.checked_sub(1).map_or(0, |before| self.ends[before])..end])
    }

    /// Setting one bit of every byte makes ASCII letters of either case hash alike.
    fn hash(&self, folded: &str) -> u32 {
        const CASE_BIT: u64 = u64::from_ne_bytes([0x20; 8]);
        let mut hasher = self.hasher.build_hasher();
        for chunk in folded.as_bytes().chunks(8) {
            hasher.write_u64(
                chunk.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)) | CASE_BIT,
            );
        }
        hasher.finish() as u32
    }

    fn find_folded(&self, folded: &str, hash: u32) -> Option<usize> {
        let is_same = |name: &str| name == folded || caseless(name).eq_ignore_ascii_case(folded);
        let matches =
            |slot: &Slot| slot.hash == hash && self.given(slot.index as usize).is_some_and(is_same);
        self.by_folded_name.find(widen(hash), matches).map(|slot| slot.index as usize)
    }

    /// The index of a name, which is added if it is new.
    pub fn find_or_add(&mut self, name: &str) -> Result<usize> {
        self.find(name).map_or_else(|| self.add(name), Ok)
    }

    /// The index of a name, in any letter case and spacing.
    pub fn find(&self, name: &str) -> Option<usize> {
        if self.are_given() {
            let folded = caseless(name);
            self.find_folded(&folded, self.hash(&folded))
        } else {
            let index = name.trim().parse::<Number>().ok()?.to_integer()?;
            usize::try_from(index).ok().filter(|&index| index < self.count)
        }
    }

    /// The index of a name, or an error that suggests what was meant.
    pub fn require(&self, name: &str) -> Result<usize> {
        self.find(name).ok_or_else(|| match self.kind {
            kind if self.are_given() || self.is_empty() => {
                unknown(kind, name, &Vec::from_iter(self.iter()))
            }
            kind => anyhow!("unknown {kind} {}: they are 0 to {}", quoted(name), self.count - 1),
        })
    }

    /// The name as it was given. It may hold control characters: see [`printable`].
    pub fn get(&self, index: usize) -> Cow<'_, str> {
        self.given(index).map_or_else(|| index.to_string().into(), |name| name.into())
    }

    /// Every name in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Cow<'_, str>> {
        (0..self.count).map(|index| self.get(index))
    }

    /// The name for use in a sentence or a heading, such as "Lathe" or "agent 3".
    pub fn label(&self, index: usize) -> String {
        match self.given(index) {
            Some(name) => printable(name),
            None => format!("{} {index}", self.kind),
        }
    }

    /// Some of the names as a phrase, such as "Lathe, Mill and Saw".
    pub fn phrase(&self, indices: &[usize]) -> String {
        list(indices.iter().map(|&index| self.label(index)))
    }
}
