//! `gapfit._native`: what the Python package calls. The package's own modules are the interface.
//!
//! Arguments become the library's values, so that its reader of JSON checks them, and results come
//! back as the command's JSON. There is no `unsafe` code here.

#![cfg(feature = "extension")]

mod assignment;
mod errors;
mod problem;
mod search;
mod stored;
mod values;

use pyo3::prelude::*;

// The GIL keeps Python code off an array while it is converted.
#[pymodule(gil_used = true)]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use super::assignment::linear_sum_assignment;
    #[pymodule_export]
    use super::problem::Problem;
    #[pymodule_export]
    use super::search::{Solved, solve};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const MAX_ENTRIES: usize = gapfit::model::MAX_ENTRIES;

    /// Runs the command, and returns its exit code.
    #[pyfunction]
    fn command(py: Python, arguments: Vec<OsString>) -> u8 {
        py.detach(|| gapfit_command::run(arguments))
    }
}
