//! The rows, as padded arrays.

use std::path::PathBuf;

use knear::engine::Table;
use knear::graph::{Weight, memory};
use knear::{AnyTable, ErrorKind, OpenOptions, Request, Snap, bindings::Layout};
use numpy::{Element, PyArray1, PyArray2, PyArrayMethods};
use pyo3::{prelude::*, types::PyTuple};

use crate::columns::{id_to_python, ids_to_python};
use crate::messages::{Failure, warn};
use crate::options::{Given, Question, Writing, unit_name};
use crate::wait::{self, interruptibly};
use crate::{network::Network, places::Places};

type Matrix<'py, T> = Bound<'py, PyArray2<T>>;
type Vector<'py> = Bound<'py, PyArray1<i64>>;
type Names<'a> = Option<Vec<Option<&'a str>>>;
/// Whether it is an origin, its id and name, where it is, and how far from an edge.
type LeftOut<'a, 'py> = (bool, Bound<'py, PyAny>, Option<&'a str>, f64, f64, f64);

#[pyclass(frozen, module = "knear._native")]
pub(crate) struct Answer(pub(crate) knear::Answer);

#[pymethods]
impl Answer {
    #[staticmethod]
    fn solve(
        py: Python,
        network: &Network,
        question: Question,
        terminals: Option<&Places>,
        origins: Option<&Places>,
        watcher: Option<&Bound<PyAny>>,
    ) -> PyResult<Self> {
        let [terminals, origins] = [terminals, origins].map(|it| it.map(|it| it.0.clone()));
        let request = question.request()?;
        let request = request.given(terminals, Request::terminals).given(origins, Request::origins);
        let network = network.0.clone();
        let answer = interruptibly(py, watcher, move |it| request.progress(it).run(&network))?;
        warn(py, answer.warnings()).map(|()| Self(answer))
    }

    #[staticmethod]
    fn open(py: Python, path: PathBuf) -> PyResult<Self> {
        interruptibly(py, None, move |it| {
            OpenOptions::new().progress(it).open_answer(&path).map(Self)
        })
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
        wait::writing(py, |it| self.0.write(options.progress(it).for_answer(path)?))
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

    /// For each point, the values of the command's `--snaps`.
    fn snaps<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyTuple>>> {
        let points = py.detach(|| self.0.snaps().collect::<Vec<_>>()).into_iter().map(|point| {
            let (joint, ends) = point.joint.unzip();
            let ([x, y], [snap_x, snap_y]) = (point.position, joint.unwrap_or([f64::NAN; 2]));
            let end = |at: usize| ends.map(|ends| id_to_python(py, ends[at])).transpose();
            let (id, source, target) = (id_to_python(py, point.id)?, end(0)?, end(1)?);
            let Snap { is_origin, name, distance, reaches, .. } = point;
            (is_origin, id, name, x, y, snap_x, snap_y, source, target, distance, reaches)
                .into_pyobject(py)
        });
        points.collect()
    }

    /// The CRS, the rows' positions, and the names of the rows and of the neighbors.
    fn layout<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Option<&str>, Matrix<'py, f64>, Names<'_>, Names<'_>)> {
        let Layout { crs, positions, row_names, neighbor_names } =
            self.0.layout().map_err(Failure::from)?;
        let shape = [positions.len(), 2];
        let positions = PyArray1::from_vec(py, positions.into_flattened()).reshape(shape)?;
        Ok((crs, positions, row_names, neighbor_names))
    }

    /// Where each origin and each terminal, as it was given, stands in id order.
    fn given_order<'py>(&self, py: Python<'py>) -> (Option<Vector<'py>>, Option<Vector<'py>>) {
        let array = |order: Vec<u32>| PyArray1::from_iter(py, order.into_iter().map(i64::from));
        self.0.given_order().map(|order| order.map(array)).into()
    }

    fn to_html(&self, py: Python) -> PyResult<String> {
        let mut page = String::new();
        wait::writing(py, |progress| {
            let warnings;
            (page, warnings) = self.0.to_html(&progress)?;
            Ok(warnings)
        })?;
        Ok(page)
    }

    #[getter]
    fn drawn_vertex_count(&self) -> usize {
        self.0.drawn_vertex_count()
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
