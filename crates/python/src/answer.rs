//! The rows, as padded arrays.

use std::path::PathBuf;

use knear::engine::Table;
use knear::graph::{Weight, memory};
use knear::{AnyTable, ErrorKind};
use numpy::{Element, PyArray2, PyArrayMethods};
use pyo3::prelude::*;

use crate::columns::{id_to_python, ids_to_python};
use crate::messages::{Failure, warn};
use crate::options::{Writing, unit_name};
use crate::wait::interruptibly;

type Matrix<'py, T> = Bound<'py, PyArray2<T>>;
/// Whether it is an origin, its id and name, where it is, and how far from an edge.
type LeftOut<'a, 'py> = (bool, Bound<'py, PyAny>, Option<&'a str>, f64, f64, f64);

#[pyclass(frozen, module = "knear._native")]
pub(crate) struct Answer(pub(crate) knear::Answer);

#[pymethods]
impl Answer {
    #[staticmethod]
    fn open(py: Python, path: PathBuf) -> PyResult<Self> {
        interruptibly(py, None, |_| knear::Answer::open(path).map(Self))
    }

    #[staticmethod]
    fn from_bytes(py: Python, data: &[u8]) -> Result<Self, Failure> {
        Ok(Self(py.detach(|| knear::Answer::from_bytes(data))?))
    }

    fn to_bytes(&self, py: Python) -> Result<Vec<u8>, Failure> {
        Ok(py.detach(|| self.0.to_bytes())?)
    }

    fn save(&self, py: Python, path: PathBuf, writing: Writing) -> PyResult<()> {
        let options = writing.options()?;
        let warnings = py.detach(|| self.0.write(options.for_answer(path)?));
        warn(py, &warnings.map_err(Failure::from)?)
    }

    fn indices<'py>(&self, py: Python<'py>, width: usize) -> PyResult<Matrix<'py, i64>> {
        match self.0.table() {
            AnyTable::Whole(table) => padded(py, table, width, -1, |index, _| index.into()),
            AnyTable::Float(table) => padded(py, table, width, -1, |index, _| index.into()),
        }
    }

    fn distances<'py>(&self, py: Python<'py>, width: usize) -> PyResult<Matrix<'py, f64>> {
        match self.0.table() {
            AnyTable::Whole(table) => padded(py, table, width, f64::INFINITY, |_, it| it as f64),
            AnyTable::Float(table) => padded(py, table, width, f64::INFINITY, |_, it| it),
        }
    }

    /// None where the distances are floats.
    fn whole_distances<'py>(
        &self,
        py: Python<'py>,
        width: usize,
    ) -> PyResult<Option<Matrix<'py, u64>>> {
        let AnyTable::Whole(table) = self.0.table() else { return Ok(None) };
        padded(py, table, width, u64::MAX, |_, distance| distance).map(Some)
    }

    fn row_ids<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        ids_to_python(py, self.0.row_ids())
    }

    fn neighbor_ids<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        ids_to_python(py, self.0.neighbor_ids())
    }

    fn left_out<'py>(&self, py: Python<'py>) -> PyResult<Vec<LeftOut<'_, 'py>>> {
        let points = self.0.left_out().map(|point| {
            let (id, [x, y]) = (id_to_python(py, point.id)?, point.position);
            Ok((point.is_origin, id, point.name, x, y, point.distance))
        });
        points.collect()
    }

    #[getter]
    fn row_count(&self) -> usize {
        self.0.table().row_count()
    }

    /// The k that was asked for.
    #[getter]
    fn k(&self) -> usize {
        self.0.query().k
    }

    /// The most entries that a row can have.
    #[getter]
    fn width(&self) -> usize {
        self.0.table().k()
    }

    #[getter]
    fn engine(&self) -> &str {
        &self.0.query().engine
    }

    #[getter]
    fn unit(&self) -> Option<&str> {
        unit_name(self.0.unit())
    }
}

/// An array with `width` cells for each row: one for each entry, then `padding`.
fn padded<'py, W: Weight, T: Element + Copy>(
    py: Python<'py>,
    table: &Table<W>,
    width: usize,
    padding: T,
    cell: impl Fn(u32, W) -> T + Sync,
) -> PyResult<Matrix<'py, T>> {
    let array = allocate::<T>(py, table.row_count(), width)?;
    let mut borrowed = array.readwrite();
    let cells = borrowed.as_slice_mut()?;
    py.detach(|| {
        for (cells, row) in cells.chunks_exact_mut(width.max(1)).zip(table.rows()) {
            let (used, rest) = cells.split_at_mut(row.len());
            used.iter_mut().zip(row.iter()).for_each(|(slot, (to, far))| *slot = cell(to, far));
            rest.fill(padding);
        }
    });
    Ok(array)
}

/// NumPy allocates, because it asks for huge pages and raises where Rust would abort.
fn allocate<T: Element>(py: Python<'_>, rows: usize, width: usize) -> PyResult<Matrix<'_, T>> {
    let bytes = rows as u128 * width as u128 * size_of::<T>() as u128;
    memory::ensure_fits(bytes).map_err(|error| {
        let message =
            format!("an array of {rows} rows by {width} {error}; lower k or use to_frame");
        Failure::new(ErrorKind::OutOfMemory, message)
    })?;
    let array = py.import("numpy")?.call_method1("empty", ((rows, width), T::get_dtype(py)))?;
    Ok(array.cast_into()?)
}
