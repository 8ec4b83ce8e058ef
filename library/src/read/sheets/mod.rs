//! Problems and plans in spreadsheets: CSV files and workbooks.
//!
//! A file becomes [`Sheet`]s of text cells (`formats`). `selection` chooses among them, `tables`
//! finds the tables and their rows of data, and `meaning` reads those into a problem. `words` and
//! `numbers` say what a single cell can mean. Four rules hold throughout:
//!
//! 1. What is written wins.
//! 2. To depart from it takes two independent signs, such as a word and arithmetic.
//! 3. A coincidence is data. One strong sign is a doubt, for which the `account` refuses the file.
//! 4. A stated role settles any doubt.

mod account;
mod formats;
mod meaning;
mod numbers;
mod plan;
mod problem;
mod selection;
mod sheet;
mod tables;
mod texts;
mod words;

pub use account::Reading;
pub use formats::{from_csv, from_workbook, is_workbook};
pub use numbers::is_mark;
pub use plan::read_plan;
pub use selection::{JOB_COUNT, is_plan, read_problem};
pub use sheet::Sheet;
