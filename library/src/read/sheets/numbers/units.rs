//! Currencies and units.

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::model::fold;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Family {
    Money,
    Time,
    Mass,
    Length,
    Volume,
    Bytes,
    /// Bytes, as Kubernetes writes them, but anything elsewhere.
    Multiple,
    Percent,
    Other,
}

pub const MINUTE: u64 = 60_000;
pub const HOUR: u64 = 60 * MINUTE;

/// Each unit's family, its size if it converts exactly within that, and its spellings.
const UNITS: [(Family, u64, &str); 31] = [
    (Family::Time, HOUR, "h:mm"),
    (
        Family::Time,
        HOUR,
        "h hr hrs hour hours std stunde stunden u uur heure heures hora horas ore godz tim timmar ч час 時間 小时",
    ),
    (Family::Time, MINUTE, "min mins minute minutes minuten minutos minuti minut мин 分 分钟"),
    (Family::Time, 1000, "s sec secs seconds sek sekunden secondes segundos 秒"),
    (Family::Time, 1, "ms"),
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
    // People count these in thousands or in 1024s.
    (Family::Bytes, 0, "mb mo"),
    (Family::Bytes, 0, "gb go"),
    (Family::Bytes, 0, "tb"),
    (Family::Bytes, 1, "bytes"),
    (Family::Bytes, 1 << 10, "ki kib"),
    (Family::Bytes, 1 << 20, "Mi mib"),
    (Family::Bytes, 1 << 30, "gi gib"),
    (Family::Bytes, 1 << 40, "ti tib"),
    (Family::Multiple, 1_000, "k"),
    (Family::Multiple, 1_000_000, "M"),
    (Family::Multiple, 1_000_000_000, "G"),
    (Family::Multiple, 1_000_000_000_000, "T"),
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
        let word = Some(word.trim_end_matches('.')).filter(|it| it.len() <= 10)?;
        BY_SPELLING.get(word).or_else(|| BY_SPELLING.get(word.to_lowercase().as_str())).copied()
    }

    /// The unit as a computer's resources have it, or else as other things do.
    pub fn for_hardware(self, is_hardware: bool) -> Option<Self> {
        match (self.spelling(), is_hardware) {
            ("mi", true) => Self::named("Mi"),
            ("G" | "T", false) => Self::named(&self.spelling().to_lowercase()),
            _ => Some(self).filter(|_| is_hardware || self.family() != Family::Multiple),
        }
    }

    fn spelling(self) -> &'static str {
        UNITS.get(self.0).and_then(|unit| unit.2.split(' ').next()).unwrap_or_default()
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

    pub fn is_money(self) -> bool {
        self.family() == Family::Money
    }

    pub fn is_percent(self) -> bool {
        self.family() == Family::Percent
    }

    pub fn is_bytes(self) -> bool {
        matches!(self.family(), Family::Bytes | Family::Multiple)
    }

    pub fn lasts(self, milliseconds: u64) -> bool {
        self.family() == Family::Time && self.size() == Some(milliseconds)
    }

    fn family(self) -> Family {
        UNITS.get(self.0).map_or(Family::Money, |unit| unit.0)
    }

    /// In its family's least unit, if that is exact.
    pub fn size(self) -> Option<u64> {
        UNITS.get(self.0).map(|unit| unit.1).filter(|&size| size > 0)
    }

    /// Whether the two measure the same kind of thing.
    pub fn is_akin(self, other: Self) -> bool {
        self == other
            || (self.is_bytes() && other.is_bytes())
            || (self.family() == other.family() && self.family() != Family::Other)
    }

    pub fn is_same(self, other: Self) -> bool {
        self == other || (self.lasts(HOUR) && other.lasts(HOUR))
    }
}
