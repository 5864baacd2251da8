//! Terminals and origins.

use std::path::PathBuf;

use knear::bindings::{PlacesBuilder, geometry::Geometry};
use knear::{Id, Number, OpenOptions, Tag};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};

use crate::columns::{IdColumn, NumberColumn};
use crate::messages::{Failure, warn};
use crate::{network::Network, options::Given, positions::Positions, wait::interruptibly};

#[pyclass(frozen, module = "knear._native")]
pub(crate) struct Places(pub(crate) knear::Places);

#[pymethods]
impl Places {
    #[staticmethod]
    fn open(
        py: Python,
        network: &Network,
        path: PathBuf,
        id: Option<String>,
        name: Option<String>,
    ) -> PyResult<Self> {
        let network = network.0.clone();
        Self::read(py, move |options| {
            let options = options.given(id.as_deref(), OpenOptions::id_column);
            options.given(name.as_deref(), OpenOptions::name_column).open_places(&network, &path)
        })
    }

    #[staticmethod]
    fn open_tagged(py: Python, path: PathBuf, tags: Vec<String>) -> PyResult<Self> {
        let tags = tags.iter().map(|tag| tag.parse()).collect::<Result<Vec<Tag>, _>>();
        let tags = tags.map_err(Failure::usage)?;
        Self::read(py, move |options| {
            tags.into_iter().fold(options, OpenOptions::tag).open_tagged(&path)
        })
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
        let found = vertices.slice()?.iter().enumerate().map(|(at, vertex)| {
            Ok((vertex, offsets.get(at, || format!("at vertex {vertex}: offset"))?))
        });
        let found = found.collect::<Result<Vec<(Id, Number)>, Failure>>()?;
        let places = match &ids {
            None => knear::Places::vertices_with_offsets(&network.0, found),
            Some(ids) => {
                let entrances = ids.slice()?.iter().zip(found);
                let entrances = entrances.map(|(id, (vertex, offset))| (id, vertex, offset));
                knear::Places::entrances(&network.0, entrances)
            }
        };
        Ok(Self(places.map_err(Failure::from)?))
    }

    /// A place for each row: its shape as WKB, or else its position.
    #[staticmethod]
    fn points(
        py: Python,
        ids: IdColumn,
        names: Vec<Option<PyBackedStr>>,
        positions: Positions,
        shapes: Option<Vec<Option<PyBackedBytes>>>,
    ) -> PyResult<Self> {
        let mut layer = PlacesBuilder::new();
        if let Some(system) = positions.system() {
            layer = layer.system(system);
        }
        if let Some(crs) = positions.crs() {
            layer = layer.crs(crs);
        }
        let rows = ids.slice()?.iter().zip(&names).zip(positions.pairs());
        for (at, ((id, name), position)) in rows.enumerate() {
            let added = match shapes.as_ref().and_then(|shapes| shapes.get(at)?.as_ref()) {
                Some(bytes) => {
                    let refuse = |reason| Failure::input(format!("the geometry of {id}: {reason}"));
                    layer.add_geometry(id, name.as_deref(), Geometry::parse(bytes).map_err(refuse)?)
                }
                None => layer.add(id, name.as_deref(), position),
            };
            added.map_err(Failure::from)?;
        }
        let places = knear::Places::from_layer(layer).map_err(Failure::from)?;
        warn(py, places.warnings()).map(|()| Self(places))
    }

    fn with_crs(&self, crs: &str) -> Result<Self, Failure> {
        Ok(Self(self.0.clone().with_crs(crs)?))
    }

    #[getter]
    fn are_vertices(&self) -> bool {
        self.0.are_vertices()
    }
}

impl Places {
    fn read(
        py: Python,
        read: impl FnOnce(OpenOptions) -> Result<knear::Places, knear::Error> + Send + 'static,
    ) -> PyResult<Self> {
        let places = interruptibly(py, None, |it| read(OpenOptions::new().progress(it)))?;
        warn(py, places.warnings()).map(|()| Self(places))
    }
}
