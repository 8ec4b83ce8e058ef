//! What to optimise.

use anyhow::Result;

use super::{Choice, Number, choice};

choice! {
    /// What to optimise.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub enum Objective as "objective" {
        /// The least sum of costs
        #[default]
        MinCost = "min-cost",
        /// The greatest sum; the costs are profits
        MaxProfit = "max-profit",
        /// The least largest sum on any one agent; the costs are loads
        MinMaxLoad = "min-max-load",
        /// The greatest smallest sum on any one agent; the costs are loads
        MaxMinLoad = "max-min-load",
        /// The least largest share in use of any capacity; the costs only forbid pairs
        MinMaxUtilisation = "min-max-utilisation" | "min-max-utilization",
        /// The fewest moves from the current plan
        MinMoves = "min-moves",
        /// The least charges of the soft limits
        MinPenalty = "min-penalty",
    }
}

impl Objective {
    /// A utilisation is rounded up to this many decimals.
    pub const UTILISATION_DECIMALS: u32 = 6;

    /// Reads an objective's name, in any letter case and with any joiner.
    pub fn parse(text: &str) -> Result<Self> {
        Self::named(text)
    }

    /// What an entry of the cost table is called.
    pub fn noun(self) -> &'static str {
        match self {
            Self::MaxProfit => "profit",
            Self::MinMaxLoad | Self::MaxMinLoad => "load",
            _ => "cost",
        }
    }

    /// What the objective's value is called.
    pub fn measure(self) -> &'static str {
        match self {
            Self::MinCost => "total cost",
            Self::MaxProfit => "total profit",
            Self::MinMaxLoad => "peak load",
            Self::MaxMinLoad => "least load",
            Self::MinMaxUtilisation => "peak utilisation",
            Self::MinMoves => "moves",
            Self::MinPenalty => "penalty",
        }
    }

    /// Whether more is better.
    pub fn is_maximised(self) -> bool {
        matches!(self, Self::MaxProfit | Self::MaxMinLoad)
    }

    /// Whether it is the total of all costs or profits.
    pub fn is_sum(self) -> bool {
        matches!(self, Self::MinCost | Self::MaxProfit)
    }

    /// Whether it is one agent's load.
    pub fn is_load(self) -> bool {
        matches!(self, Self::MinMaxLoad | Self::MaxMinLoad)
    }

    /// Whether one agent decides it.
    pub fn is_peak(self) -> bool {
        self.is_load() || self == Self::MinMaxUtilisation
    }

    /// Whether it reads the table of costs.
    pub fn counts_costs(self) -> bool {
        self.is_sum() || self.is_load()
    }

    /// The first version of the formats that has it.
    pub fn version(self) -> u32 {
        match self {
            Self::MinCost | Self::MaxProfit | Self::MinMaxLoad => 1,
            Self::MaxMinLoad | Self::MinMaxUtilisation => 2,
            Self::MinMoves | Self::MinPenalty => 3,
        }
    }

    /// Turns an amount of the objective into one to minimise, and back.
    pub fn minimised(self, amount: &Number) -> Number {
        if self.is_maximised() { -amount } else { amount.clone() }
    }
}

impl From<Objective> for gapfit_core::Objective {
    fn from(objective: Objective) -> Self {
        match objective {
            Objective::MinCost => Self::MinCost,
            Objective::MinMoves => Self::MinMoves,
            Objective::MinPenalty => Self::MinPenalty,
            Objective::MaxProfit => Self::MaxProfit,
            Objective::MinMaxLoad => Self::MinMaxLoad,
            Objective::MaxMinLoad => Self::MaxMinLoad,
            Objective::MinMaxUtilisation => Self::MinMaxUtilisation,
        }
    }
}
