//! Columns of ids and numbers, from Python and back.

use knear::{ErrorKind, Id, Ids, Number};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::{IntoPyObjectExt, prelude::*, pybacked::PyBackedStr};

use crate::messages::Failure;

/// Ids as `knear._columns` makes them: a contiguous array, or a list of text.
#[derive(FromPyObject)]
pub(crate) enum IdColumn<'py> {
    Signed(PyReadonlyArray1<'py, i64>),
    Unsigned(PyReadonlyArray1<'py, u64>),
    Text(Vec<PyBackedStr>),
}

/// Weights or offsets, likewise.
#[derive(FromPyObject)]
pub(crate) enum NumberColumn<'py> {
    Float(PyReadonlyArray1<'py, f64>),
    Exact(IdColumn<'py>),
}

/// The contents of an [`IdColumn`], which can be read without the GIL.
#[derive(Clone, Copy)]
pub(crate) enum IdSlice<'a> {
    Signed(&'a [i64]),
    Unsigned(&'a [u64]),
    Text(&'a [PyBackedStr]),
}

/// The contents of a [`NumberColumn`], likewise.
#[derive(Clone, Copy)]
pub(crate) enum NumberSlice<'a> {
    Float(&'a [f64]),
    Exact(IdSlice<'a>),
}

impl IdColumn<'_> {
    pub(crate) fn slice(&self) -> PyResult<IdSlice<'_>> {
        Ok(match self {
            Self::Signed(array) => IdSlice::Signed(array.as_slice()?),
            Self::Unsigned(array) => IdSlice::Unsigned(array.as_slice()?),
            Self::Text(texts) => IdSlice::Text(texts),
        })
    }
}

impl NumberColumn<'_> {
    pub(crate) fn slice(&self) -> PyResult<NumberSlice<'_>> {
        Ok(match self {
            Self::Float(array) => NumberSlice::Float(array.as_slice()?),
            Self::Exact(column) => NumberSlice::Exact(column.slice()?),
        })
    }
}

impl<'a> IdSlice<'a> {
    pub(crate) fn iter(self) -> impl Iterator<Item = Id<'a>> {
        let len = match self {
            Self::Signed(ids) => ids.len(),
            Self::Unsigned(ids) => ids.len(),
            Self::Text(ids) => ids.len(),
        };
        (0..len).map(move |at| match self {
            Self::Signed(ids) => ids[at].into(),
            Self::Unsigned(ids) => ids[at].into(),
            Self::Text(ids) => Id::from(&*ids[at]),
        })
    }
}

impl NumberSlice<'_> {
    /// The number at `at`. If it is not a valid one, the error starts with `what` it is.
    #[inline]
    pub(crate) fn get(self, at: usize, what: impl FnOnce() -> String) -> Result<Number, Failure> {
        let number = match self {
            Self::Float(numbers) => numbers[at].try_into(),
            Self::Exact(IdSlice::Signed(numbers)) => numbers[at].try_into(),
            Self::Exact(IdSlice::Unsigned(numbers)) => Ok(numbers[at].into()),
            Self::Exact(IdSlice::Text(numbers)) => numbers[at].trim().parse(),
        };
        number.map_err(|error| Failure::new(ErrorKind::Input, format_args!("{} {error}", what())))
    }
}

/// An array of `int64` or else of `uint64`; a list where neither holds all ids.
pub(crate) fn ids_to_python<'py>(py: Python<'py>, ids: &Ids) -> PyResult<Bound<'py, PyAny>> {
    some_ids_to_python(py, ids.iter())
}

/// The same for any ids.
pub(crate) fn some_ids_to_python<'a, 'py>(
    py: Python<'py>,
    ids: impl Iterator<Item = Id<'a>> + Clone,
) -> PyResult<Bound<'py, PyAny>> {
    if let Some(numbers) = narrowed::<i64>(ids.clone()) {
        PyArray1::from_vec(py, numbers).into_bound_py_any(py)
    } else if let Some(numbers) = narrowed::<u64>(ids.clone()) {
        PyArray1::from_vec(py, numbers).into_bound_py_any(py)
    } else {
        let objects = ids.map(|id| id_to_python(py, id));
        objects.collect::<PyResult<Vec<_>>>()?.into_bound_py_any(py)
    }
}

pub(crate) fn id_to_python<'py>(py: Python<'py>, id: Id) -> PyResult<Bound<'py, PyAny>> {
    match id {
        Id::Number(number) => number.into_bound_py_any(py),
        Id::Text(text) => text.into_bound_py_any(py),
    }
}

fn narrowed<'a, N: TryFrom<i128>>(ids: impl Iterator<Item = Id<'a>>) -> Option<Vec<N>> {
    let mut numbers = Vec::with_capacity(ids.size_hint().0);
    for id in ids {
        let Id::Number(number) = id else { return None };
        numbers.push(N::try_from(number).ok()?);
    }
    Some(numbers)
}
