//! Numbers as people and locales write them: 1,234.5, 1.234,5, (12) and the like.

use anyhow::{Result, bail, ensure};
use unicode_normalization::UnicodeNormalization;

use super::sheet::Cell;
use crate::model::{Number, fold, quoted};
use crate::read::{DecimalMark, is_mark};

/// How one table writes its numbers.
#[derive(Clone, Copy, Default)]
pub struct Numerals {
    /// The mark that the user has named, which every number must then follow.
    stated: Option<DecimalMark>,
    /// The mark that settles a number such as 1,234.
    shown: Option<DecimalMark>,
    /// Whether 1.234 is a fraction even if nothing shows that.
    point_is_usual: bool,
}

impl Numerals {
    /// Learns the decimal mark from the cells that can be read in only one way.
    pub fn of<'a>(
        cells: impl Iterator<Item = Cell<'a>>,
        stated: Option<DecimalMark>,
        usual: Option<DecimalMark>,
    ) -> Self {
        let (mut points, mut commas) = (false, false);
        for cell in cells.filter(|cell| !cell.is_number && cell.text.contains(['.', ','])) {
            let [point, comma] = match plain_fraction(cell.text) {
                Some((_, mark)) => [mark == DecimalMark::Point, mark == DecimalMark::Comma],
                None => readings(cell.text).map(|reading| reading.is_some()),
            };
            points |= point && !comma;
            commas |= comma && !point;
        }
        let mark = if points { DecimalMark::Point } else { DecimalMark::Comma };
        let point_is_usual = usual == Some(DecimalMark::Point) && !commas;
        Self { stated, shown: (points != commas).then_some(mark), point_is_usual }
    }

    /// The cell's number; `None` for a blank or a mark such as `x`.
    pub fn read(self, cell: Cell) -> Result<Option<Number>> {
        let text = cell.text;
        if matches!(text, "" | "x" | "-") {
            return Ok(None);
        }
        if cell.is_number || text.trim_start_matches('-').bytes().all(|it| it.is_ascii_digit()) {
            return text.parse().map(Some);
        }
        if let Some((number, mark)) = plain_fraction(text)
            && self.stated.is_none_or(|stated| stated == mark)
        {
            return Ok(Some(number));
        }
        let plain = match (readings(text), self.stated) {
            ([None, None], _) if is_mark(text) => return Ok(None),
            ([None, None], _) => bail!(
                "{} is not a number (a forbidden pair is an empty cell, `x`, `-` or `inf`)",
                quoted(text)
            ),
            (mut readings, Some(mark)) => {
                let reading = readings[mark as usize].take();
                ensure!(reading.is_some(), "{} does not agree with --decimal", quoted(text));
                reading.unwrap_or_default()
            }
            ([Some(point), Some(comma)], None) if point != comma => match self.shown {
                Some(DecimalMark::Point) => point,
                Some(DecimalMark::Comma) => comma,
                None if self.point_is_usual && text.contains('.') => point,
                None => bail!(
                    "{} is ambiguous: pass `--decimal point` to read it as {point}, or \
                     `--decimal comma` to read it as {comma}",
                    quoted(text)
                ),
            },
            ([Some(only), _] | [_, Some(only)], None) => only,
        };
        plain.parse().map(Some)
    }
}

/// Whether the cell says "no limit". The other marks could as well mean "none".
pub fn is_unlimited(cell: Cell) -> bool {
    matches!(fold(cell.text).as_str(), "inf" | "infinity" | "∞")
}

/// Whether the cell holds a number in some locale.
pub fn is_numeric(cell: Cell) -> bool {
    cell.is_number || readings(cell.text).iter().any(Option::is_some)
}

/// The fast path for nearly every fraction: one mark, which cannot be that of the thousands.
fn plain_fraction(text: &str) -> Option<(Number, DecimalMark)> {
    let position = text.bytes().position(|byte| matches!(byte, b'.' | b','))?;
    let mut buffer = [0; 20];
    let digits = buffer.get_mut(..text.len()).filter(|_| text.len() != position + 4)?;
    digits.copy_from_slice(text.as_bytes());
    let is_point = std::mem::replace(&mut digits[position], b'.') == b'.';
    let mark = if is_point { DecimalMark::Point } else { DecimalMark::Comma };
    Some((Number::parse_short(digits)?, mark))
}

/// The text as a plain number, with a decimal point and with a decimal comma, where it is valid.
fn readings(text: &str) -> [Option<String>; 2] {
    let text: String = if text.is_ascii() { text.into() } else { text.nfkc().collect() };
    let text = text.replace(['−', '–'], "-").replace('’', "'");
    let is_currency = |c: char| " $€£¥".contains(c);
    let text = text.trim_matches(is_currency);
    let bracketed = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let (sign, unsigned) = match bracketed.or(text.strip_prefix('-')).or(text.strip_suffix('-')) {
        Some(unsigned) => ("-", unsigned),
        None => ("", text.strip_prefix('+').unwrap_or(text)),
    };
    let unsigned = unsigned.trim_matches(is_currency);
    let (mantissa, exponent) =
        unsigned.split_at(unsigned.find(['e', 'E']).unwrap_or(unsigned.len()));
    let are_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let power = exponent.get(1..).map(|power| power.strip_prefix(['+', '-']).unwrap_or(power));
    if power.is_some_and(|power| power.is_empty() || !are_digits(power)) {
        return [None, None];
    }
    [('.', ','), (',', '.')].map(|(decimal, thousands)| {
        let (whole, fraction) = mantissa.split_once(decimal).unwrap_or((mantissa, ""));
        let groups: Vec<_> = whole.split([thousands, ' ', '\'']).collect();
        let is_grouped = (1..=3).contains(&groups[0].len())
            && !whole.starts_with('0')
            && exponent.is_empty()
            && groups[1..].iter().all(|group| group.len() == 3);
        let (whole, point) = (groups.concat(), if fraction.is_empty() { "" } else { "." });
        let is_valid = (groups.len() == 1 || is_grouped)
            && are_digits(&whole)
            && are_digits(fraction)
            && whole.len() + fraction.len() > 0;
        is_valid.then(|| format!("{sign}{whole}{point}{fraction}{exponent}"))
    })
}
