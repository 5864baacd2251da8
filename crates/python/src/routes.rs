//! The routes of an answer, as flat arrays.

use std::path::PathBuf;

use knear::bindings::Steps;
use knear::{AnyTable, Id};
use numpy::{PyArray1, PyArray2, PyArrayMethods};
use pyo3::{IntoPyObjectExt, prelude::*};

use crate::columns::{IdColumn, ids_to_python, some_ids_to_python};
use crate::messages::Failure;
use crate::options::Writing;
use crate::{answer::Answer, wait, wait::interruptibly};

type Vector<'py, T> = Bound<'py, PyArray1<T>>;
/// The CRS, the positions of all lines, and each line's number of those and its metres.
type Lines<'py> = (Option<String>, Bound<'py, PyArray2<f64>>, Vector<'py, u32>, Vector<'py, f64>);

#[pyclass(frozen, module = "knear._native")]
pub(crate) struct Routes(Py<Answer>);

#[pymethods]
impl Routes {
    #[new]
    fn new(py: Python, answer: Py<Answer>) -> PyResult<Self> {
        let shared = answer.get().0.clone();
        interruptibly(py, None, move |it| shared.prepare_routes(&it)).map(|()| Self(answer))
    }

    /// The vertex ids of one, for the only id in `row`; None if the row is shorter than `rank`.
    fn route<'py>(
        &self,
        py: Python<'py>,
        row: IdColumn,
        rank: usize,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        let id = row.slice()?.iter().next().unwrap_or(Id::Text(""));
        let steps = py.detach(|| self.answer().route(id, rank)).map_err(Failure::from)?;
        steps.map(|steps| some_ids_to_python(py, steps.iter().map(|&(id, _)| id))).transpose()
    }

    /// The neighbors in the row of the only id in `row`.
    fn neighbors(&self, row: IdColumn) -> PyResult<Vec<u32>> {
        let (id, answer) = (row.slice()?.iter().next(), self.answer());
        let row = id.and_then(|id| answer.row_ids().position(id));
        Ok(row.map_or(Vec::new(), |row| answer.table().neighbors(row).to_vec()))
    }

    /// How many steps each route has, and the vertex and the distance of each step.
    fn steps<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Vector<'py, u32>, Vector<'py, u32>, Bound<'py, PyAny>)> {
        let answer = self.answer().clone();
        let Steps { counts, vertices, distances } =
            interruptibly(py, None, move |it| answer.route_steps(&it))?;
        let distances = match self.answer().table() {
            AnyTable::Whole(_) => PyArray1::from_vec(py, distances).into_bound_py_any(py)?,
            AnyTable::Float(_) => {
                let floats = distances.into_iter().map(f64::from_bits).collect();
                PyArray1::from_vec(py, floats).into_bound_py_any(py)?
            }
        };
        Ok((PyArray1::from_vec(py, counts), PyArray1::from_vec(py, vertices), distances))
    }

    fn lines<'py>(&self, py: Python<'py>) -> PyResult<Lines<'py>> {
        let answer = self.answer().clone();
        let (crs, routes) = interruptibly(py, None, move |it| {
            answer.route_lines(&it).map(|(crs, routes)| (crs.map(String::from), routes))
        })?;
        let counts = PyArray1::from_iter(py, routes.iter().map(|it| it.line.len() as u32));
        let metres = PyArray1::from_iter(py, routes.iter().map(|it| it.metres));
        let positions: Vec<_> = routes.into_iter().flat_map(|it| it.line).collect();
        let shape = [positions.len(), 2];
        let positions = PyArray1::from_vec(py, positions.into_flattened()).reshape(shape)?;
        Ok((crs, positions, counts, metres))
    }

    fn save(&self, py: Python, path: PathBuf, writing: Writing) -> PyResult<()> {
        let options = writing.options()?;
        wait::writing(py, |it| self.answer().write_routes(options.progress(it).for_routes(path)?))
    }

    fn vertex_ids<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        ids_to_python(py, self.answer().vertex_ids().map_err(Failure::from)?)
    }

    fn neighbor_names(&self) -> Vec<Option<&str>> {
        let neighbors = 0..self.answer().neighbor_ids().len() as u32;
        neighbors.map(|neighbor| self.answer().neighbor_name(neighbor)).collect()
    }

    #[getter]
    fn has_coordinates(&self) -> bool {
        self.answer().has_coordinates()
    }
}

impl Routes {
    fn answer(&self) -> &knear::Answer {
        &self.0.get().0
    }
}
