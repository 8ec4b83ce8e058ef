//! A budget: one count over the whole plan, with a limit.

use super::{overload, overload_growth};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Budget {
    pub limit: i64,
    pub spent: i64,
}

impl Budget {
    /// No count of jobs or agents reaches this.
    const UNLIMITED: i64 = 1 << 32;

    pub fn new(limit: Option<u32>) -> Self {
        Self { limit: limit.map_or(Self::UNLIMITED, i64::from), spent: 0 }
    }

    pub fn is_limited(&self) -> bool {
        self.limit != Self::UNLIMITED
    }

    pub fn violation(&self) -> i64 {
        overload(self.limit - self.spent)
    }

    /// What spending `added` more adds to the violation.
    pub fn growth(&self, added: i64) -> i64 {
        overload_growth(self.limit - self.spent, added)
    }
}
