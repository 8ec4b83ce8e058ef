//! The texts of a sheet's cells. One that recurs is stored, and sorted into its kind, only once.

use anyhow::Result;

use super::numbers::{Notation, is_mark};
use crate::read::{MAX_FILE_BYTES, check_size};

/// What stands in a workbook's cell in place of a value that was not saved.
pub const UNCALCULATED: &str = "=(a formula that was never calculated)";
/// Room for every agent's name, and small enough to stay in the processor's cache.
const MOST_REMEMBERED: usize = 1 << 17;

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
    /// By hash, the last text that had it. Forgetting one costs only memory, so no input is slow.
    remembered: Vec<u32>,
}

impl Default for Texts {
    fn default() -> Self {
        let (bounds, contents) = (vec![0, 0], vec![Content::Blank]);
        Self { all: String::new(), bounds, contents, remembered: vec![Self::BLANK; 64] }
    }
}

impl Texts {
    pub const BLANK: u32 = 0;

    /// The number of a text, which is not empty.
    #[inline]
    pub fn add(&mut self, text: &str, is_stored_number: bool) -> Result<u32> {
        let slot = quick_hash(text) as usize & (self.remembered.len() - 1);
        let (known, content) = self.get(self.remembered[slot]);
        if known == text && (content == Content::Stored) == is_stored_number {
            return Ok(self.remembered[slot]);
        }
        check_size((self.all.len() + text.len()) as u64, MAX_FILE_BYTES)?;
        let number = self.contents.len() as u32;
        self.all.push_str(text);
        self.bounds.push(self.all.len() as u32);
        self.contents.push(if is_stored_number { Content::Stored } else { Content::of(text) });
        self.remembered[slot] = number;
        if self.remembered.len() < MOST_REMEMBERED.min(16 * self.contents.len()) {
            self.remembered.extend_from_within(..);
        }
        Ok(number)
    }

    #[inline]
    pub fn get(&self, number: u32) -> (&str, Content) {
        let at = number as usize;
        (&self.all[self.bounds[at] as usize..self.bounds[at + 1] as usize], self.contents[at])
    }

    pub fn count(&self) -> usize {
        self.contents.len()
    }

    pub fn size(&self) -> usize {
        self.all.len()
    }
}

/// A multiplicative hash that ignores the case of ASCII letters.
#[inline]
pub fn quick_hash(text: &str) -> u64 {
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
    let mix = |hash: u64, byte: u8| (hash ^ u64::from(byte.to_ascii_lowercase())).wrapping_mul(ODD);
    text.bytes().fold(ODD, mix).rotate_left(24)
}
