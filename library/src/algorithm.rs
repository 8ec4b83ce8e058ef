//! Which algorithm runs. To add one, give it a variant and an arm in `configure`.

use anyhow::{Context, Result};
use gapfit_core::algorithms::{
    Annealing, Auto, Bees, ChainedShift, Compact, Descent, Exact, IteratedTabu, LocalSearch,
    Matching, Mth, Tabu,
};

use crate::model::choice;
use crate::parameters::{self, Description, Parameters, Setting};
use crate::search::{Engine, Threaded};

choice! {
    /// A search method.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub enum AlgorithmName as "algorithm" {
        /// Every method, each where it helps; stops once the answer is proved
        #[default]
        Auto = "auto",
        /// Branch and bound
        Exact = "exact",
        /// Local search alone, in the least memory
        LocalSearch = "local-search",
        /// Prices and local search, as small firmware runs them
        Compact = "compact",
        /// Augmenting paths: exact and fast where every limit counts jobs
        Matching = "matching",
        /// Martello and Toth's regret construction (Osman 1995)
        Mth = "mth",
        /// Descent by λ-interchanges (Osman 1995)
        Descent = "descent",
        /// Simulated annealing with temperature resets (Osman 1995)
        Annealing = "annealing",
        /// Tabu search with long-term memory (Osman 1995)
        Tabu = "tabu",
        /// Tabu search with chained shifts (Yagiura et al. 2004)
        ChainedShift = "chained-shift",
        /// The bees algorithm with ejection chains (Özbakır et al. 2010)
        Bees = "bees",
        /// Multi-start iterated tabu search, for min-max-load (Bektur 2020)
        IteratedTabu = "iterated-tabu",
    }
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
