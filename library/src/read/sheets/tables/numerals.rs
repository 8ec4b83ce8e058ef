//! Which decimal mark a table uses, and so what 1,234 means in it.

use anyhow::{Result, bail, ensure};

use crate::model::Number;
use crate::read::DecimalMark;
use crate::read::sheets::numbers::{Notation, Unit, is_dash, plain_fraction};
use crate::read::sheets::sheet::Cell;
use crate::read::sheets::texts::{Content, UNCALCULATED};

#[derive(Clone, Copy, Default)]
pub struct Numerals {
    stated: Option<DecimalMark>,
    /// Whether some number can only have a decimal point, and whether some only a decimal comma.
    shown: [bool; 2],
}

impl Numerals {
    /// Learns the decimal mark from the cells that can be read in only one way.
    pub fn of<'a>(cells: impl Iterator<Item = Cell<'a>>, stated: Option<DecimalMark>) -> Self {
        let mut shown = [false; 2];
        for cell in cells.filter(|it| matches!(it.content, Content::Numeral | Content::Measure)) {
            let [point, comma] = match plain_fraction(cell.text) {
                Some((_, mark)) => [mark == DecimalMark::Point, mark == DecimalMark::Comma],
                // Once a point shows, only a comma can tell more.
                None if shown[0] && !cell.text.contains(',') => continue,
                None => Notation::of(cell.text)
                    .map_or([true; 2], |it| it.readings.map(|it| it.is_some())),
            };
            shown = [shown[0] || (point && !comma), shown[1] || (comma && !point)];
        }
        Self { stated, shown }
    }

    /// The cell's number; `None` for a blank or a mark such as `x`.
    pub fn read(self, cell: Cell) -> Result<Option<Number>> {
        Ok(self.read_with_unit(cell)?.map(|(number, _)| number))
    }

    /// The number, if there is one, for weighing evidence.
    #[inline]
    pub fn estimate(self, cell: Cell) -> Option<Number> {
        cell.is_amount().then(|| self.read(cell).ok())?.flatten()
    }

    /// A percentage is left as its figure.
    #[inline]
    pub fn read_with_unit(self, cell: Cell) -> Result<Option<(Number, Option<Unit>)>> {
        match cell.content {
            Content::Blank | Content::Mark => Ok(None),
            Content::Whole | Content::Stored => Ok(Some((cell.text.parse()?, None))),
            _ => match plain_fraction(cell.text) {
                Some((number, mark)) if self.stated.is_none_or(|stated| stated == mark) => {
                    Ok(Some((number, None)))
                }
                _ => self.read_rare(cell).map(Some),
            },
        }
    }

    /// The mark that settles a number which could have either.
    fn mark(self, cell: Cell) -> Option<DecimalMark> {
        self.stated.or(match self.shown {
            [true, false] => Some(DecimalMark::Point),
            [false, true] => Some(DecimalMark::Comma),
            _ => (cell.sheet.is_comma_separated && cell.text.contains('.') && !self.shown[1])
                .then_some(DecimalMark::Point),
        })
    }

    fn read_rare(self, cell: Cell) -> Result<(Number, Option<Unit>)> {
        let mark = self.mark(cell);
        let is_plain = !cell.text.contains('.') || mark == Some(DecimalMark::Point);
        if let Some(number) = Number::parse_short(cell.text.as_bytes()).filter(|_| is_plain) {
            return Ok((number, None));
        }
        let Some(Notation { readings, unit, .. }) = Notation::of(cell.text) else {
            return accounting_zero(cell);
        };
        let plain = match (&readings, mark) {
            ([Some(only), None] | [None, Some(only)], _) if self.stated.is_none() => only,
            ([Some(point), Some(comma)], None) if point != comma => bail!(
                "{} is ambiguous: pass `--decimal point` to read it as {point}, or \
                 `--decimal comma` to read it as {comma}",
                cell.quoted()
            ),
            (_, mark) => match &readings[mark.map_or(0, |mark| mark as usize)] {
                Some(reading) => reading,
                None => bail!("{} does not agree with --decimal", cell.quoted()),
            },
        };
        Ok((plain.parse()?, unit))
    }
}

/// An accounting format shows 0 as a currency and a dash. Any other text is refused.
fn accounting_zero(cell: Cell) -> Result<(Number, Option<Unit>)> {
    let symbol =
        cell.text.trim_matches(|c: char| c.is_whitespace() || is_dash(c.encode_utf8(&mut [0; 4])));
    let unit = Unit::named(symbol).filter(|unit| unit.is_money() && symbol != cell.text);
    ensure!(
        cell.text != UNCALCULATED,
        "{} has no value: open the workbook in a spreadsheet, have it recalculate, and save it",
        cell.quoted()
    );
    ensure!(unit.is_some(), "{}", not_a_number(cell));
    Ok((Number::ZERO, unit))
}

pub fn not_a_number(cell: Cell) -> String {
    let text = cell.quoted();
    format!("{text} is not a number (a forbidden pair is an empty cell, `x`, `-` or `inf`)")
}
