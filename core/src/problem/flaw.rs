//! What can be wrong with a limit, a set-up or a goal.

use core::fmt;

/// What is wrong with a limit, a set-up or a goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Flaw {
    /// A code or a flag is unknown, or a field is set without its flag. Only C can state that.
    Codes,
    /// It names a resource that does not exist, or one beside a goal other than utilisation.
    Resource,
    /// It is per zone, and the agents have no zones.
    NoZones,
    /// It names a set or a job that does not exist.
    Jobs,
    /// It has neither a floor nor a ceiling.
    NoBound,
    /// One of its lists does not lie within [`Limits::lists`](crate::Limits::lists).
    List,
    /// Its price, its cost or one of its demands is below zero.
    Negative,
    /// A floor, a ceiling or `enough` is beyond ±2^60; or with it the soft limits could charge more
    /// than 2^60 in all, or the set-ups add up to more than 2^51.
    TooLarge,
    /// It is the first goal, and is not the problem's objective.
    NotTheObjective,
    /// It comes after [`MAX_GOALS`](crate::MAX_GOALS) others.
    TooMany,
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Codes => "has an unknown code or flag, or a field without its flag",
            Self::Resource => "names a resource that does not exist, or where none applies",
            Self::NoZones => "is per zone, but the agents have no zones",
            Self::Jobs => "names a set or a job that does not exist",
            Self::NoBound => "has neither a floor nor a ceiling",
            Self::List => "has a list that does not lie within the lists",
            Self::Negative => "has a negative price, cost or demand",
            Self::TooLarge => "has numbers so large that a sum could overflow",
            Self::NotTheObjective => "comes first, but is not the problem's objective",
            Self::TooMany => "is one more than a problem may have",
        })
    }
}
