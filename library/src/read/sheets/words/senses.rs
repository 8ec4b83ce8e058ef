//! What words usually mean in planners' tables, in many languages. `senses.txt` lists them.

use std::sync::LazyLock;

use hashbrown::HashMap;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::model::fold;

/// A longer text is a sentence, and no label.
const LONGEST_LABEL: usize = 120;
const LONGEST_PHRASE: usize = 3;
/// A word this long is also known as the start or the end of a compound, as German makes them.
const SHORTEST_COMPOUND_PART: usize = 5;

/// In the order of the sections of `senses.txt`, whose first lines explain them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sense {
    Job,
    Agent,
    Cost,
    Profit,
    Merit,
    Resource,
    Hardware,
    Capacity,
    Places,
    Count,
    Least,
    Most,
    Opening,
    Zone,
    Sum,
    Subtotal,
    Average,
    Statistic,
    Usage,
    Identifier,
    Attribute,
    Note,
    Dateline,
    Objective,
    Balance,
    Together,
    Apart,
    Pinned,
    Optional,
    Choice,
    Move,
    Overtime,
    Current,
    Name,
    Filler,
}

/// What jobs use up.
pub const MEASURES: [Sense; 2] = [Sense::Resource, Sense::Hardware];

/// For each phrase, a bit for each of its senses.
static PHRASES: LazyLock<HashMap<&str, u64>> = LazyLock::new(|| {
    let mut phrases = HashMap::new();
    for (sense, section) in include_str!("senses.txt").split("\n# ").skip(1).enumerate() {
        for phrase in section.lines().skip(1).flat_map(|line| line.split(", ")) {
            *phrases.entry(phrase).or_default() |= 1 << sense;
        }
    }
    phrases
});

/// The senses of a heading or a label.
#[derive(Clone, Copy, Debug, Default)]
pub struct Senses {
    /// Those that all its words have, but for fillers and what is in brackets.
    whole: u64,
    part: u64,
    /// Whether every word outside brackets has some sense.
    pub are_all_known: bool,
}

impl Senses {
    pub fn of(text: &str) -> Self {
        if text.len() > LONGEST_LABEL {
            return Self::default();
        }
        let (head, bracketed) = match text.split_once(['(', '[', '（']) {
            Some((head, rest)) if !head.trim().is_empty() => (head, rest),
            _ => (text, ""),
        };
        let (found, are_all_known) = phrases_in(head);
        let filler = 1 << Sense::Filler as u64;
        let telling = || found.iter().copied().filter(|&bits| bits & filler == 0);
        let whole = match found[..] {
            [only] => only,
            _ => telling().reduce(|common, bits| common & bits).unwrap_or(0),
        };
        // "Min hours" is a floor, and "Time min" or "Time (min)" is in minutes.
        let later = found.iter().copied().chain(phrases_in(bracketed).0);
        let later = later.map(|bits| bits & !(1 << Sense::Least as u64));
        Self {
            whole: if are_all_known { whole } else { 0 },
            part: telling().take(1).chain(later).fold(0, |all, bits| all | bits),
            are_all_known: are_all_known && !found.is_empty(),
        }
    }

    /// What is left when a role is stated: whether the words name a computer's resource.
    pub fn only_hardware(self) -> Self {
        Self { part: self.part & 1 << Sense::Hardware as u64, ..Self::default() }
    }

    /// Whether the text as a whole has the sense.
    pub fn is(self, sense: Sense) -> bool {
        self.whole & 1 << sense as u64 != 0
    }

    /// Whether some word of it has the sense.
    pub fn mentions(self, sense: Sense) -> bool {
        self.part & 1 << sense as u64 != 0
    }

    /// Whether it has one of the senses, among words that are all known, as in "Order no.".
    pub fn is_about(self, senses: &[Sense]) -> bool {
        self.are_all_known && self.mentions_any(senses)
    }

    pub fn is_any(self, senses: &[Sense]) -> bool {
        senses.iter().any(|&sense| self.is(sense))
    }

    pub fn mentions_any(self, senses: &[Sense]) -> bool {
        senses.iter().any(|&sense| self.mentions(sense))
    }
}

/// The senses of each phrase in turn, the longest first; and whether the phrases cover the text.
fn phrases_in(text: &str) -> (Vec<u64>, bool) {
    let (words, mut found, mut are_all_known) = (words(text), Vec::new(), true);
    let mut rest = &words[..];
    while let Some(word) = rest.first() {
        let mut lengths = (1..=LONGEST_PHRASE.min(rest.len())).rev();
        let phrase = lengths.find_map(|length| Some((length, look_up(&rest[..length].join(" "))?)));
        match phrase {
            Some((_, bits)) => found.push(bits),
            None => are_all_known &= add_compound(word, &mut found),
        }
        rest = &rest[phrase.map_or(1, |(length, _)| length)..];
    }
    (found, are_all_known)
}

fn look_up(phrase: &str) -> Option<u64> {
    let singular = || PHRASES.get(phrase.strip_suffix('s').filter(|it| it.len() > 2)?);
    PHRASES.get(phrase).or_else(singular).copied()
}

/// Adds the senses of a compound's ends. Returns whether they make up all of it.
fn add_compound(word: &str, found: &mut Vec<u64>) -> bool {
    // Chinese and Japanese words are short, and have no spaces between them.
    let shortest = if word.chars().any(|c| c >= '\u{3040}') { 2 } else { SHORTEST_COMPOUND_PART };
    let part = |it: &str| look_up(it).filter(|_| it.chars().count() >= shortest);
    let splits = || word.char_indices().skip(1).map(|(at, _)| word.split_at(at));
    if let Some(both) = splits().find_map(|(start, end)| Some([part(start)?, part(end)?])) {
        found.extend(both);
        return true;
    }
    found.extend(splits().filter_map(|(start, _)| part(start)).last());
    found.extend(splits().find_map(|(_, end)| part(end)));
    false
}

/// The words of a text in lower case, without accents or punctuation.
pub fn words(text: &str) -> Vec<String> {
    let text = if text.len() > 4 * LONGEST_LABEL { "" } else { text };
    let is_accent = |&c: &char| is_combining_mark(c) && c < '\u{370}';
    let plain: String = match fold(text) {
        ascii if ascii.is_ascii() => ascii,
        other => other.nfd().filter(|c| !is_accent(c)).nfc().collect(),
    };
    let is_gap = |c: char| !(c.is_alphanumeric() || is_combining_mark(c) || "#∑⌀".contains(c));
    plain.split(is_gap).filter(|word| !word.is_empty()).map(String::from).collect()
}

/// A quick look at a name in a long table: false if it can only be a job's or an agent's.
#[inline]
pub fn may_be_telling(text: &str) -> bool {
    const TOTALS: u64 = 1 << Sense::Sum as u64 | 1 << Sense::Subtotal as u64;
    // A name with a number in it is no rule's, and a code such as `node7` is no total's either.
    let (has_digit, mut buffer) = (text.bytes().any(|byte| byte.is_ascii_digit()), [0; 20]);
    let tells = |word: &str| look_up(word).is_some_and(|bits| !has_digit || bits & TOTALS != 0);
    if has_digit && !text.contains(' ') {
        return false;
    } else if !text.is_ascii() {
        return words(text).iter().any(|word| tells(word));
    }
    text.as_bytes().split(|byte| !byte.is_ascii_alphabetic()).any(|word| {
        let Some(lower) = buffer.get_mut(..word.len()).filter(|it| it.len() > 2) else {
            return false;
        };
        lower.copy_from_slice(word);
        lower.make_ascii_lowercase();
        str::from_utf8(lower).is_ok_and(tells)
    })
}

/// The words by which a heading names a resource: "hours" in "Max hours" or "Hours needed".
pub fn stem(text: &str) -> Vec<String> {
    use Sense::{Capacity, Cost, Filler, Least, Most, Overtime};
    const OF_RULES: [&str; 9] =
        ["demand", "demands", "needed", "required", "use", "setup", "set", "up", "rate"];
    let is_about_rule = |word: &String| {
        let senses = Senses::of(word);
        OF_RULES.contains(&word.as_str())
            || (word.len() > 1 && senses.is_any(&[Capacity, Cost, Filler, Least, Most, Overtime]))
    };
    words(text).into_iter().filter(|word| !is_about_rule(word)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_list_has_each_sense_in_its_place_and_each_phrase_in_its_plain_form() {
        let sections = Vec::from_iter(include_str!("senses.txt").split("\n# ").skip(1));
        assert_eq!(sections.len(), Sense::Filler as usize + 1);
        for sense in [Sense::Job, Sense::Capacity, Sense::Sum, Sense::Note, Sense::Filler] {
            assert!(sections[sense as usize].starts_with(&format!("{sense:?}:")));
        }
        let wrong = Vec::from_iter(PHRASES.keys().filter(|it| words(it).join(" ") != **it));
        assert!(wrong.is_empty(), "{wrong:?}");
    }
}
