//! How far a sum is past its limit. The search keeps each sum as its *slack*, the limit less the sum.

use core::ops::{Add, Sub};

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
