//! A row: a sum on one agent, between a floor and a ceiling.
//!
//! The search keeps each sum as its *slack*, the capacity less the use. A ceiling is then a least
//! slack, and a floor a greatest one.

use core::ops::{Add, Sub};

use bytemuck::{Pod, Zeroable};

/// Exact integers, or the floats of a hot loop that only guides.
pub(crate) trait Amount:
    Copy + Default + PartialOrd + Add<Output = Self> + Sub<Output = Self>
{
}
impl Amount for i64 {}
impl Amount for f32 {}

/// How far `amount` lies above `limit`, or zero.
#[inline(always)]
fn excess<T: Amount>(amount: T, limit: T) -> T {
    if amount > limit { amount - limit } else { T::default() }
}

/// How far a row that has only its capacity to keep is past it.
#[inline(always)]
pub(crate) fn overload<T: Amount>(slack: T) -> T {
    excess(T::default(), slack)
}

/// What using `added` more, or less if it is negative, adds to that overload.
#[inline(always)]
pub(crate) fn overload_growth<T: Amount>(slack: T, added: T) -> T {
    excess(added, slack) - overload(slack)
}

/// The same for a demand, which is not negative, in fewer steps.
#[inline(always)]
pub(crate) fn added_overload<T: Amount>(slack: T, demand: T) -> T {
    excess(demand, excess(slack, T::default()))
}

/// The slacks that a row allows.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Row {
    /// Zero, unless a peak objective has lowered the ceiling below the capacity.
    pub least_slack: i64,
    /// The capacity less the floor.
    pub most_slack: i64,
}

impl Row {
    /// How far the row is above its ceiling.
    #[inline(always)]
    pub fn overload(self, slack: i64) -> i64 {
        excess(self.least_slack, slack)
    }

    /// How far the row is below its floor.
    #[inline(always)]
    pub fn shortfall(self, slack: i64) -> i64 {
        excess(slack, self.most_slack)
    }
}
