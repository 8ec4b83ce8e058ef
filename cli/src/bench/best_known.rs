//! A CSV table of best known values.

use std::collections::HashMap;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use gapfit::model::{Number, Objective, fold, quoted};

/// A file's name without its folders, an instance's position from 1, and an objective if the row
/// is for only one.
type Key = (String, usize, Option<String>);

/// The best known values of some instances.
#[derive(Debug, Default)]
pub struct BestKnown(HashMap<Key, Number>);

impl BestKnown {
    /// Reads the columns `file` and `best_known`, and `instance` and `objective` if they are there.
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let mut reader = csv::ReaderBuilder::new().trim(csv::Trim::All).from_reader(bytes);
        let header = reader.headers()?.clone();
        let column =
            |name| header.iter().position(|title| fold(title).replace([' ', '-'], "_") == name);
        let columns = ["file", "instance", "objective", "best_known"].map(column);
        ensure!(
            columns[0].is_some() && columns[3].is_some(),
            "the first row must name the columns `file` and `best_known`, with commas between them"
        );
        let mut table = Self::default();
        for row in reader.records() {
            let row = row?;
            let cells = columns.map(|column| column.and_then(|at| row.get(at)).unwrap_or_default());
            let line = row.position().map_or(0, csv::Position::line);
            table.add(cells).with_context(|| format!("line {line}"))?;
        }
        Ok(table)
    }

    fn add(&mut self, [file, instance, objective, value]: [&str; 4]) -> Result<()> {
        if value.is_empty() {
            return Ok(());
        }
        let position = if instance.is_empty() { Some(1) } else { instance.parse().ok() };
        let position = (position.filter(|&position| position > 0))
            .with_context(|| format!("instances count from 1, unlike {}", quoted(instance)))?;
        let objective = (!objective.is_empty()).then(|| Objective::parse(objective)).transpose()?;
        let key = (name_of(Path::new(file)), position, objective.map(|it| it.to_string()));
        let value: Number = value.parse()?;
        let earlier = self.0.entry(key).or_insert_with(|| value.clone());
        ensure!(*earlier == value, "an earlier row gives {} the value {earlier}", quoted(file));
        Ok(())
    }

    /// Whether any row is about a file of this name.
    pub fn mentions(&self, file: &Path) -> bool {
        let name = name_of(file);
        self.0.keys().any(|(listed, ..)| *listed == name)
    }

    /// The value for an instance of a file of this name.
    pub fn get(&self, file: &Path, position: usize, objective: Objective) -> Option<&Number> {
        let get = |objective| self.0.get(&(name_of(file), position, objective));
        get(Some(objective.to_string())).or_else(|| get(None))
    }
}

fn name_of(file: &Path) -> String {
    file.file_name().unwrap_or_default().to_string_lossy().into_owned()
}
