//! Terminals and origins.

use std::path::PathBuf;

use knear::{Id, Number, Tag};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;

use crate::columns::{IdColumn, NumberColumn, coordinate_system};
use crate::messages::{Failure, warn};
use crate::{network::Network, wait::interruptibly};

#[pyclass(frozen, module = "knear._native")]
pub(crate) struct Places(pub(crate) knear::Places);

#[pymethods]
impl Places {
    #[staticmethod]
    fn open(py: Python, network: &Network, path: PathBuf) -> PyResult<Self> {
        let network = network.0.clone();
        Self::read(py, move || knear::Places::open(&network, path))
    }

    #[staticmethod]
    fn open_tagged(py: Python, path: PathBuf, tags: Vec<String>) -> PyResult<Self> {
        let tags = tags.iter().map(|tag| tag.parse()).collect::<Result<Vec<Tag>, _>>();
        let tags = tags.map_err(Failure::usage)?;
        Self::read(py, move || knear::Places::open_tagged(path, tags))
    }

    #[staticmethod]
    fn mask(network: &Network, mask: PyReadonlyArray1<u8>) -> Result<Self, Failure> {
        let mask = mask.as_array().into_iter().map(|&byte| byte != 0);
        Ok(Self(knear::Places::mask(&network.0, mask)?))
    }

    /// Without `ids`, each place is its vertex.
    #[staticmethod]
    fn at_vertices(
        network: &Network,
        ids: Option<IdColumn>,
        vertices: IdColumn,
        offsets: NumberColumn,
    ) -> PyResult<Self> {
        let offsets = offsets.slice()?;
        let doors = vertices.slice()?.iter().enumerate().map(|(at, vertex)| {
            Ok((vertex, offsets.get(at, || format!("at vertex {vertex}: offset"))?))
        });
        let doors = doors.collect::<Result<Vec<(Id, Number)>, Failure>>()?;
        let places = match &ids {
            None => knear::Places::vertices_with_offsets(&network.0, doors),
            Some(ids) => {
                let entrances = ids.slice()?.iter().zip(doors);
                let entrances = entrances.map(|(id, (vertex, offset))| (id, vertex, offset));
                knear::Places::entrances(&network.0, entrances)
            }
        };
        Ok(Self(places.map_err(Failure::from)?))
    }

    #[staticmethod]
    fn points(
        ids: IdColumn,
        names: Vec<Option<String>>,
        x: PyReadonlyArray1<f64>,
        y: PyReadonlyArray1<f64>,
        is_degrees: Option<bool>,
    ) -> PyResult<Self> {
        let positions = x.as_array().into_iter().zip(y.as_array());
        let points = ids.slice()?.iter().zip(&names).zip(positions);
        let points = points.map(|((id, name), (&x, &y))| (id, name.as_deref(), [x, y]));
        let places = knear::Places::points(is_degrees.map(coordinate_system), points);
        Ok(Self(places.map_err(Failure::from)?))
    }

    #[getter]
    fn are_vertices(&self) -> bool {
        self.0.are_vertices()
    }
}

impl Places {
    fn read(
        py: Python,
        read: impl FnOnce() -> Result<knear::Places, knear::Error> + Send + 'static,
    ) -> PyResult<Self> {
        let places = interruptibly(py, None, |_| read())?;
        warn(py, places.warnings()).map(|()| Self(places))
    }
}
