//! From problems and results to text. Names stay text in every format.

mod c;
mod c_text;
mod chart;
mod distribution;
mod file;
mod gauges;
mod goals;
mod lp;
mod notebook;
mod orlib;
mod overview;
mod plan;
mod plan_file;
mod problem;
mod report;
mod result;
mod summary;
mod view;
mod workbook;

use serde::Serialize;

pub use c::c_tables;
pub use file::Destination;
pub use lp::lp;
pub use notebook::notebook_html;
pub use orlib::or_library;
pub use overview::{overview, readings, totals};
pub use plan::plan_csv;
pub use plan_file::{PlanFile, Saved};
pub use problem::{matrix_json, named_json};
pub use report::report;
pub use result::{Provenance, check_json, result_json};
pub use summary::{check_summary, headline, summary};
pub use workbook::plan_xlsx;

use crate::model::printable;

/// One line of JSON, which also escapes the characters beyond ASCII that can steer a terminal.
pub fn to_json(value: &impl Serialize) -> String {
    let json = serde_json::to_string(value).expect("the values have only text for keys");
    if json.bytes().all(|byte| byte < 0x7f) || printable(&json) == json {
        return json;
    }
    let escape = |c: char| match c.to_string() {
        text if printable(&text) == text => text,
        _ => format!("\\u{:04x}", u32::from(c)),
    };
    json.chars().map(escape).collect()
}

/// Joins items with spaces, in lines of about 100 characters that each start with `indent`.
fn wrap(items: impl IntoIterator<Item = impl AsRef<str>>, indent: &str) -> String {
    const WIDTH: usize = 100;
    let (mut text, mut line_start) = (String::new(), 0);
    for item in items {
        if text.is_empty() {
            text.push_str(indent);
        } else if text.len() - line_start + item.as_ref().len() >= WIDTH {
            line_start = text.len() + 1;
            text.extend(["\n", indent]);
        } else {
            text.push(' ');
        }
        text.push_str(item.as_ref());
    }
    text
}
