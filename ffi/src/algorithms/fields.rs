//! How the fields of a parameter struct travel between C and the core.

use gapfit_core::algorithms::{Aspiration, Desirability, Restriction, Selection};

use crate::arguments::{choice, switch};
use crate::failure::Failure;

/// Each of the other four in turn; the best result is kept.
pub const GAPFIT_DESIRABILITY_ALL: u32 = 0;
/// A low cost, or a high profit.
pub const GAPFIT_DESIRABILITY_COST: u32 = 1;
/// A high saving on the dearest or least profitable pair, per unit of demand.
pub const GAPFIT_DESIRABILITY_COST_PER_DEMAND: u32 = 2;
/// A low demand.
pub const GAPFIT_DESIRABILITY_DEMAND: u32 = 3;
/// A low share of the agent's capacity.
pub const GAPFIT_DESIRABILITY_CAPACITY_SHARE: u32 = 4;

/// The first move that improves.
pub const GAPFIT_SELECTION_FIRST: u32 = 0;
/// The best move of the whole neighbourhood.
pub const GAPFIT_SELECTION_BEST: u32 = 1;

/// A move is tabu if both of its jobs return to agents that they left lately.
pub const GAPFIT_RESTRICTION_R1: u32 = 0;
/// A move is tabu if either of its jobs does.
pub const GAPFIT_RESTRICTION_R2: u32 = 1;

/// A tabu move is never made.
pub const GAPFIT_ASPIRATION_NONE: u32 = 0;
/// A tabu move is allowed if it beats the best assignment of the run.
pub const GAPFIT_ASPIRATION_A1: u32 = 1;
/// A tabu move is allowed if it beats the assignments that its jobs' last moves led to.
pub const GAPFIT_ASPIRATION_A2: u32 = 2;

/// A field of the core's, which C holds as a `C`.
pub(super) trait Field<C>: Sized {
    fn to_c(self) -> C;
    fn from_c(value: C, name: &'static str) -> Result<Self, Failure>;
}

impl<T> Field<T> for T {
    fn to_c(self) -> T {
        self
    }

    fn from_c(value: T, _: &'static str) -> Result<T, Failure> {
        Ok(value)
    }
}

impl Field<u32> for bool {
    fn to_c(self) -> u32 {
        self.into()
    }

    fn from_c(value: u32, name: &'static str) -> Result<Self, Failure> {
        switch(value, name)
    }
}

/// Lists each enum's values in the order of their codes.
macro_rules! coded {
    ($($type:ident: $($value:ident),+;)+) => {$(
        impl Field<u32> for $type {
            fn to_c(self) -> u32 {
                [$(Self::$value),+].iter().take_while(|&&value| value != self).count() as u32
            }

            fn from_c(code: u32, name: &'static str) -> Result<Self, Failure> {
                choice(code, &[$(Self::$value),+], name)
            }
        }
    )+};
}

coded! {
    Desirability: All, Cost, CostPerDemand, Demand, CapacityShare;
    Selection: First, Best;
    Restriction: R1, R2;
    Aspiration: None, A1, A2;
}

/// Implements `Parameters` for a C struct whose fields have the same names as the core's.
macro_rules! mirror_fields {
    ($parameters:ident, $algorithm:ident, $($field:ident),+ $(,)?) => {
        impl Parameters for $parameters {
            type Algorithm = $algorithm;

            fn from_algorithm(algorithm: &$algorithm) -> Self {
                Self { struct_size: struct_size::<Self>(), $($field: algorithm.$field.to_c()),+ }
            }

            fn to_algorithm(&self) -> Result<$algorithm, Failure> {
                let mut algorithm = $algorithm::default();
                $(algorithm.$field = Field::from_c(self.$field, stringify!($field))?;)+
                Ok(algorithm)
            }
        }
    };
}

pub(super) use mirror_fields;
