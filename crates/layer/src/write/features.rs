//! What the writers take.

use std::borrow::Cow;

use knear_graph::{CoordinateSystem, Coordinates};
use knear_io::geometry::Geometry;

use crate::Error;

/// The attribution of a layer that is made from OpenStreetMap's data.
pub const OPENSTREETMAP_CREDIT: &str = "© OpenStreetMap contributors, ODbL";

/// The system of `coordinates`, if that is known.
pub fn crs_of(coordinates: &Coordinates) -> Option<&str> {
    coordinates.crs().or((coordinates.system() == CoordinateSystem::Degrees).then_some("EPSG:4326"))
}

/// What all features of a layer are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GeometryType {
    /// One line of one position.
    Point,
    /// One line.
    LineString,
    /// Any number of lines.
    MultiLineString,
    /// Any number of polygons, each with its outer ring first.
    MultiPolygon,
}

impl GeometryType {
    /// Its name and its number in WKB.
    pub(super) fn standard(self) -> (&'static str, u32) {
        match self {
            Self::Point => ("Point", 1),
            Self::LineString => ("LineString", 2),
            Self::MultiLineString => ("MultiLineString", 5),
            Self::MultiPolygon => ("MultiPolygon", 6),
        }
    }

    pub(super) fn misfit() -> Error {
        Error::input("a geometry is not of its layer's type")
    }
}

/// What all cells of a column are, if they are filled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CellType {
    /// [`Cell::Integer`]
    Integer,
    /// [`Cell::Real`]
    Real,
    /// [`Cell::Text`]
    Text,
}

/// A value of a feature.
#[derive(Clone, Debug, PartialEq)]
pub enum Cell<'a> {
    /// No value.
    Null,
    /// A whole number.
    Integer(i64),
    /// A float.
    Real(f64),
    /// Text.
    Text(Cow<'a, str>),
}

/// What is said once of a layer.
#[derive(Clone, Debug)]
pub struct Schema<'a> {
    /// Its name, where the format has layers.
    pub name: &'a str,
    /// Whom its data is owed to.
    pub attribution: Option<&'a str>,
    /// Its coordinate reference system, in any spelling.
    pub crs: Option<&'a str>,
    /// What its features are.
    pub geometry: GeometryType,
    /// The name and the type of each column. None is called `fid`, `geom` or `geometry`.
    pub columns: Vec<(String, CellType)>,
}

/// Features that are made as they are written.
pub trait Features {
    /// How many there are.
    fn count(&self) -> usize;

    /// How many to hold at once. A writer is done with one such batch before it asks for the next.
    fn batch_len(&self) -> usize {
        1 << 16
    }

    /// The geometry of one, of the schema's type; or an empty one.
    fn geometry(&self, feature: usize) -> Geometry;

    /// A value of one, of its column's type.
    fn cell(&self, feature: usize, column: usize) -> Cell<'_>;
}
