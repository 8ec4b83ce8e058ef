//! `gapfit algorithms`.

use std::fmt::Write;

use anyhow::Result;
use clap::Args;
use gapfit::algorithm::AlgorithmName;
use gapfit::model::Choice;
use gapfit::parameters::{Description, Setting};
use gapfit::search::Engine;

use super::choices::choice;
use super::{Exit, print};

const EXAMPLES: &str = "\
Examples:
  gapfit algorithms tabu
  gapfit solve gap12.txt --algorithm tabu --param restriction=r2 --param tenure=0.2";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Algorithms {
    /// The algorithm to describe [default: all]
    #[arg(value_parser = choice::<AlgorithmName>(), hide_possible_values = true)]
    name: Option<AlgorithmName>,
}

impl Algorithms {
    pub fn run(&self) -> Result<Exit> {
        let names = self.name.as_ref().map_or(AlgorithmName::ALL, std::slice::from_ref);
        let descriptions = names.iter().map(|&name| describe(name)).collect::<Result<Vec<_>>>()?;
        print(&descriptions.join("\n"))?;
        Ok(Exit::Success)
    }
}

fn describe(name: AlgorithmName) -> Result<String> {
    let mut text = format!("{name}: {}\n", name.help());
    for Description { name, value, help } in name.configure(&[])?.1 {
        writeln!(text, "  {:<24} {help}", format!("{name}={value}"))?;
    }
    Ok(text)
}

/// The flags that select an algorithm.
#[derive(Args, Clone, Debug, Default)]
pub struct AlgorithmArgs {
    /// The search method
    #[arg(long, value_parser = choice::<AlgorithmName>(), default_value_t, value_name = "NAME")]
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
