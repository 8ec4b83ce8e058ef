//! `gapfit algorithms`.

use std::fmt::Write;

use anyhow::Result;
use clap::{Args, ValueEnum};

use super::{Exit, print};
use crate::algorithm::AlgorithmName;
use crate::parameters::Description;

const EXAMPLES: &str = "\
Examples:
  gapfit algorithms tabu
  gapfit solve gap12.txt --algorithm tabu --param restriction=r2 --param tenure=0.2";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Algorithms {
    /// The algorithm to describe [default: all]
    #[arg(value_enum, hide_possible_values = true)]
    name: Option<AlgorithmName>,
}

impl Algorithms {
    pub fn run(&self) -> Result<Exit> {
        let names =
            self.name.as_ref().map_or(AlgorithmName::value_variants(), std::slice::from_ref);
        let descriptions = names.iter().map(|&name| describe(name)).collect::<Result<Vec<_>>>()?;
        print(&descriptions.join("\n"))?;
        Ok(Exit::Success)
    }
}

fn describe(name: AlgorithmName) -> Result<String> {
    let purpose = name.to_possible_value().and_then(|value| value.get_help().cloned());
    let mut text = format!("{name}: {}\n", purpose.unwrap_or_default());
    for Description { name, value, help } in name.configure(&[])?.1 {
        writeln!(text, "  {:<24} {help}", format!("{name}={value}"))?;
    }
    Ok(text)
}
