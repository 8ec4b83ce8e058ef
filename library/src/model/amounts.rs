//! An amount that is stated once for all, or for each job, agent or zone.

use super::{Number, Table};

/// One amount for all, or one for each. Any may be absent.
#[derive(Clone, Debug, PartialEq)]
pub enum Amounts {
    /// The same for all.
    Same(Option<Number>),
    /// By index.
    Each(Table),
}

impl Amounts {
    /// No amount for any.
    pub const NONE: Self = Self::Same(None);

    /// The amount of the job, agent or zone at `index`.
    #[inline]
    pub fn get(&self, index: usize) -> Option<Number> {
        match self {
            Self::Same(amount) => amount.clone(),
            Self::Each(table) => table.get(index),
        }
    }

    /// Gives one of `count` jobs, agents or zones an amount of its own.
    pub fn set(&mut self, index: usize, count: usize, amount: Option<Number>) {
        match self {
            Self::Each(table) => table.set(index, amount),
            Self::Same(same) => {
                let of = |at| if at == index { amount.clone() } else { same.clone() };
                *self = Self::Each((0..count).map(of).collect());
            }
        }
    }

    /// The amounts that are present, as they are stated.
    pub fn stated(&self) -> impl Iterator<Item = Number> {
        let count = match self {
            Self::Same(_) => 1,
            Self::Each(table) => table.len(),
        };
        (0..count).filter_map(|index| self.get(index))
    }

    /// Whether any amount is present.
    pub fn has_any(&self) -> bool {
        self.stated().next().is_some()
    }

    /// Whether every amount is 0 or absent.
    pub fn is_zero(&self) -> bool {
        self.stated().all(|amount| amount == Number::ZERO)
    }

    /// Whether there is an entry for each of `count`.
    pub(super) fn covers(&self, count: usize) -> bool {
        !matches!(self, Self::Each(table) if table.len() != count)
    }
}

impl Default for Amounts {
    fn default() -> Self {
        Self::NONE
    }
}

impl From<Number> for Amounts {
    fn from(amount: Number) -> Self {
        Self::Same(Some(amount))
    }
}
