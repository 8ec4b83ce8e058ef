//! `gapfit convert`.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::{Args, ValueEnum};
use gapfit::model::Instance;
use gapfit::write::{self, Destination};

use super::input::{Input, name_of};
use super::moves::Moves;
use super::{Exit, save, tell};

const EXAMPLES: &str = "\
Examples:
  gapfit convert week.xlsx --to json
  gapfit convert week.csv --to lp --output week.lp
  gapfit convert tasks.json --to c --name tasks --output tasks.h";

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Target {
    /// Named JSON if the problem has names, and otherwise matrix JSON
    Json,
    /// Matrix JSON, without names
    MatrixJson,
    /// OR-Library text: one resource, and no rules but forbidden pairs and pins
    Orlib,
    /// The LP format, which MIP solvers read
    Lp,
    /// A C header with const tables and the size of the workspace
    C,
}

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Convert {
    #[command(flatten)]
    input: Input,
    /// The format to write
    #[arg(long, value_enum, value_name = "FORMAT")]
    to: Target,
    /// Write to this file [default: standard output]
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// With --to c: the problem's identifier, and the prefix of its tables and macros [default:
    /// problem]
    #[arg(long, value_name = "IDENTIFIER")]
    name: Option<String>,
    #[command(flatten)]
    moves: Moves,
}

impl Convert {
    pub fn run(&self) -> Result<Exit> {
        ensure!(self.name.is_none() || self.to == Target::C, "--name applies only to --to c");
        let inputs =
            Vec::from_iter(self.moves.from.iter().chain([&self.input.path]).map(PathBuf::as_path));
        let file = self.output.as_ref().map(|path| Destination::new(path, &inputs)).transpose()?;
        let mut instances = self.input.read_sparing(file.as_ref().as_slice(), &mut Vec::new())?;
        self.moves.apply(&self.input, &mut instances, &mut Vec::new())?;
        let instances: Vec<_> = instances.into_iter().map(|it| it.1).collect();
        if self.to != Target::Orlib {
            self.input.require_one(&instances, "this format")?;
        }
        let mut warnings = Vec::new();
        let text =
            self.text(&instances, &mut warnings).with_context(|| name_of(&self.input.path))?;
        warnings.iter().for_each(|warning| tell("warning", warning));
        save(file.as_ref(), &text)?;
        Ok(Exit::Success)
    }

    fn text(&self, instances: &[Instance], warnings: &mut Vec<String>) -> Result<String> {
        let first = &instances[0];
        match self.to {
            Target::Json if first.is_named() => Ok(write::named_json(first)),
            Target::Json | Target::MatrixJson => Ok(write::matrix_json(first)),
            Target::Orlib => write::or_library(instances, warnings),
            Target::Lp => write::lp(first, warnings),
            Target::C => {
                write::c_tables(first, self.name.as_deref().unwrap_or("problem"), warnings)
            }
        }
    }
}
