//! A graph with its ids.

use std::path::PathBuf;

use knear::PreparedBuilder;
use numpy::PyArray1;
use pyo3::prelude::*;

use crate::columns::{IdColumn, NumberColumn, ids_to_python};
use crate::messages::{Failure, warn};
use crate::options::{Reading, Writing, parse_unit, unit_name};
use crate::wait::{self, interruptibly};
use crate::{arcs, lines::Lines, positions::Positions, streets};

#[pyclass(frozen, module = "knear._native")]
pub(crate) struct Network(pub(crate) knear::Network);

#[pymethods]
impl Network {
    #[staticmethod]
    fn open(
        py: Python,
        path: PathBuf,
        reading: Reading,
        watcher: Option<&Bound<PyAny>>,
    ) -> PyResult<Self> {
        let options = reading.options()?;
        Self::with_warnings(
            py,
            interruptibly(py, watcher, move |it| options.progress(it).open(path))?,
        )
    }

    #[staticmethod]
    fn from_lines(py: Python, lines: Lines, reading: Reading) -> PyResult<Self> {
        let (options, layer) = (reading.options()?, py.detach(|| lines.layer())?);
        let join = move |it| options.progress(it).network_of_layer(layer, None);
        Self::with_warnings(py, interruptibly(py, None, join)?)
    }

    /// The positions among `names` of the columns that `from_lines` reads.
    #[staticmethod]
    fn line_columns(names: Vec<String>, reading: Reading) -> Result<Vec<usize>, Failure> {
        let columns = reading.options()?.street_columns();
        Ok((0..names.len()).filter(|&at| columns.needs(&names[at])).collect())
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
        wait::writing(py, |it| self.0.write(options.progress(it).for_network(path)?))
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
    fn with_coordinates(&self, py: Python, positions: Positions) -> PyResult<Self> {
        let located =
            self.0.clone().with_coordinates(positions.coordinates()?).map_err(Failure::from)?;
        warn(py, &located.warnings()[self.0.warnings().len()..]).map(|()| Self(located))
    }

    /// The same with the details of these arcs, and how many had a geometry that is not one line.
    fn with_streets(
        &self,
        py: Python,
        tails: IdColumn,
        heads: IdColumn,
        weights: NumberColumn,
        details: streets::Details,
    ) -> PyResult<(Self, usize)> {
        let (ends, weights) = ([tails.slice()?, heads.slice()?], weights.slice()?);
        Ok(py.detach(|| {
            let (list, unusable) = streets::list(self.0.ids(), ends, weights, &details)?;
            Ok::<_, Failure>((Self(self.0.clone().with_streets(&list)?), unusable))
        })?)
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

    fn ids<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        ids_to_python(py, self.0.ids())
    }

    /// Where each of `ids` stands among the network's, or -1.
    fn positions<'py>(
        &self,
        py: Python<'py>,
        ids: IdColumn,
    ) -> PyResult<Bound<'py, PyArray1<i64>>> {
        let position = |id| self.0.ids().position(id).map_or(-1, i64::from);
        Ok(PyArray1::from_iter(py, ids.slice()?.iter().map(position)))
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
