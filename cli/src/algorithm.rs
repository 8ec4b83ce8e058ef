//! Which algorithm runs. To add one, give it a variant and an arm in `configure`.

use std::fmt;

use anyhow::{Context, Result};
use clap::{Args, ValueEnum};
use gapfit_core::algorithms::{
    Annealing, Auto, Bees, ChainedShift, Compact, Descent, Exact, IteratedTabu, LocalSearch,
    Matching, Mth, Tabu,
};

use crate::parameters::{self, Description, Parameters, Setting};
use crate::search::{Engine, Threaded};

/// The values of `--algorithm`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum AlgorithmName {
    /// Every method, each where it helps; stops once the answer is proved
    #[default]
    Auto,
    /// Branch and bound
    Exact,
    /// Local search alone, in the least memory
    LocalSearch,
    /// Prices and local search, as small firmware runs them
    Compact,
    /// Augmenting paths: exact and fast where every limit counts jobs
    Matching,
    /// Martello and Toth's regret construction (Osman 1995)
    Mth,
    /// Descent by λ-interchanges (Osman 1995)
    Descent,
    /// Simulated annealing with temperature resets (Osman 1995)
    Annealing,
    /// Tabu search with long-term memory (Osman 1995)
    Tabu,
    /// Tabu search with chained shifts (Yagiura et al. 2004)
    ChainedShift,
    /// The bees algorithm with ejection chains (Özbakır et al. 2010)
    Bees,
    /// Multi-start iterated tabu search, for min-max-load (Bektur 2020)
    IteratedTabu,
}

/// An algorithm that is ready to run, and the parameters that it has.
type Configured = (Box<dyn Engine>, Vec<Description>);

impl AlgorithmName {
    /// The algorithm with `settings` applied to its defaults.
    pub fn configure(self, settings: &[Setting]) -> Result<Configured> {
        fn configure<A: Parameters + Threaded>(settings: &[Setting]) -> Result<Configured> {
            let algorithm: A = parameters::configure(settings)?;
            let descriptions = parameters::describe(&algorithm);
            Ok((Box::new(algorithm), descriptions))
        }
        let configure = match self {
            Self::Auto => configure::<Auto>,
            Self::Exact => configure::<Exact>,
            Self::LocalSearch => configure::<LocalSearch>,
            Self::Compact => configure::<Compact>,
            Self::Matching => configure::<Matching>,
            Self::Mth => configure::<Mth>,
            Self::Descent => configure::<Descent>,
            Self::Annealing => configure::<Annealing>,
            Self::Tabu => configure::<Tabu>,
            Self::ChainedShift => configure::<ChainedShift>,
            Self::Bees => configure::<Bees>,
            Self::IteratedTabu => configure::<IteratedTabu>,
        };
        configure(settings).with_context(|| format!("--param for {self}"))
    }
}

impl fmt::Display for AlgorithmName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_possible_value().map_or(Ok(()), |value| f.pad(value.get_name()))
    }
}

/// The flags that select an algorithm.
#[derive(Args, Clone, Debug, Default)]
pub struct AlgorithmArgs {
    /// The search method
    #[arg(long, value_enum, default_value_t, value_name = "NAME")]
    pub algorithm: AlgorithmName,
    /// Set one of the method's parameters, which `gapfit algorithms` lists; may be repeated
    #[arg(long = "param", value_name = "NAME=VALUE")]
    pub settings: Vec<Setting>,
}

impl AlgorithmArgs {
    /// The algorithm with its parameters.
    pub fn choose(&self) -> Result<Box<dyn Engine>> {
        Ok(self.algorithm.configure(&self.settings)?.0)
    }
}
