//! What a small build can leave out.
//!
//! The linker drops whole methods that no algorithm names, but not the branches that are inlined
//! into shared code. For those, each feature is a constant in the few predicates that guard them,
//! and a refusal where the problem is stated. Every build thus compiles the same source, and has
//! the same workspace sizes.

use super::{Error, Objective, Rules};

/// A cargo feature of this crate. All are on by default.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Feature {
    /// Pairs that are listed, or stated per job.
    PairForms,
    /// The objectives about loads and utilisation.
    Peaks,
    /// `together` and `copies`.
    Bundles,
    /// Limits and set-ups.
    Limits,
    /// Ranked goals, the objectives `MinMoves` and `MinPenalty`, and a move cost per job.
    Goals,
    /// The least overloaded assignment, the counts that show why nothing fits, and C's error details.
    Diagnosis,
    /// The methods of `auto` that suit only one shape of problem.
    Specialists,
    /// Second copies of hot loops, which are quicker for the usual problems.
    Speed,
    /// Under rules: their prices, and the trees that bound, prove and patch with them.
    Trees,
    /// Copies of a large table that suit a cache, and more than two million pairs stated per job.
    Large,
}

impl Feature {
    /// Whether this build has it.
    #[inline(always)]
    pub const fn is_built(self) -> bool {
        match self {
            Self::PairForms => cfg!(feature = "pair-forms"),
            Self::Peaks => cfg!(feature = "peaks"),
            Self::Bundles => cfg!(feature = "bundles"),
            Self::Limits => cfg!(feature = "limits"),
            Self::Goals => cfg!(feature = "goals"),
            Self::Diagnosis => cfg!(feature = "diagnosis"),
            Self::Specialists => cfg!(feature = "specialists"),
            Self::Speed => cfg!(feature = "speed"),
            Self::Trees => cfg!(feature = "trees"),
            Self::Large => cfg!(feature = "large"),
        }
    }

    /// Its name for cargo and CMake.
    #[inline(always)]
    pub const fn name(self) -> &'static str {
        match self {
            Self::PairForms => "pair-forms",
            Self::Peaks => "peaks",
            Self::Bundles => "bundles",
            Self::Limits => "limits",
            Self::Goals => "goals",
            Self::Diagnosis => "diagnosis",
            Self::Specialists => "specialists",
            Self::Speed => "speed",
            Self::Trees => "trees",
            Self::Large => "large",
        }
    }

    /// `stated`, or the default in a build that lacks the feature.
    #[inline(always)]
    pub(crate) fn or_default<T: Default>(self, stated: T) -> T {
        if self.is_built() { stated } else { T::default() }
    }

    /// Refuses a use of the feature in a build that lacks it.
    #[doc(hidden)]
    #[inline(always)]
    pub const fn admit(self, is_used: bool) -> Result<(), Error> {
        if is_used && !self.is_built() {
            Err(Error::NotBuilt { feature: self.name() })
        } else {
            Ok(())
        }
    }
}

impl Objective {
    #[inline(always)]
    pub(super) fn check_built(self) -> Result<(), Error> {
        let is_peak = matches!(self, Self::MinMaxLoad | Self::MaxMinLoad | Self::MinMaxUtilisation);
        Feature::Peaks.admit(is_peak)?;
        Feature::Goals.admit(matches!(self, Self::MinMoves | Self::MinPenalty))
    }

    /// The same objective, in a way that shows the optimiser which ones this build has refused.
    #[inline(always)]
    pub(crate) const fn as_built(self) -> Self {
        match self {
            Self::MaxProfit => self,
            Self::MinMaxLoad | Self::MaxMinLoad | Self::MinMaxUtilisation
                if Feature::Peaks.is_built() =>
            {
                self
            }
            Self::MinMoves | Self::MinPenalty if Feature::Goals.is_built() => self,
            _ => Self::MinCost,
        }
    }
}

impl Rules<'_> {
    pub(super) fn check_built(&self) -> Result<(), Error> {
        Feature::Bundles.admit(self.together.len() > 0 || !self.copies.is_empty())?;
        Feature::Limits.admit(
            !self.limits.each.is_empty() || self.setups.sets.len() + self.setups.cost.len() > 0,
        )?;
        Feature::Goals.admit(!self.goals.is_empty() || !self.move_cost.is_empty())?;
        let mut goals = self.goals.iter().filter_map(|goal| goal.rule());
        goals.try_for_each(|goal| goal.objective.check_built())
    }
}
