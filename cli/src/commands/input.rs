//! The arguments that name a problem, which several subcommands share.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;
use gapfit::model::{Assignment, Instance, count};
use gapfit::read::{
    DecimalMark, Encoding, Hints, Reader, Reading, Strictness, encoding_named, is_standard_input,
};
use gapfit::write::Destination;

use super::choices::choice;
use super::goals::Goals;
use super::tell;

#[derive(Args)]
pub struct Input {
    /// The problem: CSV, xlsx, ods, xls, JSON or OR-Library text, or a folder of CSV files; - is standard
    /// input
    #[arg(value_name = "PROBLEM")]
    pub path: PathBuf,
    /// Which instance of a file that holds several, counted from 1
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u32).range(1..), help_heading = "Input")]
    instance: Option<u32>,
    /// Read only this sheet of a workbook, or file of a folder; may be repeated
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    sheet: Vec<String>,
    /// What a spreadsheet's row, column or sheet is: job, agent, skip, a heading such as "max jobs",
    /// or for a cell's text a number; may be repeated
    #[arg(long = "as", value_name = "NAME=ROLE", value_parser = role, allow_hyphen_values = true, help_heading = "Input")]
    roles: Vec<(String, String)>,
    /// The number of agents, for a list of jobs or a JSON object of names and durations
    #[arg(long, value_name = "N", help_heading = "Input")]
    agents: Option<usize>,
    /// The encoding of text without a byte-order mark, such as windows-1252 [default: utf-8]
    #[arg(long, value_name = "NAME", value_parser = encoding_named, help_heading = "Input")]
    encoding: Option<&'static Encoding>,
    /// The decimal mark in CSV files and in a workbook's text cells [default: detected]
    #[arg(long, value_parser = choice::<DecimalMark>(), value_name = "MARK", help_heading = "Input")]
    decimal: Option<DecimalMark>,
    #[command(flatten)]
    goals: Goals,
}

impl Input {
    /// The chosen instances, each with its position from 1.
    pub fn read(&self, warnings: &mut Vec<String>) -> Result<Vec<(usize, Instance)>> {
        self.read_sparing(&[], warnings)
    }

    /// As [`Input::read`], but refuses `outputs` that would replace a file of the problem.
    pub fn read_sparing(
        &self,
        outputs: &[&Destination],
        warnings: &mut Vec<String>,
    ) -> Result<Vec<(usize, Instance)>> {
        self.with_reader(&self.path, warnings, |reader| {
            let instances = self.chosen(reader)?;
            outputs.iter().try_for_each(|output| output.check_spares(&reader.sources))?;
            Ok(instances)
        })
    }

    /// The chosen instances, and the roles that a spreadsheet's parts got, even if it is refused.
    pub fn inspect(&self) -> (Result<Vec<(usize, Instance)>>, Vec<Reading>) {
        let mut readings = Vec::new();
        let instances = self.with_reader(&self.path, &mut Vec::new(), |reader| {
            let instances = self.chosen(reader);
            readings.append(&mut reader.readings);
            instances
        });
        (instances, readings)
    }

    fn chosen(&self, reader: &mut Reader) -> Result<Vec<(usize, Instance)>> {
        (reader.sheets, reader.objective) = (self.sheet.clone(), self.goals.objective);
        (reader.roles, reader.agents) = (self.roles.clone(), self.agents);
        let mut instances: Vec<_> = (1..).zip(reader.problems_at(&self.path)?).collect();
        let held = count(instances.len(), "instance");
        if let Some(wanted) = self.instance {
            instances.retain(|&(position, _)| position == wanted as usize);
            ensure!(!instances.is_empty(), "there is no instance {wanted}: the file has {held}");
        }
        for (_, instance) in &mut instances {
            self.goals.apply(instance)?;
            instance.check()?;
        }
        Ok(instances)
    }

    /// The position of the first instance that is chosen.
    pub fn first_position(&self) -> usize {
        self.instance.map_or(1, |wanted| wanted as usize)
    }

    /// Refuses several instances, for a `purpose` that takes one.
    pub fn require_one<T>(&self, instances: &[T], purpose: &str) -> Result<()> {
        let (name, held) = (name_of(&self.path), instances.len());
        ensure!(
            held == 1,
            "{name}: the file has {held} instances, and {purpose} takes one: pass --instance"
        );
        Ok(())
    }

    pub fn read_plan(
        &self,
        path: &Path,
        instance: &Instance,
        strictness: Strictness,
        warnings: &mut Vec<String>,
    ) -> Result<Assignment> {
        ensure!(
            !is_standard_input(path) || self.path != path,
            "only one file can come from standard input"
        );
        self.with_reader(path, warnings, |reader| reader.plan_at(path, instance, strictness))
    }

    /// Puts the file's name before every warning and error.
    fn with_reader<T>(
        &self,
        path: &Path,
        warnings: &mut Vec<String>,
        read: impl FnOnce(&mut Reader) -> Result<T>,
    ) -> Result<T> {
        let hints = Hints { encoding: self.encoding, decimal: self.decimal };
        let mut reader = Reader { hints, ..Reader::default() };
        let (result, name) = (read(&mut reader), name_of(path));
        for warning in reader.warnings {
            warnings.push(format!("{name}: {warning}"));
            tell("warning", &warnings[warnings.len() - 1]);
        }
        result.context(name)
    }
}

fn role(text: &str) -> Result<(String, String)> {
    let (name, role) = text.rsplit_once('=').context("write a name and a role, as in Max=job")?;
    Ok((name.into(), role.into()))
}

/// How messages refer to a file.
pub fn name_of(path: &Path) -> String {
    if is_standard_input(path) { "standard input".into() } else { path.display().to_string() }
}
