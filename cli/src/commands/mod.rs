//! The subcommands, one file each.

mod algorithms;
mod bench;
mod check;
mod choices;
mod convert;
mod generate;
mod goals;
mod init;
mod input;
mod inspect;
mod moves;
mod signals;
mod solve;
mod watchdog;

use std::ffi::OsString;
use std::io::{self, ErrorKind, Write};

use anyhow::{Context, Result};
use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;
use gapfit::model::printable;
use gapfit::write::Destination;

const EXAMPLES: &str = "\
Examples:
  gapfit init week.csv                      Write a template to fill in
  gapfit inspect week.xlsx                  Show how a file is read
  gapfit solve week.csv                     Print a plan
  gapfit solve week.xlsx --output plan.csv --report plan.html
  gapfit check week.csv plan.csv            Verify a plan that was changed by hand
  gapfit convert week.csv --to lp           Write a model for a MIP solver

Exit codes:
  0 a feasible plan    2 bad usage or input    3 infeasible    4 nothing found";

const COMPLETION_EXAMPLES: &str = "\
Examples:
  source <(gapfit completions bash)
  gapfit completions fish > ~/.config/fish/completions/gapfit.fish";

/// Assign jobs to agents within their capacities, at the least cost, the most profit or the
/// lowest peak load
#[derive(Parser)]
#[command(name = "gapfit", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Find a plan for a problem
    Solve(Box<solve::Solve>),
    /// Verify a plan, and list the rules that it breaks
    Check(check::Check),
    /// Show how a problem is read: the role of each sheet, row and column, and the totals
    Inspect(inspect::Inspect),
    /// Write a problem as JSON, OR-Library text, an LP model or C tables
    Convert(convert::Convert),
    /// Write a small problem to start from
    Init(init::Init),
    /// List the search methods, with their parameters and defaults
    Algorithms(algorithms::Algorithms),
    /// Write a random problem of a family from the literature
    Generate(generate::Generate),
    /// Run search methods on a folder of problems, against the best known values
    Bench(bench::Bench),
    /// Print a shell's completion script
    #[command(after_help = COMPLETION_EXAMPLES)]
    Completions {
        /// The shell
        shell: Shell,
    },
}

/// The exit codes. Of several instances' codes, the highest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    Success = 0,
    BadInput = 2,
    Infeasible = 3,
    NothingFound = 4,
}

/// Runs the command that `arguments` name, the first of which is the program's. Returns the exit code.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let command = Cli::parse_from(arguments).command;
    let exit = signals::listen().and_then(|()| match command {
        Command::Solve(solve) => solve.run(),
        Command::Check(check) => check.run(),
        Command::Inspect(inspect) => inspect.run(),
        Command::Convert(convert) => convert.run(),
        Command::Init(init) => init.run(),
        Command::Algorithms(algorithms) => algorithms.run(),
        Command::Generate(generate) => generate.run(),
        Command::Bench(bench) => bench.run(),
        Command::Completions { shell } => completions(shell),
    });
    exit.unwrap_or_else(|error| {
        tell("error", &format!("{error:#}"));
        Exit::BadInput
    }) as u8
}

fn completions(shell: Shell) -> Result<Exit> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "gapfit", &mut script);
    print(&String::from_utf8(script)?)?;
    Ok(Exit::Success)
}

/// Writes to standard output. A reader that has seen enough, such as `head`, is no error.
fn print(text: &str) -> Result<()> {
    let write = || io::stdout().write_all(text.as_bytes()).and_then(|()| io::stdout().flush());
    match signals::to_stream(write) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

/// Replaces a file's content, or prints without one.
fn save(file: Option<&Destination>, text: &str) -> Result<()> {
    file.map_or_else(|| print(text), |file| signals::to_file(file, || file.write(text)))
}

/// Writes one line to standard error, where a failure could not be reported anyway.
fn tell(kind: &str, message: &str) {
    let _ = signals::to_stream(|| writeln!(io::stderr(), "{kind}: {}", printable(message)));
}
