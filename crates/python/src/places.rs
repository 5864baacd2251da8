//! Terminals and origins.

use std::path::PathBuf;

use knear::bindings::{PlacesBuilder, geometry::Geometry};
use knear::{Categories, Id, Number, OpenOptions, Tag};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};

use crate::columns::{IdColumn, NumberColumn};
use crate::messages::{Failure, warn};
use crate::{network::Network, options::Given, positions::Positions, wait::interruptibly};

/// A name, and its places if it has any.
pub(crate) type Category = (String, Option<Places>);

#[pyclass(frozen, from_py_object, module = "knear._native")]
#[derive(Clone)]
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
        population: Option<String>,
    ) -> PyResult<Self> {
        let network = network.0.clone();
        Self::read(py, move |options| {
            let options = options.given(population.as_deref(), OpenOptions::population_column);
            with_columns(options, id, name).open_places(&network, &path)
        })
    }

    #[staticmethod]
    fn open_categories(
        py: Python,
        network: &Network,
        path: PathBuf,
        id: Option<String>,
        name: Option<String>,
        column: String,
    ) -> PyResult<Vec<Category>> {
        let (network, options) = (network.0.clone(), with_columns(OpenOptions::new(), id, name));
        let read = move |it| options.progress(it).open_categories(&network, path, &column);
        listed(py, interruptibly(py, None, read)?)
    }

    /// Takes each `(category, tag)`.
    #[staticmethod]
    fn open_tagged_categories(
        py: Python,
        path: PathBuf,
        tags: Vec<(String, String)>,
    ) -> PyResult<Vec<Category>> {
        let mut options = OpenOptions::new();
        for (name, tag) in tags {
            options = options.category(&name, tag.parse::<Tag>().map_err(Failure::usage)?);
        }
        let read = move |it| options.progress(it).open_tagged_categories(path);
        listed(py, interruptibly(py, None, read)?)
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
        let points = Points::new(&ids, names, positions, shapes)?;
        let places = points.chosen(0..points.ids.len())?;
        warn(py, places.warnings()).map(|()| Self(places))
    }

    /// The same in the categories that the `cells` of a column name.
    #[staticmethod]
    fn points_by(
        py: Python,
        ids: IdColumn,
        names: Vec<Option<PyBackedStr>>,
        positions: Positions,
        shapes: Option<Vec<Option<PyBackedBytes>>>,
        cells: Vec<String>,
    ) -> PyResult<Vec<Category>> {
        let points = Points::new(&ids, names, positions, shapes)?;
        listed(
            py,
            Categories::by_column(&cells, |rows| points.chosen(rows.iter().copied()).map(Some))?,
        )
    }

    /// Places at vertices, likewise.
    fn split(&self, py: Python, cells: Vec<String>) -> PyResult<Vec<Category>> {
        listed(py, Categories::of_entrances(&self.0, &cells).map_err(Failure::from)?)
    }

    fn with_population(&self, people: PyReadonlyArray1<f64>) -> Result<Self, Failure> {
        Ok(Self(self.0.clone().with_population(people.as_array().iter().copied())?))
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

fn with_columns(options: OpenOptions, id: Option<String>, name: Option<String>) -> OpenOptions {
    let options = options.given(id.as_deref(), OpenOptions::id_column);
    options.given(name.as_deref(), OpenOptions::name_column)
}

fn listed(py: Python, categories: Categories) -> PyResult<Vec<Category>> {
    warn(py, categories.warnings())?;
    Ok(categories
        .into_list()
        .into_iter()
        .map(|(name, places)| (name, places.map(Places)))
        .collect())
}

/// The columns of a table of points, which are equally long.
struct Points<'a> {
    /// Has the table's system, and no places.
    blank: PlacesBuilder,
    ids: Vec<Id<'a>>,
    names: Vec<Option<PyBackedStr>>,
    positions: Vec<[f64; 2]>,
    shapes: Option<Vec<Option<PyBackedBytes>>>,
}

impl<'a> Points<'a> {
    fn new(
        ids: &'a IdColumn,
        names: Vec<Option<PyBackedStr>>,
        positions: Positions,
        shapes: Option<Vec<Option<PyBackedBytes>>>,
    ) -> PyResult<Self> {
        let blank = PlacesBuilder::new().given(positions.system(), PlacesBuilder::system);
        let blank = blank.given(positions.crs(), PlacesBuilder::crs);
        let (ids, positions) = (ids.slice()?.iter().collect(), positions.pairs());
        Ok(Self { blank, ids, names, positions, shapes })
    }

    fn chosen(&self, rows: impl Iterator<Item = usize>) -> Result<knear::Places, Failure> {
        let mut layer = self.blank.clone();
        for row in rows {
            let (id, name) = (self.ids[row], self.names[row].as_deref());
            match self.shapes.as_ref().and_then(|shapes| shapes.get(row)?.as_ref()) {
                Some(bytes) => {
                    let refuse = |reason| Failure::input(format!("the geometry of {id}: {reason}"));
                    layer.add_geometry(id, name, Geometry::parse(bytes).map_err(refuse)?)?;
                }
                None => layer.add(id, name, self.positions[row])?,
            }
        }
        Ok(knear::Places::from_layer(layer)?)
    }
}
