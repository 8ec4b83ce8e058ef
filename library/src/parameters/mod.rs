//! Sets and lists an algorithm's parameters by name.

use std::str::FromStr;

use anyhow::{Context, Result, bail, ensure};
pub use gapfit_core::parameters::Parameters;
use gapfit_core::parameters::{Choices, Field, Kind};
use gapfit_core::{Error, Objective, Options, Problem, Solver};

use crate::model::{quoted, unknown};

/// One `--param NAME=VALUE`.
#[derive(Clone, Debug)]
pub struct Setting {
    name: String,
    value: String,
}

impl FromStr for Setting {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE")?;
        Ok(Self { name: name.trim().replace('-', "_"), value: value.trim().to_owned() })
    }
}

/// A parameter as `gapfit algorithms` shows it.
#[derive(Clone, Debug)]
pub struct Description {
    /// The field's name in Rust and C.
    pub name: &'static str,
    /// Its value, as `--param` takes it.
    pub value: String,
    /// What it means, and its range.
    pub help: String,
}

fn show(kind: Kind, word: u32) -> String {
    match kind {
        Kind::Count => word.to_string(),
        Kind::Real => f32::from_bits(word).to_string(),
        Kind::Switch => (word == 1).to_string(),
        Kind::Choice(choices) => choices.values[word as usize].name.to_owned(),
    }
}

fn parse(kind: Kind, text: &str) -> Result<u32> {
    match kind {
        Kind::Count => text.parse().ok().context("expected a whole number from 0 to 4294967295"),
        Kind::Real => text.parse().map(f32::to_bits).ok().context("expected a number"),
        Kind::Switch => text.parse::<bool>().map(u32::from).ok().context("expected true or false"),
        Kind::Choice(choices) => {
            let code =
                choices.values.iter().position(|value| value.name.eq_ignore_ascii_case(text));
            Ok(code.with_context(|| format!("expected one of {}", names_of(choices)))? as u32)
        }
    }
}

fn names_of(choices: &Choices) -> String {
    choices.values.iter().map(|value| value.name).collect::<Vec<_>>().join(", ")
}

/// The parameters with their values.
pub fn describe<A: Parameters>(algorithm: &A) -> Vec<Description> {
    let describe = |(index, &Field { name, help, kind }): (usize, &Field)| {
        let mut help = help.trim().trim_end_matches('.').to_owned();
        if let Kind::Choice(choices) = kind {
            help = format!("{help}: {}", names_of(choices));
        }
        Description { name, value: show(kind, algorithm.word(index)), help }
    };
    A::FIELDS.iter().enumerate().map(describe).collect()
}

/// The defaults with `settings` applied, of which the last for a name counts.
pub fn configure<A: Parameters>(settings: &[Setting]) -> Result<A> {
    let names: Vec<_> = A::FIELDS.iter().map(|field| field.name).collect();
    let mut words: Vec<_> = (0..names.len()).map(|index| A::default().word(index)).collect();
    for Setting { name, value } in settings {
        ensure!(!names.is_empty(), "this algorithm has no parameters");
        let index = names.iter().position(|known| known == name);
        let index = index.ok_or_else(|| unknown("parameter", name, &names))?;
        words[index] = parse(A::FIELDS[index].kind, value)
            .with_context(|| format!("{} is no value for `{name}`", quoted(value)))?;
    }
    let algorithm = A::from_words(|index| words[index])?;
    check_ranges(&algorithm)?;
    Ok(algorithm)
}

/// Has the core judge the values on an empty problem, so that a bad one is reported with its range,
/// and before any file is read.
fn check_ranges(algorithm: &impl Parameters) -> Result<()> {
    for objective in [Objective::MinCost, Objective::MinMaxLoad] {
        let problem = Problem::new(objective, 1, 0, &[])?;
        let mut workspace = vec![0; algorithm.workspace(problem.dimensions()).minimum];
        let refusal = Solver::new(&problem, algorithm, &Options::default(), &mut workspace).err();
        if let Some(Error::InvalidParameter { name }) = refusal
            && let Some(field) = describe(algorithm).iter().find(|field| field.name == name)
        {
            bail!("{} is out of range for `{name}` ({})", field.value, field.help);
        }
    }
    Ok(())
}
