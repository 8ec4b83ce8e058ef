//! Reads the numbers of one quantity, the costs or a resource, in one unit.

use anyhow::{Result, bail};
use bigdecimal::BigDecimal;

use crate::model::Number;
use crate::read::sheets::account::Account;
use crate::read::sheets::numbers::{Unit, is_dash};
use crate::read::sheets::sheet::Cell;
use crate::read::sheets::tables::{Numerals, not_a_number};
use crate::read::sheets::texts::Content;
use crate::read::sheets::words::{Label, Roles, Sense, Term};

/// The significant digits that a spreadsheet keeps.
const FLOAT_DIGITS: u64 = 15;
/// Beside percentages, a plain number this large is more likely one of them.
const LIKELY_PERCENTAGE: i64 = 20;

#[derive(Default)]
pub struct Scale<'a> {
    /// What the headings say.
    declared: Option<Unit>,
    /// Whether it is a computer's resource, so that `500m` is a half.
    is_hardware: bool,
    /// The first number with a unit.
    first: Option<(Unit, Number, Cell<'a>)>,
    /// Whether the cells have several units, or one that means something else in Kubernetes.
    needs_units: bool,
    /// The greatest number without a unit, or the first large one.
    bare: Option<(Number, Cell<'a>)>,
    has_large_bare: bool,
    /// Whether some demand was rounded down.
    pub is_rounded: bool,
    first_dash: Option<Cell<'a>>,
    has_blank: bool,
}

impl<'a> Scale<'a> {
    /// For the quantity that has these headings, whose units must agree.
    pub fn new(labels: &[Label]) -> Result<Self> {
        let is_hardware = labels.iter().any(|it| it.senses.mentions(Sense::Hardware));
        let unit = |label: &Label| {
            Unit::in_heading(label.text)?.for_hardware(is_hardware).filter(|it| !it.is_money())
        };
        let mut declared = labels.iter().filter_map(|label| Some((unit(label)?, label.cell)));
        let first = declared.next();
        if let Some((unit, cell)) = first
            && let Some((_, other)) = declared.find(|it| it.0.is_akin(unit) && !it.0.is_same(unit))
        {
            let [one, two] = [other, cell].map(Cell::quoted);
            return Err(other.fault(format!("{one} is in another unit than {two}: use one unit")));
        }
        let bytes =
            Unit::named("bytes").filter(|_| is_hardware && labels.iter().any(heads_millions));
        Ok(Self { declared: first.map(|it| it.0).or(bytes), is_hardware, ..Self::default() })
    }

    #[inline(always)]
    pub fn read(
        &mut self,
        cell: Cell<'a>,
        numerals: Numerals,
        roles: &Roles,
    ) -> Result<Option<Number>> {
        if let Some(stated) = roles.number(cell) {
            return Ok(Some(stated));
        }
        // Nearly every cell of a long table takes this way.
        if cell.content == Content::Whole
            && self.has_large_bare
            && let Ok(whole) = cell.text.parse::<i64>()
        {
            return Ok(Some(whole.into()));
        }
        if matches!(cell.content, Content::Mark | Content::Text | Content::Failure)
            && roles.term(cell.text) == Some(Term::Skip)
        {
            return Ok(None);
        }
        self.has_blank |= cell.is_blank();
        self.first_dash = self
            .first_dash
            .or((cell.content == Content::Mark && is_dash(cell.text)).then_some(cell));
        match numerals.read_with_unit(cell)? {
            Some((number, Some(unit))) => self.convert(cell, number, unit).map(Some),
            Some((number, None)) => {
                if !self.has_large_bare && self.bare.as_ref().is_none_or(|it| it.0 < number) {
                    self.has_large_bare = number >= LIKELY_PERCENTAGE.into();
                    self.bare = Some((number.clone(), cell));
                }
                Ok(Some(number))
            }
            None => Ok(None),
        }
    }

    fn convert(&mut self, cell: Cell<'a>, number: Number, unit: Unit) -> Result<Number> {
        let Some(unit) = unit.for_hardware(self.is_hardware) else { bail!(not_a_number(cell)) };
        if self.is_hardware && Unit::named("m") == Some(unit) && self.declared != Some(unit) {
            return Ok(scaled(&number, 1, 1000));
        }
        let (first_unit, _, first) = *self.first.get_or_insert((unit, number.clone(), cell));
        let declared = self.declared.filter(|it| it.is_akin(unit));
        let target = declared.unwrap_or(first_unit);
        self.needs_units |= !target.is_same(unit) || (unit.is_bytes() && unit.size().is_some());
        if target.is_same(unit) {
            return Ok(if unit.is_percent() { scaled(&number, 1, 100) } else { number });
        }
        // Under "minutes", 1:30 may be 90 or 1.5.
        let is_clock = [unit, target].contains(&Unit::clock()) && declared.is_some();
        match unit.size().zip(target.size()).filter(|_| target.is_akin(unit) && !is_clock) {
            Some((from, to)) => Ok(scaled(&number, from, to)),
            None if declared.is_some() => {
                bail!("{} is not in the unit of its heading", cell.quoted())
            }
            None => bail!("{} is in another unit than {}: use one", cell.quoted(), first.quoted()),
        }
    }

    /// Refuses a plain number whose unit is in doubt.
    pub fn finish(self, account: &mut Account) -> Result<()> {
        let zero = "an accounting format's 0";
        match self.first_dash {
            Some(dash) if dash.sheet.has_padded_dash => {
                account.ask(dash, &format!("could forbid the pair, or be {zero}"), "`0` or `skip`");
            }
            Some(dash) if self.has_blank => {
                account.warn(dash, format!("forbids the pair, and is not {zero}"))
            }
            _ => {}
        }
        let bare = self.bare.filter(|it| it.0 != Number::ZERO);
        let Some(((unit, figure, first), (number, bare))) = self.first.zip(bare) else {
            return Ok(());
        };
        let is_declared = self.declared.is_some_and(|it| it.is_akin(unit));
        let advice = match unit.is_percent() {
            true if is_declared || self.has_large_bare || number >= figure => {
                "write % on both, or on neither"
            }
            false if self.needs_units && !is_declared => {
                "give it a unit, or name one in the heading"
            }
            _ => return Ok(()),
        };
        Err(bare.fault(format!(
            "{} is ambiguous beside {}: {advice}",
            bare.quoted(),
            first.quoted()
        )))
    }
}

/// Whether a plain number below a label, or beside it, is so large that it can only count bytes.
fn heads_millions(label: &Label) -> bool {
    let Cell { sheet, row, column, .. } = label.cell;
    let cells = sheet.rows().filter(|it| it.index >= row).take(5000).flat_map(|it| it.cells());
    let mut own = cells.filter(|it| it.row == row || it.column == column);
    own.any(|it| it.text.parse().is_ok_and(|number: f64| number.is_finite() && number >= 1e6))
}

/// Exact, unless the quotient never ends.
fn scaled(number: &Number, times: u64, over: u64) -> Number {
    let quotient = number.to_big() * BigDecimal::from(times) / BigDecimal::from(over);
    if quotient.digits() > 60 { quotient.with_prec(FLOAT_DIGITS).into() } else { quotient.into() }
}

/// How far a number may be from what it stands for: a workbook's float, a time or a fraction such
/// as ⅔ that has all the digits that a float keeps. Typed decimals are exact.
#[inline]
pub fn slack(cell: Cell, number: &Number) -> Option<Number> {
    let may_be_rounded =
        matches!(cell.content, Content::Stored | Content::Measure) && number.decimals() > 0;
    let digits = may_be_rounded.then(|| number.to_big().normalized())?;
    // The last digits of a rounded number are 0 now and then.
    let is_rounded = (FLOAT_DIGITS - 2..=FLOAT_DIGITS).contains(&digits.digits());
    let scale = FLOAT_DIGITS as i64 - 1 - digits.order_of_magnitude();
    is_rounded.then(|| BigDecimal::new(1.into(), scale).into())
}
