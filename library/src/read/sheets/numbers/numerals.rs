//! Which decimal mark a table uses, and so what 1,234 means in it.

use std::collections::HashSet;

use anyhow::{Result, bail, ensure};
use bigdecimal::BigDecimal;

use super::notation::{Notation, is_dash, plain_fraction};
use super::units::Unit;
use crate::model::Number;
use crate::read::DecimalMark;
use crate::read::sheets::account::Account;
use crate::read::sheets::sheet::Cell;
use crate::read::sheets::texts::{Content, UNCALCULATED};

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
        cells: impl Iterator<Item = Cell<'a>> + Clone,
        stated: Option<DecimalMark>,
        usual: Option<DecimalMark>,
        account: &mut Account,
    ) -> Self {
        let (mut points, mut commas, mut open) = (false, false, Vec::new());
        for cell in
            cells.clone().filter(|it| matches!(it.content, Content::Numeral | Content::Measure))
        {
            let [point, comma] = match plain_fraction(cell.text) {
                Some((_, mark)) => [mark == DecimalMark::Point, mark == DecimalMark::Comma],
                None if !cell.text.contains(['.', ',']) => continue,
                // Once a mark shows, only one of the other kind can tell more.
                None if points
                    && !cell.text.contains(',')
                    && cell.text.matches('.').count() == 1 =>
                {
                    continue;
                }
                None => {
                    let [point, comma] =
                        Notation::of(cell.text).map(|it| it.readings).unwrap_or_default();
                    let is_open = point.is_some() && comma.is_some() && point != comma;
                    open.extend((is_open && cell.text.contains('.')).then_some(cell));
                    [point.is_some(), comma.is_some()]
                }
            };
            points |= point && !comma;
            commas |= comma && !point;
        }
        let mark = if points { DecimalMark::Point } else { DecimalMark::Comma };
        let point_is_usual = usual == Some(DecimalMark::Point) && !commas;
        let mut this = Self { stated, shown: (points != commas).then_some(mark), point_is_usual };
        let thousands = stated.is_none().then(|| likely_thousands(&open, cells)).flatten();
        let is_guess = stated.is_none() && this.shown.is_none() && point_is_usual;
        if let Some(cell) = thousands.or(open.first().copied().filter(|_| is_guess)) {
            if is_guess && thousands.is_some() {
                this.shown = Some(DecimalMark::Comma);
            }
            if let (Ok(Some(number)), true) = (this.read(cell), is_guess || points) {
                let other = if this.shown == Some(DecimalMark::Comma) { "point" } else { "comma" };
                let text = cell.quoted();
                let doubt = format!(
                    "{text} is read as {number}: if that is wrong, pass `--decimal {other}`"
                );
                account.warn(cell.place(), doubt);
            }
        }
        this
    }

    /// The cell's number; `None` for a blank or a mark such as `x`.
    pub fn read(self, cell: Cell) -> Result<Option<Number>> {
        Ok(self.read_with_unit(cell)?.map(|(number, _)| number))
    }

    /// The number as a float, for weighing evidence; `None` if there is none.
    #[inline]
    pub fn estimate(self, cell: Cell) -> Option<f64> {
        cell.is_amount().then(|| self.read(cell).ok())?.flatten().map(|number| number.to_f64())
    }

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

    fn read_rare(self, cell: Cell) -> Result<(Number, Option<Unit>)> {
        let text = cell.text;
        let is_plain =
            !text.contains('.') || self.stated.or(self.shown) == Some(DecimalMark::Point);
        if let Some(number) = Number::parse_short(text.as_bytes()).filter(|_| is_plain) {
            return Ok((number, None));
        }
        let Some(Notation { mut readings, unit, .. }) = Notation::of(text) else {
            return accounting_zero(cell);
        };
        let plain = match (&readings, self.stated.or(self.shown)) {
            ([Some(only), None] | [None, Some(only)], _) if self.stated.is_none() => only.clone(),
            (_, Some(mark)) => match readings[mark as usize].take() {
                Some(reading) => reading,
                None => bail!("{} does not agree with --decimal", cell.quoted()),
            },
            ([point, comma], None) => {
                let [point, comma] = [point, comma].map(|it| it.clone().unwrap_or_default());
                ensure!(
                    point == comma || (self.point_is_usual && text.contains('.')),
                    "{} is ambiguous: pass `--decimal point` to read it as {point}, or \
                     `--decimal comma` to read it as {comma}",
                    cell.quoted()
                );
                point
            }
        };
        let number: Number = plain.parse()?;
        let hundredth = || (number.to_big() * BigDecimal::new(1.into(), 2)).into();
        Ok((if unit.is_some_and(Unit::is_percent) { hundredth() } else { number }, unit))
    }
}

/// A format that writes 1.180 for a fraction would write 950 as 950.000, so beside 950 in one
/// column it is likely 1180.
fn likely_thousands<'a>(
    open: &[Cell<'a>],
    cells: impl Iterator<Item = Cell<'a>>,
) -> Option<Cell<'a>> {
    let mut padded = open.iter().filter(|it| it.text.ends_with('0')).peekable();
    padded.peek()?;
    let hundreds = cells.filter(|it| it.content == Content::Whole && it.text.len() == 3);
    let columns: HashSet<_> = hundreds.map(|cell| cell.column).collect();
    padded.find(|cell| columns.contains(&cell.column)).copied()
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
    ensure!(
        unit.is_some(),
        "{} is not a number (a forbidden pair is an empty cell, `x`, `-` or `inf`)",
        cell.quoted()
    );
    Ok((Number::ZERO, unit))
}
