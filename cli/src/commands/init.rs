//! `gapfit init`.

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use clap::Args;
use gapfit::read::{Format, Reader, extension, is_standard_input};
use gapfit::write::{self, Destination};

use super::{Exit, print, save};

const TEMPLATE: &str = include_str!("template.csv");

const EXAMPLES: &str = "\
Examples:
  gapfit init week.csv
  gapfit init week.json";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Init {
    /// The .csv or .json file to create; - prints the CSV
    #[arg(value_name = "FILE", default_value = "problem.csv")]
    path: PathBuf,
    /// Replace the file if it exists
    #[arg(long)]
    force: bool,
}

impl Init {
    pub fn run(&self) -> Result<Exit> {
        let name = self.path.display();
        let text = match extension(&self.path).as_str() {
            _ if is_standard_input(&self.path) => return print(TEMPLATE).map(|()| Exit::Success),
            "csv" => TEMPLATE.into(),
            "json" => write::named_json(
                &Reader::default().problems(TEMPLATE.as_bytes(), Some(Format::Csv))?[0],
            ),
            _ => bail!(
                "{name}: a template is .csv or .json; a spreadsheet can save the CSV as .xlsx"
            ),
        };
        ensure!(self.force || !self.path.exists(), "{name} exists: pass --force to replace it");
        save(Some(&Destination::new(&self.path, &[])?), &text)?;
        print(&format!(
            "Wrote {name}. Put in your own agents and jobs, then run: gapfit solve {name}\n"
        ))?;
        Ok(Exit::Success)
    }
}
