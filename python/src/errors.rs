//! The command's errors as Python's, with an argument and an index in place of a line and a column.

use std::io;

use gapfit::Bug;
use gapfit::read::JsonPlace;
use pyo3::PyErr;
use pyo3::exceptions::{PyRuntimeError, PyValueError};

pub fn to_python(error: anyhow::Error) -> PyErr {
    let message = format!("{error:#}");
    match error.downcast_ref::<io::Error>() {
        Some(cause) if cause.kind() != io::ErrorKind::Other => {
            io::Error::new(cause.kind(), message).into()
        }
        _ if error.is::<Bug>() => PyRuntimeError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

/// An error about a value in `json`, which the arguments were written to.
pub fn in_arguments(error: anyhow::Error, json: &[u8]) -> PyErr {
    let Some(place) = error.downcast_ref::<JsonPlace>() else { return to_python(error) };
    let (path, cause) = (path_at(json, place.offset), error.root_cause());
    PyValueError::new_err(if path.is_empty() {
        cause.to_string()
    } else {
        format!("{path}: {cause}")
    })
}

/// The value that starts at `offset`, as in `spread[0]["max"]`. The text has no white space.
pub fn path_at(json: &[u8], offset: usize) -> String {
    enum Step<'a> {
        Index(usize),
        Key(&'a [u8]),
    }
    let (mut steps, mut at) = (Vec::new(), 0);
    while at < offset.min(json.len()) {
        let start = at;
        match (json[at], steps.last_mut()) {
            (b'[', _) => steps.push(Step::Index(0)),
            (b'{', _) => steps.push(Step::Key(b"")),
            (b']' | b'}', _) => drop(steps.pop()),
            (b',', Some(Step::Index(index))) => *index += 1,
            (b',', Some(Step::Key(key))) => *key = b"",
            (b'"', last) => {
                at += 1;
                while json[at] != b'"' {
                    at += if json[at] == b'\\' { 2 } else { 1 };
                }
                if let Some(Step::Key(key @ [])) = last {
                    *key = &json[start..=at];
                }
            }
            _ => {}
        }
        at += 1;
    }
    let show = |(depth, step): (usize, &Step)| match step {
        Step::Index(index) => format!("[{index}]"),
        Step::Key([]) => String::new(),
        Step::Key(key) if depth == 0 => String::from_utf8_lossy(key).trim_matches('"').into(),
        Step::Key(key) => format!("[{}]", String::from_utf8_lossy(key)),
    };
    steps.iter().enumerate().map(show).collect()
}
