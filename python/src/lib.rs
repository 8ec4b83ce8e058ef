//! `gapfit._native`: what the Python package calls. The package's own modules are the interface.
//!
//! Arguments become matrix JSON, so that the command's reader checks them, and results come back as
//! the command's JSON.

#![cfg(feature = "extension")]

mod assignment;
mod encode;
mod errors;
mod problem;
mod search;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use super::assignment::assign;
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
