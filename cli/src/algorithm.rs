//! Which algorithm runs. To add one, give it a variant and an arm in `choose`.

use anyhow::Result;
use clap::{Args, ValueEnum};
use gapfit_core::algorithms::{Auto, Exact, LocalSearch};

use crate::search::Engine;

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
}

/// The flags that select an algorithm.
#[derive(Args, Clone, Debug, Default)]
pub struct AlgorithmArgs {
    /// The search method
    #[arg(long, value_enum, default_value_t, value_name = "NAME")]
    pub algorithm: AlgorithmName,
}

impl AlgorithmArgs {
    /// The algorithm with its parameters.
    pub fn choose(&self) -> Result<Box<dyn Engine>> {
        Ok(match self.algorithm {
            AlgorithmName::Auto => Box::new(Auto::default()),
            AlgorithmName::Exact => Box::new(Exact::default()),
            AlgorithmName::LocalSearch => Box::new(LocalSearch::default()),
        })
    }
}
