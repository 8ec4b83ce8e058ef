//! The library's errors as Python's.

use std::io;

use gapfit::Bug;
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
