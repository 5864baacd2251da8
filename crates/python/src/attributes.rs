//! Which column is what, by the rules that files follow.

use knear::CoordinateSystem;
use knear::bindings::{roles, street_tags};
use pyo3::prelude::*;

use crate::messages::Failure;
use crate::options::unit_name;

/// The names of a table's columns. Each method gives a position among them.
#[pyclass(frozen, module = "knear._native")]
pub(crate) struct Attributes(roles::Attributes);

#[pymethods]
impl Attributes {
    #[new]
    fn new(names: Vec<String>) -> Self {
        Self(roles::Attributes::new(names))
    }

    fn vertex(&self, has_geometry: bool) -> Result<Option<usize>, Failure> {
        self.0.vertex(has_geometry).map_err(Failure::input)
    }

    fn id(&self) -> Result<Option<usize>, Failure> {
        self.0.id().map_err(Failure::input)
    }

    fn offset(&self) -> Result<Option<usize>, Failure> {
        self.0.offset().map_err(Failure::input)
    }

    fn name(&self) -> Result<Option<usize>, Failure> {
        self.0.name().map_err(Failure::input)
    }

    fn geometry(&self) -> Result<Option<usize>, Failure> {
        self.0.geometry().map_err(Failure::input)
    }

    fn weight(&self, is_from_osmnx: bool) -> Result<Option<usize>, Failure> {
        self.0.weight(is_from_osmnx).map_err(Failure::input)
    }

    /// Warnings about columns that look meant as ids or offsets.
    fn passed_over(&self, has_geometry: bool) -> Vec<String> {
        self.0.passed_over(has_geometry)
    }

    /// The columns of x and y, and whether their names say degrees.
    fn axes(&self, has_crs: bool) -> Result<Option<(usize, usize, Option<bool>)>, Failure> {
        let axes = self.0.axes(has_crs).map_err(Failure::input)?;
        Ok(axes.map(|([x, y], system)| (x, y, system.map(|it| it == CoordinateSystem::Degrees))))
    }

    /// The attributes of an edge that say whether places may join it.
    #[staticmethod]
    fn street_tags() -> Vec<&'static str> {
        street_tags::KEYS.into()
    }

    /// What OSMnx measures in the attribute `weight`.
    #[staticmethod]
    fn osmnx_unit(weight: &str) -> Option<&'static str> {
        unit_name(roles::osmnx_unit(weight))
    }
}
