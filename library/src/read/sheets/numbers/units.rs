//! Currencies and units, and the check that one quantity is not stated in two of them.

use std::collections::HashMap;
use std::sync::LazyLock;

use anyhow::Result;

use super::notation::as_shown;
use crate::model::{Number, fold};
use crate::read::sheets::account::Account;
use crate::read::sheets::sheet::Cell;
use crate::read::sheets::texts::Content;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Family {
    Money,
    Time,
    Mass,
    Length,
    Volume,
    Bytes,
    Percent,
    Other,
}

/// Each unit's family, its size if it converts exactly within that, and its spellings.
const UNITS: [(Family, u32, &str); 22] = [
    (Family::Time, 3600, "h:mm"),
    (
        Family::Time,
        3600,
        "h hr hrs hour hours std stunde stunden u uur heure heures hora horas ore godz tim timmar ч час 時間 小时",
    ),
    (Family::Time, 60, "min mins minute minutes minuten minutos minuti minut мин 分 分钟"),
    (Family::Time, 1, "s sec secs seconds sek sekunden secondes segundos 秒"),
    (Family::Time, 0, "ms"),
    (Family::Time, 0, "d days tage jours días dias giorni dagen"),
    (Family::Mass, 1, "g grams gramm"),
    (Family::Mass, 1000, "kg kgs kilo kilos кг"),
    (Family::Mass, 1_000_000, "t tonne tonnes tonnen"),
    (Family::Mass, 0, "lb lbs"),
    (Family::Length, 0, "m"),
    (Family::Length, 0, "km"),
    (Family::Length, 0, "mi miles"),
    (Family::Volume, 1, "l litres liters liter"),
    (Family::Volume, 1000, "m³ cbm"),
    (Family::Bytes, 0, "mb mib mo"),
    (Family::Bytes, 0, "gb gib gi go"),
    (Family::Bytes, 0, "tb tib"),
    (Family::Percent, 0, "% ٪"),
    (Family::Other, 0, "m² qm sqm"),
    (Family::Other, 0, "pcs pc pieces units stk stück pallets pts points cores vcpu fte"),
    (Family::Other, 0, "kw kwh"),
];

/// The spellings of each currency.
const CURRENCIES: &str = "€ eur euro euros|$ us$ usd dollars|£ gbp|¥ jpy yen 円 cny rmb 元|chf fr sfr|\
    kr sek nok dkk isk dkr nkr skr|zł zl pln|kč kc czk|ft huf|lei ron|лв bgn|₽ руб р rub|₴ грн uah|\
    ₺ tl try|₹ rs inr pkr lkr|₩ 원 krw|r$ brl|c$ ca$ cad|a$ au$ aud|nz$ nzd|hk$ hkd|s$ sgd|nt$ twd|\
    mx$ mxn|₪ ils nis|฿ thb|₫ đ vnd|₱ php|rp idr|rm myr|₦ ngn|zar|aed|sar|qar|egp|kes ksh|ars|clp|\
    cop|pen s/|mad|rsd|₸ kzt|৳ bdt|fcfa xof xaf";

/// A position in [`UNITS`], or past its end in [`CURRENCIES`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unit(usize);

static BY_SPELLING: LazyLock<HashMap<&str, Unit>> = LazyLock::new(|| {
    let lists = UNITS.iter().map(|unit| unit.2).chain(CURRENCIES.split('|')).enumerate();
    lists.flat_map(|(at, list)| list.split(' ').map(move |word| (word, Unit(at)))).collect()
});

impl Unit {
    pub fn clock() -> Self {
        Self(0)
    }

    pub fn named(word: &str) -> Option<Self> {
        // A capital M after a number is millions.
        let word = Some(word.trim_end_matches('.')).filter(|&it| it.len() <= 10 && it != "M")?;
        BY_SPELLING.get(word.to_lowercase().as_str()).copied()
    }

    /// The unit that a heading names, as in "hours" or "Weight (kg)".
    pub fn in_heading(text: &str) -> Option<Self> {
        let text = fold(text);
        let bracketed = text.split_once(['(', '[']).map(|(_, rest)| rest);
        let words = bracketed.unwrap_or(&text).split('/').next()?.split([' ', '_', ')', ']', ',']);
        let words = words.take_while(|word| !["per", "pro", "par", "por"].contains(word));
        // The last, since "min hours" is not about minutes.
        let units = words.filter(|word| bracketed.is_some() || word.len() > 1 || **word == text);
        units.filter_map(Self::named).last()
    }

    /// Only a currency is written before its number. "H 12" is a name.
    pub fn may_lead(self) -> bool {
        self.is_money()
    }

    pub fn is_money(self) -> bool {
        self.family() == Family::Money
    }

    pub fn is_percent(self) -> bool {
        self.family() == Family::Percent
    }

    pub fn seconds(self) -> Option<u32> {
        self.size().filter(|_| self.family() == Family::Time)
    }

    fn family(self) -> Family {
        UNITS.get(self.0).map_or(Family::Money, |unit| unit.0)
    }

    fn size(self) -> Option<u32> {
        UNITS.get(self.0).map(|unit| unit.1).filter(|&size| size > 0)
    }

    /// Whether the two measure one thing on different scales.
    pub fn clashes_with(self, other: Self) -> bool {
        self.family() == other.family() && !self.is_same(other) && self.family() != Family::Other
    }

    pub fn is_same(self, other: Self) -> bool {
        self == other || (self.seconds().is_some() && self.seconds() == other.seconds())
    }
}

/// Beside percentages, a plain number this large is more likely one of them.
const LIKELY_PERCENTAGE: i64 = 20;

/// The units in which one quantity is written: the costs, or a resource's demands and capacities.
#[derive(Default)]
pub struct UnitCheck<'a> {
    /// What the headings say.
    declared: Option<Unit>,
    first: Option<(Unit, Cell<'a>)>,
    /// The greatest number without a unit, or the first large one.
    bare: Option<(Number, Cell<'a>)>,
    /// Whether further numbers without a unit can tell nothing new.
    pub has_large_bare: bool,
    other_currency: Option<Cell<'a>>,
}

impl<'a> UnitCheck<'a> {
    pub fn new(declared: Option<Unit>) -> Self {
        Self { declared, ..Self::default() }
    }

    /// Notes a cell's unit, and gives its number in the unit of the heading.
    #[inline]
    pub fn convert(
        &mut self,
        cell: Cell<'a>,
        number: Number,
        unit: Option<Unit>,
    ) -> Result<Number> {
        match unit {
            Some(unit) => return self.convert_from(cell, number, unit),
            None if self.has_large_bare
                || self.bare.as_ref().is_some_and(|(most, _)| *most >= number) => {}
            None => {
                self.has_large_bare = number >= LIKELY_PERCENTAGE.into();
                self.bare = Some((number.clone(), cell));
            }
        }
        Ok(number)
    }

    fn convert_from(&mut self, cell: Cell<'a>, number: Number, unit: Unit) -> Result<Number> {
        if let Some(declared) = self.declared.filter(|it| it.clashes_with(unit) && !it.is_money()) {
            // Under "minutes", 1:30 may be 90 or 1.5.
            let sizes = unit.size().zip(declared.size()).filter(|_| unit != Unit::clock());
            let Some((from, to)) = sizes else {
                anyhow::bail!(
                    "{} is not in the unit of its heading: write a plain number",
                    cell.quoted()
                )
            };
            return as_shown(number.to_f64() * f64::from(from) / f64::from(to)).parse();
        }
        let (first_unit, first) = *self.first.get_or_insert((unit, cell));
        if !first_unit.is_same(unit) {
            let are_symbols = [first, cell].iter().all(|it| it.content == Content::Numeral);
            anyhow::ensure!(
                are_symbols,
                "{} is in another unit than {} ({}): use one unit",
                cell.quoted(),
                first.quoted(),
                first.place()
            );
            self.other_currency.get_or_insert(cell);
        }
        Ok(number)
    }

    pub fn finish(self, account: &mut Account) -> Result<()> {
        let Some((unit, first)) = self.first else { return Ok(()) };
        if let Some(other) = self.other_currency {
            let (one, two) = (other.quoted(), first.quoted());
            account.warn(other.place(), format!("{one} and {two} are read as one currency"));
        }
        let Some((_, bare)) = self.bare.filter(|it| it.0 != Number::ZERO) else { return Ok(()) };
        let (plain, marked) = (bare.quoted(), first.quoted());
        if unit.is_percent() && self.has_large_bare {
            return Err(bare.fault(format!(
                "{plain} is ambiguous beside {marked}: write % on both, or on neither"
            )));
        }
        let is_clear = unit.is_money() || unit.is_percent();
        if !is_clear && !self.declared.is_some_and(|declared| declared.is_same(unit)) {
            let unit = if unit == Unit::clock() { "hours, like" } else { "the unit of" };
            account.warn(bare.place(), format!("{plain} is taken to be in {unit} {marked}"));
        }
        Ok(())
    }
}
