//! `gapfit check`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use gapfit::model::Assessment;
use gapfit::read::Strictness;
use gapfit::write;

use super::input::Input;
use super::moves::Moves;
use super::{Exit, print};

const EXAMPLES: &str = "\
The exit code is 0 if the plan meets every rule, and 3 if it does not.

Examples:
  gapfit check week.csv plan.csv
  gapfit solve week.json --json | gapfit check week.json - --json";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    #[command(flatten)]
    input: Input,
    /// The plan: CSV or xlsx with the columns `job` and `agent`, or JSON as `solve` writes it
    #[arg(help_heading = "Arguments")]
    plan: PathBuf,
    /// Print one JSON object
    #[arg(long, help_heading = "Output")]
    json: bool,
    #[command(flatten)]
    moves: Moves,
}

impl Check {
    pub fn run(&self) -> Result<Exit> {
        let mut warnings = Vec::new();
        let mut instances = self.input.read(&mut warnings)?;
        self.input.require_one(&instances, "check")?;
        self.moves.apply(&self.input, &mut instances, &mut warnings)?;
        let (_, instance) = &instances[0];
        let plan =
            self.input.read_plan(&self.plan, instance, Strictness::SameProblem, &mut warnings)?;
        let plan = Assessment::new(instance, plan);
        print(&match self.json {
            true => write::check_json(instance, &plan, &warnings),
            false => write::check_summary(instance, &plan),
        })?;
        Ok(if plan.is_feasible() { Exit::Success } else { Exit::Infeasible })
    }
}
