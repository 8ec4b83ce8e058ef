//! The file that takes a result's plan, in the format of its extension.

use std::path::Path;

use anyhow::{Result, bail, ensure};

use super::{Destination, plan_csv, plan_xlsx};
use crate::model::Instance;
use crate::read::extension;
use crate::solve::Solution;

const SHEET_ROWS: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Csv,
    Xlsx,
    Json,
}

/// Where a plan goes.
pub struct PlanFile {
    /// The file.
    pub destination: Destination,
    format: Format,
}

/// What became of a [`PlanFile`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Saved {
    /// It holds the result.
    Written,
    /// There is no plan, so it is as it was.
    Untouched,
}

impl PlanFile {
    /// Checks that `path` has a plan's extension, can be written, and is none of the files in `keep`.
    pub fn new(path: &Path, keep: &[&Path]) -> Result<Self> {
        let format = match extension(path).as_str() {
            "csv" => Format::Csv,
            "xlsx" => Format::Xlsx,
            "json" => Format::Json,
            _ => bail!(
                "a plan goes to a file that ends in .xlsx, .csv or .json, not {}",
                path.display()
            ),
        };
        Ok(Self { destination: Destination::new(path, keep)?, format })
    }

    /// Refuses a problem whose plans are too long for the file.
    pub fn check_holds(&self, instance: &Instance) -> Result<()> {
        let rows: usize = (0..instance.jobs.len()).map(|job| instance.copies_of(job)).sum();
        ensure!(
            self.format != Format::Xlsx || rows < SHEET_ROWS,
            "the plan does not fit in a workbook: it has {rows} rows and a header, and a sheet has \
             {SHEET_ROWS}. Write it as .csv"
        );
        Ok(())
    }

    /// Writes the plan. A result without one is written only as JSON, and never over a plan.
    pub fn save(
        &self,
        instance: &Instance,
        solution: &Solution,
        json: impl FnOnce() -> String,
    ) -> Result<Saved> {
        let file = &self.destination;
        match (self.format, &solution.plan) {
            (Format::Csv, Some(plan)) => file.write(plan_csv(instance, plan)?)?,
            (Format::Xlsx, Some(plan)) => file.write(plan_xlsx(instance, plan)?)?,
            (Format::Json, plan) if plan.is_some() || !file.may_hold_plan() => file.write(json())?,
            _ => return Ok(Saved::Untouched),
        }
        Ok(Saved::Written)
    }
}
