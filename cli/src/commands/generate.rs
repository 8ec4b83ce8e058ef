//! `gapfit generate`.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::Args;
use gapfit::write::{self, Destination};

use super::{Exit, save};
use crate::generate::{Family, Recipe};

const EXAMPLES: &str = "\
The problem is written as matrix JSON. Nothing ensures that it is feasible.

Examples:
  gapfit generate d --agents 10 --jobs 100 --seed 7 | gapfit solve -
  gapfit generate c --agents 20 --jobs 200 --resources 4 --output c20200.json
  gapfit generate peak-load --agents 5 --jobs 75 --demands 15-25 --qualified 0.7
  gapfit generate osman --agents 5 --jobs 15 | gapfit convert - --to orlib";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Generate {
    /// The kind of problem
    #[arg(value_enum, ignore_case = true)]
    family: Family,
    /// The number of agents
    #[arg(long, value_name = "N")]
    agents: usize,
    /// The number of jobs
    #[arg(long, value_name = "N")]
    jobs: usize,
    /// Each further resource takes 75% to 125% of the first [default: 1, and 5 for peak-load]
    #[arg(long, value_name = "N")]
    resources: Option<usize>,
    /// Capacity over an even share of the demands; not for a and b [default: 0.8, and 1.4 for
    /// peak-load]
    #[arg(long, value_name = "FACTOR")]
    capacity_factor: Option<f64>,
    /// The chance that an agent may take a job; one agent always may
    #[arg(long, value_name = "CHANCE", default_value_t = 1.0)]
    qualified: f64,
    /// For peak-load: the range of the first resource's demands [default: 5-25]
    #[arg(long, value_name = "LEAST-MOST", value_parser = range)]
    demands: Option<(u16, u16)>,
    /// Another seed gives another problem
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Write to this file [default: standard output]
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Generate {
    pub fn run(&self) -> Result<Exit> {
        let file = self.output.as_ref().map(|path| Destination::new(path, &[])).transpose()?;
        let text = write::matrix_json(&self.recipe()?.generate()?);
        save(file.as_ref(), &text)?;
        Ok(Exit::Success)
    }

    fn recipe(&self) -> Result<Recipe> {
        let Self { family, agents, jobs, qualified, seed, .. } = *self;
        let is_peak_load = family == Family::PeakLoad;
        ensure!(is_peak_load || self.demands.is_none(), "--demands applies only to peak-load");
        ensure!(
            self.capacity_factor.is_none() || !matches!(family, Family::A | Family::B),
            "types a and b have a rule of their own for capacities: use --capacity-factor with c"
        );
        let (resources, factor) = if is_peak_load { (5, 1.4) } else { (1, 0.8) };
        let capacity_factor = self.capacity_factor.unwrap_or(factor);
        ensure!((0.0..=1000.0).contains(&capacity_factor), "--capacity-factor is from 0 to 1000");
        ensure!((0.0..=1.0).contains(&qualified), "--qualified is a chance from 0 to 1");
        let (resources, demands) =
            (self.resources.unwrap_or(resources), self.demands.unwrap_or((5, 25)));
        Ok(Recipe { family, agents, jobs, resources, demands, capacity_factor, qualified, seed })
    }
}

fn range(text: &str) -> Result<(u16, u16)> {
    let ends =
        text.split_once('-').and_then(|(least, most)| least.parse().ok().zip(most.parse().ok()));
    ends.filter(|(least, most)| least <= most)
        .context("expected two whole numbers up to 65535, the smaller first, as in 5-25")
}
