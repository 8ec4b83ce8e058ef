//! From bytes to problems and plans. Every error names the place and the cause.

mod draft;
mod folder;
mod json;
mod orlib;
mod plan;
mod sheets;
mod source;
mod text;

use std::borrow::Cow;
use std::path::Path;

use anyhow::{Result, bail, ensure};
pub use encoding_rs::Encoding;

pub use json::{Array, Value};
pub use plan::Strictness;
pub use sheets::{JOB_COUNT, Reading};
pub use source::Source;
pub use text::encoding_named;

use crate::model::{Assignment, Instance, Objective, choice};
use sheets::Sheet;
use source::Opened;

/// The newest version of the JSON formats: problems, plans and results.
pub const FORMAT_VERSION: u32 = 3;
/// The largest file, the most that a folder holds, and the most that a workbook unpacks to.
pub const MAX_FILE_BYTES: usize = 512 << 20;

/// The forms in which a file can come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Beasley's OR-Library text.
    OrLibrary,
    /// Matrix JSON, named JSON, or a plan in JSON.
    Json,
    /// Tables as delimited text.
    Csv,
    /// Tables in a workbook.
    Xlsx,
}

choice! {
    /// The character between a number's whole part and its fraction.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub enum DecimalMark as "decimal mark" {
        /// As in 1,234.5
        Point = "point",
        /// As in 1.234,5
        Comma = "comma",
    }
}

/// What the user can say about a file that is ambiguous.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hints {
    /// The encoding of text without a byte-order mark; `None` for UTF-8.
    pub encoding: Option<&'static Encoding>,
    /// The decimal mark in CSV files and in a workbook's text cells; `None` to detect it.
    pub decimal: Option<DecimalMark>,
}

/// Reads files, and collects what the user should know about them.
#[derive(Debug, Default)]
pub struct Reader {
    /// What the user has said about the files.
    pub hints: Hints,
    /// The sheets of a workbook, or the files of a folder, to read; empty for all that matter.
    pub sheets: Vec<String>,
    /// The objective, in place of what the file says or suggests.
    pub objective: Option<Objective>,
    /// The names of a spreadsheet's rows, columns or sheets, each with the role that it has.
    pub roles: Vec<(String, String)>,
    /// The number of agents, for a file that lists only jobs.
    pub agents: Option<usize>,
    /// The role that was given to each part of a spreadsheet.
    pub readings: Vec<Reading>,
    /// What was ignored or assumed.
    pub warnings: Vec<String>,
    /// Where the problems came from.
    pub sources: Vec<Source>,
}

/// A file's content, decoded.
enum Content<'a> {
    OrLibrary(Cow<'a, str>),
    Json(Cow<'a, str>),
    Sheets(Vec<Sheet>),
}

impl Reader {
    /// Reads every problem in `bytes`. Without a `format`, the content decides.
    pub fn problems(&mut self, bytes: &[u8], format: Option<Format>) -> Result<Vec<Instance>> {
        self.problems_in(self.content(bytes, format)?)
    }

    fn problems_in(&mut self, content: Content) -> Result<Vec<Instance>> {
        let mut instances = match (content, self.agents) {
            (Content::Sheets(sheets), _) => vec![sheets::read_problem(&sheets, self)?],
            _ if !self.sheets.is_empty() => bail!("--sheet applies to a workbook or a folder"),
            _ if !self.roles.is_empty() => bail!("--as applies to spreadsheets"),
            _ if self.hints.decimal.is_some() => bail!("--decimal applies to spreadsheets"),
            (Content::OrLibrary(_), Some(_)) => bail!("--agents applies to a list of jobs"),
            (Content::OrLibrary(text), None) => orlib::read(&text)?,
            (Content::Json(text), Some(agents)) => vec![json::read_durations(&text, agents)?],
            (Content::Json(text), None) => vec![json::read_problem(&text)?],
        };
        for instance in &mut instances {
            self.objective.into_iter().for_each(|objective| instance.set_objective(objective));
        }
        Ok(instances)
    }

    /// Reads a plan for `instance`. Jobs that it does not mention are left out.
    pub fn plan(
        &mut self,
        bytes: &[u8],
        instance: &Instance,
        strictness: Strictness,
    ) -> Result<Assignment> {
        let content = self.content(bytes, None)?;
        let mut plan = plan::Plan::new(instance, strictness);
        match content {
            Content::OrLibrary(_) => bail!("a plan is JSON, or a table with `job` and `agent`"),
            Content::Json(text) => json::read_plan(&text, &mut plan)?,
            Content::Sheets(sheets) => sheets::read_plan(&sheets, &mut plan)?,
        }
        Ok(plan.finish(&mut self.warnings))
    }

    /// Reads every problem in a file, in a folder of CSV files, or on standard input (`-`).
    pub fn problems_at(&mut self, path: &Path) -> Result<Vec<Instance>> {
        if !is_standard_input(path) && path.is_dir() {
            let sheets = self.sheets_in(path)?;
            return self.problems_in(Content::Sheets(sheets));
        }
        let mut file = Opened::new(path, MAX_FILE_BYTES)?;
        let bytes = file.read_all()?;
        self.sources.push(file.source());
        let sheets = match self.content(&bytes, format_of(path))? {
            Content::Sheets(sheets) => sheets,
            text => return self.problems_in(text),
        };
        // The sheets have their own copy of each text.
        drop(bytes);
        self.problems_in(Content::Sheets(sheets))
    }

    /// Reads the plan in a file or on standard input (`-`).
    pub fn plan_at(
        &mut self,
        path: &Path,
        instance: &Instance,
        strictness: Strictness,
    ) -> Result<Assignment> {
        self.plan(&Opened::new(path, MAX_FILE_BYTES)?.read_all()?, instance, strictness)
    }

    fn content<'a>(&self, bytes: &'a [u8], format: Option<Format>) -> Result<Content<'a>> {
        check_size(bytes.len() as u64, MAX_FILE_BYTES)?;
        if format == Some(Format::Xlsx) || sheets::is_workbook(bytes) {
            return sheets::from_workbook(bytes).map(Content::Sheets);
        }
        let text = text::decode(bytes, self.hints.encoding)?;
        Ok(match format.unwrap_or_else(|| detect(&text)) {
            Format::OrLibrary => Content::OrLibrary(text),
            Format::Json => Content::Json(text),
            Format::Csv | Format::Xlsx => Content::Sheets(vec![sheets::from_csv(&text)?]),
        })
    }
}

/// Whether a path is `-`.
pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A path's extension in lower case.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn format_of(path: &Path) -> Option<Format> {
    match extension(path).as_str() {
        "json" => Some(Format::Json),
        "csv" | "tsv" => Some(Format::Csv),
        _ => None,
    }
}

fn detect(text: &str) -> Format {
    let first_line = text.trim_start().split(['\n', '\r']).next().unwrap_or_default();
    let is_count = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
    if first_line.starts_with(['{', '[', '/']) {
        Format::Json
    } else if first_line.split_ascii_whitespace().take(2).all(is_count) {
        Format::OrLibrary
    } else {
        Format::Csv
    }
}

fn check_size(bytes: u64, most: usize) -> Result<()> {
    ensure!(bytes <= most as u64, "the input passes the limit of {} MiB", MAX_FILE_BYTES >> 20);
    Ok(())
}

/// The line and column, both from 1, at which `part` starts in the `text` that it is a slice of.
fn locate(text: &str, part: &str) -> String {
    let before = &text[..part.as_ptr().addr() - text.as_ptr().addr()];
    let line_ends = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
    let column = before.chars().rev().take_while(|c| !matches!(c, '\n' | '\r')).count();
    format!("line {}, column {}", line_ends + 1, column + 1)
}
