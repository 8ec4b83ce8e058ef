//! What one cell's text can mean as a number: 1,234.5, (12), € 180,-, 7:30, 50%, ⅔ and the like.

use std::borrow::Cow;
use std::collections::HashSet;
use std::sync::LazyLock;

use unicode_normalization::UnicodeNormalization;

use super::units::{HOUR, MINUTE, Unit};
use crate::model::{Number, fold};
use crate::read::DecimalMark;

/// No number that is in range is written longer than this.
const LONGEST: usize = 1000;
/// The symbols that never turn up in names, so that a number with one is surely a number.
const PLAIN_SYMBOLS: [&str; 5] = ["", "$", "€", "£", "¥"];

pub struct Notation {
    /// The text as a plain number, with a decimal point and with a decimal comma, where it is valid.
    pub readings: [Option<String>; 2],
    pub unit: Option<Unit>,
    /// Whether it could as well be a remark: a time, a fraction, or a number with a word.
    is_measure: bool,
}

impl Notation {
    /// `None` if the text is no number, and otherwise whether it is a measure.
    pub fn has_unit(text: &str) -> Option<bool> {
        // Most names start with more letters than any currency has, or with small ones.
        let letters = text.bytes().take_while(u8::is_ascii_alphabetic).count();
        let is_glued = text
            .as_bytes()
            .get(letters)
            .is_some_and(|it| it.is_ascii_digit() || b"-_".contains(it));
        if is_glued
            && (letters > 3
                || letters == 1
                || (letters == 3 && text.as_bytes()[2].is_ascii_lowercase()))
        {
            return None;
        }
        if plain_fraction(text).is_some() { Some(false) } else { Some(Self::of(text)?.is_measure) }
    }

    pub fn of(text: &str) -> Option<Self> {
        Self::of_digits(text).or_else(|| {
            let hours = Some(as_shown(iso_seconds(text)? / 3600.0));
            let (readings, unit) = ([hours.clone(), hours], Some(Unit::clock()));
            Some(Self { readings, unit, is_measure: true })
        })
    }

    fn of_digits(text: &str) -> Option<Self> {
        let is_digit = |c: char| c.is_ascii_digit();
        let text =
            (text.len() <= LONGEST && text.contains(char::is_numeric)).then(|| plain(text))?;
        // Exports guard a number from a spreadsheet in these two ways.
        let guarded = text.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
        let text = guarded.or(text.strip_prefix('\'')).unwrap_or(&text);
        let (mut start, end) = (text.find(is_digit)?, text.rfind(is_digit)? + 1);
        let leads_with_mark = text[..start].strip_suffix(['.', ',']);
        start -= usize::from(leads_with_mark.is_some_and(|it| !it.ends_with(char::is_alphabetic)));
        let (sign, affix) = sign_and_affix(&text[..start], &text[end..])?;
        let unit = if affix.is_empty() { None } else { Some(Unit::named(affix)?) };
        // Only a currency is written before its number. "H 12" is a name.
        if unit.is_some_and(|it| text[..start].contains(affix) && !it.is_money()) {
            return None;
        }
        let body = &text[start..end];
        let is_measure = !PLAIN_SYMBOLS.contains(&affix);
        let readings = decimal_readings(body).map(|it| it.map(|digits| format!("{sign}{digits}")));
        if readings.iter().any(Option::is_some) {
            return Some(Self { readings, unit, is_measure });
        }
        let (value, unit) = match clock_hours(body, unit) {
            Some(hours) => (hours, Some(Unit::clock())),
            None => (common_fraction(body)?, unit),
        };
        let digits = Some(format!("{sign}{}", as_shown(value)));
        Some(Self { readings: [digits.clone(), digits], unit, is_measure: true })
    }
}

/// Spreadsheets work to 15 digits, and show the sum of 0.1 and 0.2 as 0.3.
pub fn as_shown(float: f64) -> String {
    let rounded = if float.fract() == 0.0 { None } else { format!("{float:.14e}").parse().ok() };
    rounded.unwrap_or(float).to_string()
}

/// The fast path for nearly every fraction: one mark, which cannot be that of the thousands.
#[inline]
pub fn plain_fraction(text: &str) -> Option<(Number, DecimalMark)> {
    let position = text.bytes().position(|byte| matches!(byte, b'.' | b','))?;
    let may_group = text.len() == position + 4 && position <= 4 && !text.starts_with('0');
    let mut buffer = [0; 20];
    let digits = buffer.get_mut(..text.len()).filter(|_| !may_group)?;
    digits.copy_from_slice(text.as_bytes());
    let is_point = std::mem::replace(&mut digits[position], b'.') == b'.';
    let mark = if is_point { DecimalMark::Point } else { DecimalMark::Comma };
    Some((Number::parse_short(digits)?, mark))
}

/// The text with ASCII for the digits, signs and spaces of other scripts.
fn plain(text: &str) -> Cow<'_, str> {
    const OTHER_ZEROS: [u32; 5] = [0x660, 0x6F0, 0x966, 0x9E6, 0xE50];
    if text.is_ascii() {
        return text.into();
    }
    let mut plain = String::new();
    for c in text.chars() {
        let digit = OTHER_ZEROS
            .iter()
            .find_map(|zero| char::from_digit((c as u32).checked_sub(*zero)?, 10));
        match digit.unwrap_or(c) {
            '−' | '–' | '—' | '‐' | '‑' => plain.push('-'),
            '’' | '‘' | '´' | 'ʼ' | '٬' => plain.push('\''),
            '٫' => plain.push('.'),
            '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' => {}
            // Unicode would make 180² into 1802, and 1½ into 11/2.
            c @ ('¹' | '²' | '³' | '\u{2070}'..='\u{2089}' | '①'..='⑳') => plain.push(c),
            c @ ('¼'..='¾' | '⅐'..='⅞') => plain.extend([' '].into_iter().chain(c.nfkc())),
            c => plain.extend(c.nfkc()),
        }
    }
    plain.replace('⁄', "/").into()
}

/// Sorts what stands before and after the digits into a sign and one word or symbol.
fn sign_and_affix<'a>(before: &'a str, after: &'a str) -> Option<(&'static str, &'a str)> {
    // In 180,- the dash stands for the cents.
    let no_cents = after.strip_prefix([',', '.', ':']).map(|rest| rest.trim_start_matches(' '));
    let after = match no_cents.filter(|rest| rest.starts_with(['-', '='])) {
        Some(rest) => rest.trim_start_matches(['-', '=']),
        None => after.strip_prefix([',', '.']).or(after.strip_prefix("/-")).unwrap_or(after),
    };
    let is_sign = |c: char| " +-()".contains(c);
    let (leading, trailing) = (before.trim_matches(is_sign), after.trim_matches(is_sign));
    if !leading.is_empty() && !trailing.is_empty() {
        return None;
    }
    let signs = |text: &'a str| text.bytes().filter(|byte| b"+-()".contains(byte));
    let (mut first, mut last) = (signs(before), signs(after));
    let sign = match (first.next(), last.next(), first.chain(last).next()) {
        (None | Some(b'+'), None, None) => "",
        (Some(b'-'), None, None) | (None, Some(b'-'), None) | (Some(b'('), Some(b')'), None) => "-",
        _ => return None,
    };
    Some((sign, if leading.is_empty() { trailing } else { leading }))
}

fn are_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

fn decimal_readings(body: &str) -> [Option<String>; 2] {
    let (mantissa, exponent) = body.split_at(body.find(['e', 'E']).unwrap_or(body.len()));
    let power = exponent.get(1..).map(|power| power.strip_prefix(['+', '-']).unwrap_or(power));
    if power.is_some_and(|power| !are_digits(power)) {
        return [None, None];
    }
    [('.', ','), (',', '.')].map(|(decimal, thousands)| {
        let (whole, fraction) = mantissa.split_once(decimal).unwrap_or((mantissa, ""));
        let groups: Vec<_> = whole.split([thousands, ' ', '\'', '`']).collect();
        let (last, middle) = groups[1..].split_last().unwrap_or((&"000", &[]));
        // In India the groups before the last have two digits.
        let is_indian = thousands == ',' && groups[0].len() <= 2 && !whole.contains(' ');
        let has_groups_of = |size| middle.iter().all(|group| group.len() == size);
        let is_grouped = (1..=3).contains(&groups[0].len())
            && !whole.starts_with('0')
            && exponent.is_empty()
            && last.len() == 3
            && (has_groups_of(3) || (is_indian && has_groups_of(2)));
        let (whole, point) = (groups.concat(), if fraction.is_empty() { "" } else { "." });
        let is_valid = (groups.len() == 1 || is_grouped)
            && are_digits(&whole)
            && are_digits(fraction)
            && whole.len() + fraction.len() > 0;
        is_valid.then(|| format!("{whole}{point}{fraction}{exponent}"))
    })
}

/// The hours in 7:30, 7:30:15, 7h30 or 7 h 30 min.
fn clock_hours(body: &str, unit: Option<Unit>) -> Option<f64> {
    let whole = |text: &str| text.parse::<u32>().ok().filter(|_| are_digits(text)).map(f64::from);
    let sixtieth = |text: &str| whole(text).filter(|&part| part < 60.0);
    if body.contains(':') {
        let (body, fraction) = body.split_once(['.', ',']).unwrap_or((body, ""));
        let parts: Vec<_> = body.split(':').collect();
        let is_clock = (parts.len() == 3 || (parts.len() == 2 && fraction.is_empty()))
            && parts[1..].iter().all(|part| part.len() == 2)
            && are_digits(fraction)
            && unit.is_none_or(|unit| unit.lasts(HOUR));
        let seconds = parts.get(2).map_or(Some(0.0), |it| sixtieth(it)).filter(|_| is_clock)?;
        let seconds = seconds + format!("0.{fraction}0").parse::<f64>().ok()?;
        return Some(whole(parts[0])? + sixtieth(parts[1])? / 60.0 + seconds / 3600.0);
    }
    let word = body.trim_matches(|c: char| c.is_ascii_digit() || c == ' ');
    let (hours, minutes) = body.split_once(word)?;
    let is_clock = Unit::named(word)?.lasts(HOUR)
        && unit.is_none_or(|unit| unit.lasts(MINUTE) || Unit::named("m") == Some(unit));
    Some(whole(hours.trim())? + sixtieth(minutes.trim()).filter(|_| is_clock)? / 60.0)
}

/// The seconds in a duration such as PT7H30M or P1DT0.5S.
pub fn iso_seconds(text: &str) -> Option<f64> {
    let (days, mut rest) = text.strip_prefix('P')?.split_once('T').filter(|it| !it.1.is_empty())?;
    let number = |it: &str| it.parse::<f64>().ok().filter(|_| are_digits(&it.replace('.', "")));
    let mut seconds =
        if days.is_empty() { 0.0 } else { 86400.0 * number(days.strip_suffix('D')?)? };
    for (letter, size) in [('H', 3600.0), ('M', 60.0), ('S', 1.0)] {
        if let Some((count, after)) = rest.split_once(letter) {
            (seconds, rest) = (seconds + size * number(count)?, after);
        }
    }
    rest.is_empty().then_some(seconds)
}

/// The value of 2/3 or 1 1/2. Only a proper fraction with a small divisor: the rest are dates.
fn common_fraction(body: &str) -> Option<f64> {
    let number = |it: &str| it.parse::<u32>().ok().filter(|_| !it.starts_with(['0', '+']));
    let (rest, divisor) = body.split_once('/')?;
    let (whole, part) = rest.rsplit_once(' ').unwrap_or(("", rest));
    let whole = if whole.is_empty() { 0 } else { number(whole.trim_end())? };
    let (part, divisor) = (number(part)?, number(divisor)?);
    let value = f64::from(whole) + f64::from(part) / f64::from(divisor);
    (part < divisor && divisor <= 64).then_some(value)
}

pub fn is_dash(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| matches!(c, '-' | '–' | '—' | '−' | '－'))
}

/// Whether the text says "no limit". The other marks could as well mean "none".
pub fn is_unlimited(text: &str) -> bool {
    const WORDS: &str = "inf|+inf|infinity|infinite|∞|unlimited|no limit|unbegrenzt|illimité|\
        illimitée|ilimitado|ilimitada|sin límite|illimitato|onbeperkt|obegränsad|bez limitu|无限|無制限";
    static SET: LazyLock<HashSet<&str>> = LazyLock::new(|| WORDS.split('|').collect());
    is_among(text, &SET)
}

/// Whether the text is written where a number could be, to say "forbidden" or "no limit".
pub fn is_mark(text: &str) -> bool {
    const WORDS: &str = "x|xx|xxx|×|х|✗|✘|✕|✖|❌|🚫|/|n/a|na|n.a.|n.a|n. a.|n/d|n.d.|nd|nan|null|none|\
        no|not possible|not allowed|not available|not applicable|unavailable|impossible|forbidden|\
        cannot|can't|k.a.|k. a.|n.v.|entfällt|nein|nicht möglich|geht nicht|nvt|n.v.t.|nee|s/o|s.o.|\
        n/c|non|interdit|no aplica|não|nej|ei|nie|n/z|н/д|нет|不可|なし|无|不适用";
    static SET: LazyLock<HashSet<&str>> = LazyLock::new(|| WORDS.split('|').collect());
    text.is_empty() || is_dash(text) || is_among(text, &SET) || is_unlimited(text)
}

fn is_among(text: &str, words: &HashSet<&str>) -> bool {
    let may_be = text.len() <= 16 && !text.bytes().any(|byte| byte.is_ascii_digit());
    may_be && words.contains(fold(text.trim_end_matches('\u{fe0f}')).as_str())
}
