//! Sets and lists an algorithm's parameters by name.

mod tables;

use std::str::FromStr;

use anyhow::{Context, Result, anyhow, bail, ensure};
use gapfit_core::{Algorithm, Error, Objective, Options, Problem, Solver};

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
    pub help: &'static str,
}

/// An algorithm whose fields can be reached by name.
pub trait Parameters: Algorithm {
    /// Each field with its name and help.
    fn fields(&mut self) -> Vec<(&'static str, &'static str, &mut dyn Value)>;
}

/// A field that can be written as text.
pub trait Value {
    /// The text for its value.
    fn show(&self) -> String;
    /// Takes its value from text.
    fn set(&mut self, text: &str) -> Result<()>;
}

macro_rules! plain_values {
    ($($type:ty: $expected:literal),+) => {$(
        impl Value for $type {
            fn show(&self) -> String {
                self.to_string()
            }

            fn set(&mut self, text: &str) -> Result<()> {
                *self = text.parse().map_err(|_| anyhow!("expected {}", $expected))?;
                Ok(())
            }
        }
    )+};
}

plain_values!(bool: "true or false", u32: "a whole number from 0 to 4294967295", f32: "a number");

/// An enum whose values have names.
trait Choice: Copy + PartialEq + 'static {
    const NAMES: &[(&str, Self)];
}

impl<T: Choice> Value for T {
    fn show(&self) -> String {
        T::NAMES.iter().filter(|(_, value)| value == self).map(|&(name, _)| name).collect()
    }

    fn set(&mut self, text: &str) -> Result<()> {
        let names = || T::NAMES.iter().map(|&(name, _)| name).collect::<Vec<_>>().join(", ");
        let found = T::NAMES.iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
        *self = found.with_context(|| format!("expected one of {}", names()))?.1;
        Ok(())
    }
}

/// The parameters with their values.
pub fn describe(algorithm: &impl Parameters) -> Vec<Description> {
    let mut algorithm = algorithm.clone();
    let fields = algorithm.fields().into_iter();
    fields.map(|(name, help, value)| Description { name, value: value.show(), help }).collect()
}

/// The defaults with `settings` applied, of which the last for a name counts.
pub fn configure<A: Parameters>(settings: &[Setting]) -> Result<A> {
    let mut algorithm = A::default();
    let mut fields = algorithm.fields();
    for Setting { name, value } in settings {
        let Some((_, _, field)) = fields.iter_mut().find(|(known, ..)| known == name) else {
            let names: Vec<_> = fields.iter().map(|&(known, ..)| known).collect();
            ensure!(!names.is_empty(), "this algorithm has no parameters");
            return Err(unknown("parameter", name, &names));
        };
        field.set(value).with_context(|| format!("{} is no value for `{name}`", quoted(value)))?;
    }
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
