//! Python's values as arguments: names of options, iterables and letters.

use std::collections::HashMap;

use ldl2dpa::Error;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFrozenSet, PyList, PyMapping, PySet, PyString, PyTuple};

use crate::work::exception;

/// One of the classes that are written in Python.
pub fn class<'py>(py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyAny>> {
    py.import("ldl2dpa._data")?.getattr(name)
}

pub fn refused(reason: impl Into<String>) -> PyErr {
    exception(Error::Request(reason.into()))
}

/// The value that a keyword's argument names.
pub fn one_of<T: Copy>(keyword: &str, values: &[(&str, T)], name: &str) -> PyResult<T> {
    values.iter().find(|value| value.0 == name).map(|value| value.1).ok_or_else(|| {
        let names: Vec<_> = values.iter().map(|value| value.0).collect();
        refused(format!("`{keyword}` cannot be {name:?}; it is one of {}", names.join(", ")))
    })
}

/// Visits the items of an iterable, which may be endless. A string is refused: its items are its
/// characters, and nobody means those.
#[inline]
pub fn each<'py>(
    iterable: &Bound<'py, PyAny>,
    mut visit: impl FnMut(Bound<'py, PyAny>) -> PyResult<()>,
) -> PyResult<()> {
    if iterable.is_instance_of::<PyString>() {
        let reason =
            format!("a collection is needed, such as {{{0}}}, and not {0}", iterable.repr()?);
        return Err(PyTypeError::new_err(reason));
    }
    for (count, item) in (1_u64..).zip(iterable.try_iter()?) {
        if count % 1024 == 0 {
            iterable.py().check_signals()?;
        }
        visit(item?)?;
    }
    Ok(())
}

pub fn list<'py, T>(
    iterable: &Bound<'py, PyAny>,
    convert: impl Fn(&Bound<'py, PyAny>) -> PyResult<T>,
) -> PyResult<Vec<T>> {
    let mut items = Vec::new();
    each(iterable, |item| convert(&item).map(|item| items.push(item)))?;
    Ok(items)
}

/// Visits the names that are true in a letter, which lists them or maps names to truth values.
#[inline]
pub fn true_names(letter: &Bound<PyAny>, mut visit: impl FnMut(&str)) -> PyResult<()> {
    // To ask an abstract class takes longer than all the rest of a step.
    let is_plain = letter.is_exact_instance_of::<PySet>()
        || letter.is_exact_instance_of::<PyFrozenSet>()
        || letter.is_exact_instance_of::<PyList>()
        || letter.is_exact_instance_of::<PyTuple>();
    let is_mapping =
        !is_plain && (letter.is_instance_of::<PyDict>() || letter.cast::<PyMapping>().is_ok());
    each(letter, |name| {
        let text = name.cast::<PyString>()?.to_str()?;
        if !is_mapping || letter.get_item(&name)?.is_truthy()? {
            visit(text);
        }
        Ok(())
    })
}

/// The place of each proposition.
#[derive(Clone)]
pub struct Alphabet(HashMap<String, usize>);

impl Alphabet {
    pub fn of(propositions: &[String]) -> Self {
        Self(propositions.iter().cloned().zip(0..).collect())
    }

    /// The value of each proposition. Other names do not matter.
    #[inline]
    pub fn values(&self, letter: &Bound<PyAny>) -> PyResult<Vec<bool>> {
        let mut values = vec![false; self.0.len()];
        true_names(letter, |name| self.0.get(name).into_iter().for_each(|&at| values[at] = true))?;
        Ok(values)
    }
}
