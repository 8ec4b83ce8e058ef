//! The arguments that give a problem a current plan, and a price or a cap for leaving it.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::Args;
use gapfit::model::{Instance, Number, check_not_negative};
use gapfit::read::Strictness;

use super::input::{Input, name_of};

#[derive(Args)]
#[command(next_help_heading = "Moves")]
pub struct Moves {
    /// The current plan: a search starts from it, and moves count from it
    #[arg(long, value_name = "PLAN")]
    pub from: Option<PathBuf>,
    /// What each move of a job, or of a copy, costs [default: what the file says, or 0]
    #[arg(long, value_name = "COST", value_parser = move_cost, allow_negative_numbers = true)]
    move_cost: Option<Number>,
    /// The most moves [default: what the file says, or no limit]
    #[arg(long, value_name = "N")]
    max_moves: Option<usize>,
}

impl Moves {
    /// Puts what the flags say in place of what the file does.
    pub fn apply(
        &self,
        input: &Input,
        instances: &mut [(usize, Instance)],
        warnings: &mut Vec<String>,
    ) -> Result<()> {
        if self.from.is_some() {
            input.require_one(instances, "--from")?;
        }
        for (_, instance) in instances {
            if let Some(path) = &self.from {
                let plan = input.read_plan(path, instance, Strictness::EarlierProblem, warnings)?;
                instance.current_plan = (&plan).into();
                instance.check().with_context(|| name_of(&input.path))?;
            }
            ensure!(
                self.move_cost.is_none() || instance.has_current_plan(),
                "--move-cost needs a plan to count moves from: pass --from <PLAN>"
            );
            if let Some(cost) = &self.move_cost {
                instance.move_cost = cost.clone().into();
            }
            instance.max_moves = self.max_moves.or(instance.max_moves);
            instance.check_moves().with_context(|| name_of(&input.path))?;
        }
        Ok(())
    }
}

fn move_cost(text: &str) -> Result<Number> {
    Ok(check_not_negative("move cost", Some(text.parse()?))?.unwrap_or(Number::ZERO))
}
