//! Which column is what, for files, GeoJSON and frames alike. Shared by knear's crates; not a public
//! interface.

use knear_graph::message::Hint;
use knear_graph::{CoordinateSystem, Unit};

use crate::error::Fault;
use crate::sheet::{Columns, Role};

pub(crate) const VERTEX: Role =
    Role::new("vertex", &["vertex", "vertexid node nodeid vertices nodes"]);
/// Beside a geometry, OSMnx's `nodes` are those of an outline.
const VERTEX_BESIDE_GEOMETRY: Role = Role::new("vertex", &["vertex", "vertexid node nodeid"]);
pub(crate) const ID: Role = Role::new(
    "id",
    &[
        "id",
        "terminal terminals terminalid",
        "osmid",
        "stopid",
        "pointid placeid poiid fid gid objectid",
    ],
);
pub(crate) const OFFSET: Role = Role::new("offset", &["offset"]);
pub(crate) const NAME: Role = Role::new("name", &["name", "stopname", "label", "title"]);
pub(crate) const GEOMETRY: Role =
    Role::new("geometry", &["geometry", "geom thegeom wkbgeometry wkt wkb geomwkt geometrywkt"]);
pub(crate) const WEIGHT: Role =
    Role::new("weight", &["weight length cost distance"]).chosen_with(Hint::Weight);

/// The names of the two axes, and what they say of the system. The first pair that is there counts.
const AXES: [([Role; 2], Option<CoordinateSystem>); 3] = [
    (
        [
            Role::new("lon", &["lon lng long longitude stoplon"]),
            Role::new("lat", &["lat latitude stoplat"]),
        ],
        Some(CoordinateSystem::Degrees),
    ),
    ([Role::new("x", &["x", "xcoord pointx"]), Role::new("y", &["y", "ycoord pointy"])], None),
    (
        [Role::new("easting", &["easting"]), Role::new("northing", &["northing"])],
        Some(CoordinateSystem::Projected),
    ),
];

/// The two columns of a position, and what their names say of the system.
pub type AxisColumns = ([usize; 2], Option<CoordinateSystem>);

/// The columns of positions. A CRS is that of `x` and `y`, whatever `lon` and `lat` are kept beside.
pub(crate) fn axes(columns: &Columns, has_crs: bool) -> Result<Option<AxisColumns>, Fault> {
    for ([x, y], system) in AXES.iter().cycle().skip(has_crs.into()).take(AXES.len()) {
        if let (Some(x), Some(y)) = (columns.find(x)?, columns.find(y)?) {
            return Ok(Some(([x, y], *system)));
        }
    }
    Ok(None)
}

/// The attributes of a frame, a feature or a graph in memory. They can be many and are not the
/// user's to rename, so of several usual names for one thing the most usual counts.
#[derive(Clone, Debug)]
pub struct Attributes(Columns);

impl Attributes {
    /// Attributes of these names. Each method gives an index among them, or says what is ambiguous.
    pub fn new(names: Vec<String>) -> Self {
        Self(Columns::ranking(names))
    }

    /// The vertex that a row is at.
    pub fn vertex(&self, has_geometry: bool) -> Result<Option<usize>, String> {
        self.find(if has_geometry { &VERTEX_BESIDE_GEOMETRY } else { &VERTEX })
    }

    /// A place's own id.
    pub fn id(&self) -> Result<Option<usize>, String> {
        self.find(&ID)
    }

    /// The extra cost of an entrance.
    pub fn offset(&self) -> Result<Option<usize>, String> {
        self.find(&OFFSET)
    }

    /// A place's name.
    pub fn name(&self) -> Result<Option<usize>, String> {
        self.find(&NAME)
    }

    /// An edge's line.
    pub fn geometry(&self) -> Result<Option<usize>, String> {
        self.find(&GEOMETRY)
    }

    /// An edge's weight. That of an OSMnx graph is its length.
    pub fn weight(&self, is_from_osmnx: bool) -> Result<Option<usize>, String> {
        match self.0.names.iter().position(|name| is_from_osmnx && name == "length") {
            Some(length) => Ok(Some(length)),
            None => self.find(&WEIGHT),
        }
    }

    /// A position.
    pub fn axes(&self, has_crs: bool) -> Result<Option<AxisColumns>, String> {
        axes(&self.0, has_crs).map_err(|fault| fault.to_string())
    }

    /// All that could hold a feature's id, the likeliest first, for features that fill only some.
    pub fn ids(&self) -> Vec<usize> {
        self.0.ranked(&ID)
    }

    /// All that could hold a feature's name, likewise.
    pub fn names(&self) -> Vec<usize> {
        self.0.ranked(&NAME)
    }

    fn find(&self, role: &Role) -> Result<Option<usize>, String> {
        self.0.find(role).map_err(|fault| fault.to_string())
    }
}

/// What OSMnx measures in the attribute `weight`. Only it is known to mean metres by `length`.
pub fn osmnx_unit(weight: &str) -> Option<Unit> {
    match weight {
        "length" => Some(Unit::Metres),
        "travel_time" => Some(Unit::Seconds),
        _ => None,
    }
}

/// The system of positions that state none: degrees if all of them can be.
pub fn likely_system(positions: &[[f64; 2]]) -> CoordinateSystem {
    if positions.iter().copied().all(is_on_globe) {
        CoordinateSystem::Degrees
    } else {
        CoordinateSystem::Projected
    }
}

pub(crate) fn is_on_globe([longitude, latitude]: [f64; 2]) -> bool {
    longitude.abs() <= 180.0 && latitude.abs() <= 90.0
}
