//! A graph with its ids.

use std::path::PathBuf;

use knear::graph::Coordinates;
use knear::{PreparedBuilder, Request};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;

use crate::columns::{IdColumn, NumberColumn, coordinate_system, ids_to_python};
use crate::messages::{Failure, warn};
use crate::options::{Given, Question, Reading, Writing, parse_unit, unit_name};
use crate::{answer::Answer, arcs, places::Places, wait::interruptibly};

#[pyclass(frozen, module = "knear._native")]
pub(crate) struct Network(pub(crate) knear::Network);

#[pymethods]
impl Network {
    #[staticmethod]
    fn open(py: Python, path: PathBuf, reading: Reading) -> PyResult<Self> {
        let options = reading.options()?;
        Self::with_warnings(py, interruptibly(py, None, move |_| options.open(path))?)
    }

    #[staticmethod]
    fn from_arcs(
        py: Python,
        tails: IdColumn,
        heads: IdColumn,
        weights: NumberColumn,
        vertices: IdColumn,
    ) -> PyResult<Self> {
        let (ids, weights) =
            ([tails.slice()?, heads.slice()?, vertices.slice()?], weights.slice()?);
        Ok(Self(py.detach(|| arcs::build(ids, weights))?.into()))
    }

    #[staticmethod]
    fn from_bytes(py: Python, data: &[u8]) -> PyResult<Self> {
        let network = py.detach(|| knear::Network::from_bytes(data));
        Self::with_warnings(py, network.map_err(Failure::from)?)
    }

    fn to_bytes(&self, py: Python) -> Result<Vec<u8>, Failure> {
        Ok(py.detach(|| self.0.to_bytes())?)
    }

    fn save(&self, py: Python, path: PathBuf, writing: Writing) -> PyResult<()> {
        let options = writing.options()?;
        let warnings = py.detach(|| self.0.write(options.for_network(path)?));
        warn(py, &warnings.map_err(Failure::from)?)
    }

    fn undirected(&self, py: Python) -> Result<Self, Failure> {
        Ok(Self(py.detach(|| self.0.undirected())?))
    }

    fn with_unit(&self, unit: &str) -> Result<Self, Failure> {
        Ok(Self(self.0.clone().with_unit(parse_unit(unit)?)))
    }

    fn with_openstreetmap_credit(&self) -> Self {
        Self(self.0.clone().with_openstreetmap_credit(true))
    }

    /// Takes one position for each vertex, in id order.
    fn with_coordinates(
        &self,
        x: PyReadonlyArray1<f64>,
        y: PyReadonlyArray1<f64>,
        is_degrees: bool,
    ) -> Result<Self, Failure> {
        let positions = x.as_array().into_iter().zip(y.as_array()).map(|(&x, &y)| [x, y]);
        let coordinates = Coordinates::new(coordinate_system(is_degrees), positions.collect())?;
        Ok(Self(self.0.clone().with_coordinates(coordinates)?))
    }

    fn prepared(
        &self,
        py: Python,
        threads: usize,
        watcher: Option<&Bound<PyAny>>,
    ) -> PyResult<Self> {
        let mut network = self.0.clone();
        interruptibly(py, watcher, move |progress| {
            network.prepare_with(&PreparedBuilder::new().threads(threads).progress(progress))?;
            Ok(Self(network))
        })
    }

    fn run(
        &self,
        py: Python,
        question: Question,
        terminals: Option<&Places>,
        origins: Option<&Places>,
        watcher: Option<&Bound<PyAny>>,
    ) -> PyResult<Answer> {
        let [terminals, origins] = [terminals, origins].map(|it| it.map(|it| it.0.clone()));
        let request = question.request()?;
        let request = request.given(terminals, Request::terminals).given(origins, Request::origins);
        let network = self.0.clone();
        let answer = interruptibly(py, watcher, move |it| request.progress(it).run(&network))?;
        warn(py, answer.warnings())?;
        Ok(Answer(answer))
    }

    fn ids<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        ids_to_python(py, self.0.ids())
    }

    /// Where each of `ids` stands among the network's, or -1.
    fn positions(&self, ids: IdColumn) -> PyResult<Vec<i64>> {
        let position = |id| self.0.ids().position(id).map_or(-1, i64::from);
        Ok(ids.slice()?.iter().map(position).collect())
    }

    #[getter]
    fn ids_are_numbers(&self) -> bool {
        self.0.ids().are_numbers()
    }

    #[getter]
    fn vertex_count(&self) -> usize {
        self.0.vertex_count()
    }

    #[getter]
    fn arc_count(&self) -> usize {
        self.0.arc_count()
    }

    #[getter]
    fn is_prepared(&self) -> bool {
        self.0.is_prepared()
    }

    #[getter]
    fn unit(&self) -> Option<&str> {
        unit_name(self.0.graph().unit())
    }

    #[getter]
    fn detected(&self) -> Option<&str> {
        self.0.detected()
    }
}

impl Network {
    fn with_warnings(py: Python, network: knear::Network) -> PyResult<Self> {
        warn(py, network.warnings()).map(|()| Self(network))
    }
}
