//! Python values as JSON text. A float is written with the fewest digits that give it back.

use gapfit::read::MAX_FILE_BYTES;
use pyo3::buffer::{Element, PyBuffer};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFloat, PyInt, PyList, PyMemoryView, PyString, PyTuple};

use crate::errors::path_at;

/// More than any argument has, and few enough to stop at a list that holds itself.
const MAX_DEPTH: usize = 12;

/// `simplify` turns any other value into one that is known here, or raises an error.
pub fn encode(value: &Bound<PyAny>, simplify: &Bound<PyAny>) -> PyResult<Vec<u8>> {
    let mut encoder = Encoder { json: Vec::new(), simplify };
    let Err(error) = encoder.value(value, 0) else { return Ok(encoder.json) };
    let py = value.py();
    let message = format!("{}: {}", path_at(&encoder.json, usize::MAX), error.value(py));
    Err(match error {
        error if error.is_instance_of::<PyTypeError>(py) => PyTypeError::new_err(message),
        error if error.is_instance_of::<PyValueError>(py) => PyValueError::new_err(message),
        error => error,
    })
}

struct Encoder<'a, 'py> {
    json: Vec<u8>,
    simplify: &'a Bound<'py, PyAny>,
}

/// The types of the arrays that `simplify` gives.
trait Entry: Element {
    fn write(self, json: &mut Vec<u8>);
}

macro_rules! entries {
    ($($type:ty),*) => {$(
        impl Entry for $type {
            /// NaN and infinity become null.
            #[inline]
            fn write(self, json: &mut Vec<u8>) {
                _ = serde_json::to_writer(&mut *json, &self);
                if json.ends_with(b".0") {
                    json.truncate(json.len() - 2);
                }
            }
        }
    )*};
}
entries!(i64, f32, f64);

impl<'py> Encoder<'_, 'py> {
    fn value(&mut self, value: &Bound<'py, PyAny>, depth: usize) -> PyResult<()> {
        if depth > MAX_DEPTH {
            return Err(PyValueError::new_err("the nesting is too deep"));
        }
        if value.is_none() {
            self.json.extend(b"null");
        } else if let Ok(float) = value.cast::<PyFloat>() {
            float.value().write(&mut self.json);
        } else if let Some(whole) =
            value.cast::<PyInt>().ok().and_then(|it| it.extract::<i64>().ok())
        {
            whole.write(&mut self.json);
        } else if let Ok(text) = value.cast::<PyString>() {
            self.text(text)?;
        } else if let Ok(list) = value.cast::<PyList>() {
            self.sequence(*b"[]", list.iter(), |this, item| this.value(&item, depth + 1))?;
        } else if let Ok(tuple) = value.cast::<PyTuple>() {
            self.sequence(*b"[]", tuple.iter(), |this, item| this.value(&item, depth + 1))?;
        } else if let Ok(dict) = value.cast::<PyDict>() {
            // A copy, as `simplify` runs code that could change the dictionary.
            self.sequence(*b"{}", dict.copy()?.iter(), |this, (key, item)| {
                this.text(&key.str()?)?;
                this.json.push(b':');
                this.value(&item, depth + 1)
            })?;
        } else if value.is_instance_of::<PyMemoryView>() {
            let mut kinds =
                [Self::array::<i64>, Self::array::<f64>, Self::array::<f32>].into_iter();
            let written = kinds.find_map(|array| array(self, value));
            written.unwrap_or_else(|| Err(PyTypeError::new_err("expected a list or an array")))?;
        } else {
            self.value(&self.simplify.call1((value,))?, depth + 1)?;
        }
        Ok(())
    }

    fn text(&mut self, text: &Bound<PyString>) -> PyResult<()> {
        _ = serde_json::to_writer(&mut self.json, text.to_str()?);
        Ok(())
    }

    fn sequence<T>(
        &mut self,
        [opening, closing]: [u8; 2],
        items: impl Iterator<Item = T>,
        mut write: impl FnMut(&mut Self, T) -> PyResult<()>,
    ) -> PyResult<()> {
        self.json.push(opening);
        for (position, item) in items.enumerate() {
            if position > 0 {
                self.json.push(b',');
            }
            if self.json.len() > MAX_FILE_BYTES {
                let limit = MAX_FILE_BYTES >> 20;
                return Err(PyValueError::new_err(format!(
                    "as text, the problem passes the limit of {limit} MiB"
                )));
            }
            write(self, item)?;
        }
        self.json.push(closing);
        Ok(())
    }

    /// `None` if the array has entries of another type.
    fn array<T: Entry>(&mut self, view: &Bound<PyAny>) -> Option<PyResult<()>> {
        let buffer = PyBuffer::<T>::get(view).ok()?;
        let mut entries = buffer.to_vec(view.py()).ok()?.into_iter();
        Some(self.nested(buffer.shape(), &mut entries))
    }

    fn nested<T: Entry>(
        &mut self,
        shape: &[usize],
        entries: &mut impl Iterator<Item = T>,
    ) -> PyResult<()> {
        match shape {
            [] => entries.take(1).for_each(|entry| entry.write(&mut self.json)),
            [length, inner @ ..] => {
                self.sequence(*b"[]", 0..*length, |this, _| this.nested(inner, entries))?
            }
        }
        Ok(())
    }
}
