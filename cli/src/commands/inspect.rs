//! `gapfit inspect`.

use anyhow::Result;
use clap::Args;
use gapfit::write;

use super::input::Input;
use super::{Exit, print};

const EXAMPLES: &str = "\
If the file is refused, the roles that were settled by then are shown before the error.

Examples:
  gapfit inspect week.xlsx
  gapfit inspect weeks.xlsx --sheet 'Week 14'";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Inspect {
    #[command(flatten)]
    input: Input,
}

impl Inspect {
    pub fn run(&self) -> Result<Exit> {
        let (instances, readings) = self.input.inspect();
        print(&write::readings(&readings))?;
        let instances = instances?;
        for (position, instance) in &instances {
            if instances.len() > 1 {
                print(&format!("Instance {position} of {}\n", instances.len()))?;
            }
            print(&write::totals(instance))?;
        }
        Ok(Exit::Success)
    }
}
