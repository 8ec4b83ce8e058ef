//! The texts of a sheet's cells. One that recurs is stored, and sorted into its kind, only once.

use anyhow::Result;

use super::numbers::{Notation, is_mark, plain_fraction};
use crate::read::{MAX_FILE_BYTES, check_size};

/// What stands in a workbook's cell in place of a value that was not saved.
pub const UNCALCULATED: &str = "=(a formula that was never calculated)";
/// Room for every agent's name, and small enough to stay in the processor's cache.
const MOST_REMEMBERED: usize = 1 << 16;

/// Multiplying by this spreads a number over the high bits.
const ODD: u64 = 0x9E37_79B9_7F4A_7C15;

/// The kind of thing that a cell holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Blank,
    /// Digits alone.
    Whole,
    /// A workbook's number, which has a decimal point in any locale.
    Stored,
    /// Any other number in some locale.
    Numeral,
    /// A number with a unit, a time or a fraction. A column of these may well be remarks.
    Measure,
    /// A sign such as `x` or `n/a`, written where a number could be.
    Mark,
    /// A formula that gave no number.
    Failure,
    Text,
}

impl Content {
    pub fn of(text: &str) -> Self {
        const FAILURES: [&str; 9] =
            ["=", "#DIV/0", "#N/A", "#NAME", "#NULL", "#NUM", "#REF", "#VALUE", "Err:"];
        if text.is_empty() {
            Self::Blank
        } else if text.bytes().all(|byte| byte.is_ascii_digit()) {
            Self::Whole
        } else if let Some(has_unit) = Notation::has_unit(text) {
            if has_unit { Self::Measure } else { Self::Numeral }
        } else if FAILURES.iter().any(|start| text.starts_with(start)) {
            Self::Failure
        } else if is_mark(text) {
            Self::Mark
        } else {
            Self::Text
        }
    }
}

pub struct Texts {
    all: String,
    /// Text `n` lies between entries `n` and `n + 1`.
    bounds: Vec<u32>,
    contents: Vec<Content>,
    /// The key and number of recent texts. Forgetting one costs only memory, so no input is slow.
    remembered: Vec<(u64, u32)>,
    /// Whether some number has a mark that could be either that of fractions or of thousands.
    pub has_open_marks: bool,
}

impl Default for Texts {
    fn default() -> Self {
        let (bounds, contents) = (vec![0, 0], vec![Content::Blank]);
        Self {
            all: String::new(),
            bounds,
            contents,
            remembered: vec![(0, Self::BLANK); 64],
            has_open_marks: false,
        }
    }
}

impl Texts {
    pub const BLANK: u32 = 0;

    /// The number of a text, which is not empty.
    #[inline(always)]
    pub fn add(&mut self, text: &str, is_stored_number: bool) -> Result<u32> {
        // A short text is its own key, which spares a look at the stored one.
        let is_short = text.len() < 8;
        let start = text.len() as u64 + 8 * u64::from(is_stored_number);
        let key = match is_short {
            true => text.bytes().rfold(0, |key, byte| key << 8 | u64::from(byte)) << 8 | start,
            false => quick_hash(text) << 8 | 0x80 | u64::from(is_stored_number),
        };
        let slot = (key.wrapping_mul(ODD) >> 48) as usize & (self.remembered.len() - 1);
        let (known_key, known) = self.remembered[slot];
        if known_key == key && (is_short || self.get(known).0 == text) {
            return Ok(known);
        }
        self.add_new(text, is_stored_number, key, slot)
    }

    fn add_new(
        &mut self,
        text: &str,
        is_stored_number: bool,
        key: u64,
        slot: usize,
    ) -> Result<u32> {
        check_size((self.all.len() + text.len()) as u64, MAX_FILE_BYTES)?;
        let number = self.contents.len() as u32;
        self.all.push_str(text);
        self.bounds.push(self.all.len() as u32);
        let content = if is_stored_number { Content::Stored } else { Content::of(text) };
        self.has_open_marks |= matches!(content, Content::Numeral | Content::Measure)
            && text.contains(['.', ','])
            && plain_fraction(text).is_none();
        self.contents.push(content);
        self.remembered[slot] = (key, number);
        if self.remembered.len() < MOST_REMEMBERED.min(16 * self.contents.len()) {
            self.remembered.extend_from_within(..);
        }
        Ok(number)
    }

    #[inline(always)]
    pub fn get(&self, number: u32) -> (&str, Content) {
        let at = number as usize;
        // Without a panic in it, the look-up is dropped wherever only the kind is used.
        let bound = |at: usize| self.bounds.get(at).map_or(0, |&bound| bound as usize);
        (self.all.get(bound(at)..bound(at + 1)).unwrap_or_default(), self.contents[at])
    }

    pub fn count(&self) -> usize {
        self.contents.len()
    }

    pub fn size(&self) -> usize {
        self.all.len()
    }
}

#[inline]
fn quick_hash(text: &str) -> u64 {
    let word = |bytes: &[u8]| bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
    let mix = |hash: u64, bytes| (hash ^ word(bytes)).wrapping_mul(ODD).rotate_left(32);
    text.as_bytes().chunks(8).fold(0, mix).wrapping_mul(ODD).rotate_left(32)
}
