//! Python's values as the library's. Arrays are lent, not copied.

use std::ops::Range;

use gapfit::model::{MAX_ENTRIES, Number, Table};
use gapfit::read::{Array, Value};
use numpy::prelude::*;
use numpy::{Element, PyArrayDyn, PyReadonlyArrayDyn, PyUntypedArray};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFloat, PyInt, PyList, PyString, PyTuple};

use crate::stored::Stored;

/// More than any argument has, and few enough to stop at a list that holds itself.
const MAX_DEPTH: usize = 12;
/// A row up to this long is copied, as each loan takes longer for every other from the same array.
const SHORT_ARRAY: usize = 256;

/// Which of NaN and the infinities mean the same as `None` under a key. The others are refused.
#[derive(Clone, Copy, PartialEq)]
enum Gaps {
    /// The key's own keys will tell.
    Undecided,
    None,
    Above,
    Below,
    Infinite,
    Any,
}

impl Gaps {
    fn under(self, key: &str) -> Self {
        match key {
            _ if self != Self::Undecided => self,
            "agents" | "jobs" | "pairs" | "limits" => Self::Undecided,
            "cost" | "demand" | "current_plan" | "plan" | "description" => Self::Any,
            "capacity" | "max_jobs" | "max_open" | "max_moves" | "max" | "price" => Self::Above,
            "min_jobs" | "min_use" | "min" => Self::Below,
            "unassigned_cost" => Self::Infinite,
            _ => Self::None,
        }
    }

    fn admit(self, float: f64) -> Result<(), Fault> {
        let is_admitted = match self {
            _ if float.is_finite() => true,
            Self::Any => true,
            Self::Infinite => float.is_infinite(),
            Self::Above => float > 0.0,
            Self::Below => float < 0.0,
            Self::None | Self::Undecided => false,
        };
        if is_admitted {
            return Ok(());
        }
        let found =
            if float.is_nan() { "nan or a missing value".into() } else { float.to_string() };
        let advice = if self == Self::Above { "None or inf" } else { "None" };
        let cause = format!("{found} has no meaning here: write a number, or {advice} for none");
        Err(PyValueError::new_err(cause).into())
    }
}

/// An error, and the path to its value from where it has come so far.
struct Fault(PyErr, String);

impl<E: Into<PyErr>> From<E> for Fault {
    fn from(error: E) -> Self {
        Self(error.into(), String::new())
    }
}

impl Fault {
    fn within(self, step: impl std::fmt::Debug) -> Self {
        Self(self.0, format!("[{step:?}]{}", self.1))
    }
}

/// The value of the argument with this name.
pub fn argument<'py>(name: &str, value: &Bound<'py, PyAny>) -> PyResult<Value<'py>> {
    let (py, mut room) = (value.py(), MAX_ENTRIES);
    convert(value, Gaps::Undecided.under(name), 0, &mut room).map_err(|Fault(error, path)| {
        let message = format!("{name}{path}: {}", error.value(py));
        match error {
            error if error.is_instance_of::<PyTypeError>(py) => PyTypeError::new_err(message),
            error if error.is_instance_of::<PyValueError>(py) => PyValueError::new_err(message),
            error => error,
        }
    })
}

/// `room` is how many more entries the argument may have.
fn convert<'py>(
    value: &Bound<'py, PyAny>,
    gaps: Gaps,
    depth: usize,
    room: &mut usize,
) -> Result<Value<'py>, Fault> {
    if depth > MAX_DEPTH {
        return Err(PyValueError::new_err("the nesting is too deep").into());
    }
    Ok(if value.is_none() {
        Value::Null
    } else if let Some(whole) = value.cast::<PyInt>().ok().and_then(|it| it.extract::<i64>().ok()) {
        Value::Number(whole.into())
    } else if let Ok(float) = value.cast::<PyFloat>() {
        gaps.admit(float.value())?;
        Number::from_f64(float.value()).map_or(Value::Null, Value::Number)
    } else if let Ok(text) = value.cast::<PyString>() {
        Value::Text(text.to_str()?.into())
    } else if value.is_instance_of::<PyList>() || value.is_instance_of::<PyTuple>() {
        check_room(value, *room)?;
        *room -= value.len()?.min(*room);
        let mut items = Vec::with_capacity(value.len()?);
        for (index, item) in value.try_iter()?.enumerate() {
            items.push(convert(&item?, gaps, depth + 1, room).map_err(|it| it.within(index))?);
        }
        Value::List(items)
    } else if let Ok(dict) = value.cast::<PyDict>() {
        let mut entries = Vec::new();
        // A copy, as `simplify` runs code that could change the dictionary.
        for (key, item) in dict.copy()? {
            let key = key.str()?.to_str()?.to_owned();
            let item = convert(&item, gaps.under(&key), depth + 1, room);
            entries.push((key.clone(), item.map_err(|it| it.within(key))?));
        }
        Value::Object(entries)
    } else if let Ok(stored) = value.cast::<Stored>() {
        Value::Array(Box::new(stored.get().clone()))
    } else if let Some(array) = (lend::<f64>(value, gaps))
        .or_else(|| lend::<i64>(value, gaps))
        .or_else(|| lend::<f32>(value, gaps))
    {
        array?
    } else {
        let simpler = value.py().import("gapfit._values")?.call_method1("simplify", (value,))?;
        convert(&simpler, gaps, depth + 1, room)?
    })
}

/// Refuses a list before it is copied, if it has too many entries with all its rows like the first.
fn check_room(list: &Bound<PyAny>, room: usize) -> PyResult<()> {
    let row = list.get_item(0).ok().filter(|it| it.is_instance_of::<PyList>());
    if list.len()?.saturating_mul(row.map_or(Ok(1), |it| it.len())?.max(1)) > room {
        let cause = format!("there are too many entries: the limit is {MAX_ENTRIES}");
        return Err(PyValueError::new_err(cause));
    }
    Ok(())
}

/// The types of the arrays that are read as they lie.
trait Entry: Element + Copy {
    fn number(self) -> Option<Number>;
    fn float(self) -> f64;
}

macro_rules! entries {
    ($($type:ty: $number:expr),*) => {$(
        impl Entry for $type {
            #[inline]
            fn number(self) -> Option<Number> {
                $number(self)
            }

            #[inline]
            fn float(self) -> f64 {
                self as f64
            }
        }
    )*};
}
entries!(f64: Number::from_f64, f32: Number::from_f32, i64: |it: i64| Some(it.into()));

struct Lent<'py, T: Entry>(PyReadonlyArrayDyn<'py, T>);

/// `None` if `value` is no plain array of this type in C order, or is too large.
fn lend<'py, T: Entry + 'py>(
    value: &Bound<'py, PyAny>,
    gaps: Gaps,
) -> Option<Result<Value<'py>, Fault>> {
    let is_plain = value.is_exact_instance_of::<PyUntypedArray>();
    let array = value.cast::<PyArrayDyn<T>>().ok().filter(|it| is_plain && it.is_c_contiguous())?;
    let array = array.try_readonly().ok().filter(|it| (1..=MAX_ENTRIES).contains(&it.len()))?;
    let entries = array.as_slice().ok().filter(|_| array.ndim() > 0)?;
    let checked = if gaps == Gaps::Any { &[] } else { entries };
    for (mut index, entry) in checked.iter().enumerate() {
        if let Err(mut fault) = gaps.admit(entry.float()) {
            for length in array.shape().iter().rev() {
                (fault, index) = (fault.within(index % length), index / length);
            }
            return Some(Err(fault));
        }
    }
    if array.ndim() == 1 && entries.len() <= SHORT_ARRAY {
        let value = |entry: &T| entry.number().map_or(Value::Null, Value::Number);
        return Some(Ok(Value::List(entries.iter().map(value).collect())));
    }
    Some(Ok(Value::Array(Box::new(Lent(array)))))
}

impl<T: Entry> Array for Lent<'_, T> {
    fn shape(&self) -> &[usize] {
        self.0.shape()
    }

    fn number(&self, index: usize) -> Option<Number> {
        self.0.as_slice().ok()?.get(index)?.number()
    }

    fn append(&self, range: Range<usize>, table: &mut Table) {
        let entries = self.0.as_slice().ok().and_then(|all| all.get(range.clone()));
        let entries = entries.expect("the array keeps its shape while it is lent");
        table.extend(entries.iter().map(|entry| entry.number()));
    }
}
