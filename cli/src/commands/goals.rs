//! The arguments that rank goals.

use anyhow::{Context, Result, ensure};
use clap::Args;
use gapfit::model::{Goal, Instance, Number, Objective, count};

use super::choices::choice;

/// Skips a goal, so that the next value of the flag is for the next goal.
const SKIP: &str = "none";

#[derive(Args)]
#[command(next_help_heading = "Goals")]
pub struct Goals {
    /// What to optimise, in place of all the file's goals [default: what the file says, or min-cost]
    #[arg(long, value_parser = choice::<Objective>())]
    pub objective: Option<Objective>,
    /// The next goal, in place of the file's later ones; may be repeated
    #[arg(long, value_name = "OBJECTIVE", value_parser = choice::<Objective>(), hide_possible_values = true)]
    then: Vec<Objective>,
    /// Later goals may worsen the first by this much, as in 1% or 0.01; repeat it for the second goal, and so on
    #[arg(long, value_name = "SHARE", value_parser = share, allow_negative_numbers = true)]
    within: Vec<Number>,
    /// Any value of the first goal this good counts as equal to it; repeat it for the second goal, and so on, with `none` to skip one
    #[arg(long, value_name = "VALUE", allow_negative_numbers = true)]
    enough: Vec<String>,
}

impl Goals {
    /// Puts what the flags say in place of what the file does. The reader has set the objective.
    pub fn apply(&self, instance: &mut Instance) -> Result<()> {
        if self.then.is_empty() && self.within.is_empty() && self.enough.is_empty() {
            return Ok(());
        }
        let mut goals = instance.stated_goals().into_owned();
        if !self.then.is_empty() {
            goals.splice(1.., self.then.iter().copied().map(Goal::from));
        }
        for (flag, given) in [("--within", self.within.len()), ("--enough", self.enough.len())] {
            let stated = count(goals.len(), "goal");
            ensure!(given <= goals.len(), "{flag} is given {given} times, for {stated}");
        }
        for (goal, share) in goals.iter_mut().zip(&self.within) {
            goal.within = Some(share.clone()).filter(|share| *share != Number::ZERO);
        }
        for (goal, text) in goals.iter_mut().zip(&self.enough).filter(|(_, text)| *text != SKIP) {
            goal.set_enough(text).with_context(|| format!("--enough for {}", goal.objective))?;
        }
        instance.set_goals(goals);
        Ok(())
    }
}

fn share(text: &str) -> Result<Number> {
    let share = Number::parse_share(text).ok().filter(|share| !share.is_negative());
    let share = share.context("expected a percentage or a fraction, such as 1% or 0.01")?;
    let is_clear = share < 1.into() || text.ends_with('%');
    ensure!(is_clear, "as a fraction that is 100% or more: did you mean {text}%?");
    Ok(share)
}
