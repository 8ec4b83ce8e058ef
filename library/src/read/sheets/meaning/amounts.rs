//! Reads the numbers of the costs and of each resource, and watches their units and marks.

use anyhow::Result;

use crate::model::Number;
use crate::read::draft::Quantity;
use crate::read::sheets::account::Account;
use crate::read::sheets::numbers::{Numerals, Unit, UnitCheck, is_dash};
use crate::read::sheets::sheet::Cell;
use crate::read::sheets::texts::Content;

/// Any number with this many digits fits an `i64`.
const SHORT_DIGITS: usize = 18;

pub struct Amounts<'a> {
    /// For the costs, and then for each resource.
    units: Vec<UnitCheck<'a>>,
    /// Where blanks forbid pairs, a dash may be an accounting format's 0.
    first_dash: Option<Cell<'a>>,
    has_blank: bool,
    pub has_costs: bool,
}

impl<'a> Amounts<'a> {
    pub fn new(resource_units: Vec<Option<Unit>>) -> Self {
        let units = [None].into_iter().chain(resource_units).map(UnitCheck::new).collect();
        Self { units, first_dash: None, has_blank: false, has_costs: false }
    }

    #[inline(always)]
    pub fn read(
        &mut self,
        numerals: Numerals,
        cell: Cell<'a>,
        quantity: Quantity,
    ) -> Result<Option<Number>> {
        let at = if let Quantity::Demand(resource) = quantity { resource + 1 } else { 0 };
        // Nearly every cell of a long table takes this way.
        if cell.content == Content::Whole
            && cell.text.len() <= SHORT_DIGITS
            && self.units[at].has_large_bare
        {
            let whole = cell.text.bytes().fold(0, |sum, digit| 10 * sum + i64::from(digit - b'0'));
            return Ok(Some(whole.into()));
        }
        let Some((number, unit)) = numerals.read_with_unit(cell)? else { return Ok(None) };
        self.units[at].convert(cell, number, unit).map(Some)
    }

    /// Notes a pair's cell that has no number.
    pub fn note_forbidden(&mut self, cell: Cell<'a>) {
        self.has_blank |= cell.is_blank();
        if cell.content == Content::Mark && is_dash(cell.text) {
            self.first_dash.get_or_insert(cell);
        }
    }

    pub fn finish(self, account: &mut Account) -> Result<()> {
        if let Some(dash) = self.first_dash.filter(|it| {
            self.has_blank && it.sheet.doubts.iter().all(|doubt| !doubt.contains("`-`"))
        }) {
            let doubt = format!(
                "{} forbids the pair, as an empty cell does: if it stands for 0, write 0",
                dash.quoted()
            );
            account.warn(dash.place(), doubt);
        }
        self.units.into_iter().try_for_each(|units| units.finish(account))
    }
}
