//! `linear_sum_assignment`: the core's matching in one call, on the array as it lies.
//!
//! All of it is native, as a call on a small matrix takes less time than a few lines of Python.

use gapfit_core::one_to_one::{MatchError, OneToOne, workspace_size};
use numpy::prelude::*;
use numpy::{Element, PyArray1, PyArray2, PyUntypedArray};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::IntoPyDict;

/// From this many entries on, other threads run meanwhile.
const LONG_CALL: usize = 10_000;
/// From this many entries on, it pays to turn a matrix whose lines do not lie side by side.
const WORTH_TURNING: usize = 400;
/// So many lines are turned together, to use all of each line of the cache.
const TILE: usize = 16;

type Indices<'py> = Bound<'py, PyArray1<i64>>;

/// Match rows to columns at the least total cost, as `scipy.optimize.linear_sum_assignment`.
///
/// Returns the matched rows in rising order, and their columns. Infinity forbids a pair, or minus
/// infinity if `maximize` is true. Raises `ValueError` for NaN, and if no full matching exists.
#[pyfunction]
#[pyo3(signature = (cost_matrix, maximize = None), text_signature = "(cost_matrix, maximize=False)")]
pub fn linear_sum_assignment<'py>(
    cost_matrix: &Bound<'py, PyAny>,
    maximize: Option<&Bound<'py, PyAny>>,
) -> PyResult<(Indices<'py>, Indices<'py>)> {
    let sign = if maximize.map_or(Ok(false), |it| it.is_truthy())? { -1.0 } else { 1.0 };
    let [rows, columns] = if let Some(matrix) = readable::<f64>(cost_matrix) {
        assign(matrix, sign)
    } else if let Some(matrix) = readable::<f32>(cost_matrix) {
        assign(matrix, sign)
    } else {
        assign(&converted(cost_matrix)?, sign)
    }?;
    let py = cost_matrix.py();
    Ok((PyArray1::from_slice(py, &rows), PyArray1::from_slice(py, &columns)))
}

fn readable<'a, 'py, T: Element>(
    value: &'a Bound<'py, PyAny>,
) -> Option<&'a Bound<'py, PyArray2<T>>> {
    value.cast::<PyArray2<T>>().ok().filter(|it| it.is_contiguous() && it.is_aligned())
}

/// A copy as `float64`. An array is refused if it would lose by that, as SciPy refuses it.
fn converted<'py>(value: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyArray2<f64>>> {
    let (py, float) = (value.py(), numpy::dtype::<f64>(value.py()));
    let array = if value.is_instance_of::<PyUntypedArray>() {
        value.call_method("astype", (float,), Some(&[("casting", "safe")].into_py_dict(py)?))?
    } else {
        py.import("numpy")?.call_method1("array", (value, float))?
    };
    match array.cast::<PyUntypedArray>()?.ndim() {
        2 => Ok(array.cast_into()?),
        other => Err(PyValueError::new_err(format!(
            "expected a matrix (2-D array), got a {other} array"
        ))),
    }
}

fn assign<T: Element + Copy + Into<f64>>(
    matrix: &Bound<PyArray2<T>>,
    sign: f64,
) -> PyResult<[Vec<i64>; 2]> {
    let view = matrix.try_readonly()?;
    let (entries, shape) = (view.as_slice()?, [matrix.shape()[0], matrix.shape()[1]]);
    let is_by_row = matrix.is_c_contiguous();
    let solve = || best_pairs(entries, shape, is_by_row, sign);
    let found = if entries.len() < LONG_CALL { solve() } else { matrix.py().detach(solve) };
    found.map_err(PyValueError::new_err)
}

/// The matched rows in rising order, and their columns.
fn best_pairs<T: Copy + Into<f64>>(
    entries: &[T],
    [rows, columns]: [usize; 2],
    is_by_row: bool,
    sign: f64,
) -> Result<[Vec<i64>; 2], &'static str> {
    let cost_of = move |entry: T| sign * entry.into();
    if !entries.iter().fold(true, |all, &entry| all & (cost_of(entry) > f64::NEG_INFINITY)) {
        return Err("matrix contains invalid numeric entries");
    }
    let (lines, length) = if is_by_row { (rows, columns) } else { (columns, rows) };
    let copy = (lines > length && entries.len() >= WORTH_TURNING).then(|| turned(entries, length));
    let (table, agents_are_rows) = match &copy {
        Some(copy) => (OneToOne::new(length, lines, copy), !is_by_row),
        None => (OneToOne::new(lines, length, entries), is_by_row),
    };
    let mut workspace = vec![0; workspace_size(rows, columns)];
    let pairs = table.solve_by(cost_of, &mut workspace).map_err(|error| match error {
        MatchError::NoFullMatching => "cost matrix is infeasible",
        _ => "the matrix or its sums are too large",
    })?;
    let mut column_of = vec![-1; rows];
    for (agent, job) in pairs {
        let (row, column) = if agents_are_rows { (agent, job) } else { (job, agent) };
        column_of[row] = column as i64;
    }
    let mut matched = Vec::with_capacity(rows.min(columns));
    matched.extend((0..rows as i64).filter(|&row| column_of[row as usize] >= 0));
    column_of.retain(|&column| column >= 0);
    Ok([matched, column_of])
}

/// The transpose of a table whose lines have this length.
fn turned<T: Copy>(entries: &[T], length: usize) -> Vec<T> {
    let (mut copy, lines) = (vec![entries[0]; entries.len()], entries.len() / length);
    for (tile, entries) in entries.chunks(TILE * length).enumerate() {
        for (at, line) in copy.chunks_exact_mut(lines).enumerate() {
            for (target, source) in line[tile * TILE..].iter_mut().zip(entries.chunks_exact(length))
            {
                *target = source[at];
            }
        }
    }
    copy
}
