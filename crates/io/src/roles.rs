//! Which column is what, for files, GeoJSON and frames alike. Shared by knear's crates; not a public
//! interface.

mod names;

use knear_graph::message::Hint;
use knear_graph::{CoordinateSystem, Unit};

use crate::error::Fault;
use crate::error::listed;
use crate::sheet::{Columns, Role, simplified};
pub(crate) use names::{is_label, is_made_up};
use names::{is_row_number, looks_like_an_id, looks_like_an_offset};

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
pub(crate) const OFFSET: Role = Role::new(
    "offset",
    &["offset", "offsetm offsetmetres offsetmeters offsets offsetsec offsetseconds"],
);
pub(crate) const NAME: Role = Role::new("name", &["name", "stopname", "label", "title"]);
pub(crate) const GEOMETRY: Role =
    Role::new("geometry", &["geometry", "geom thegeom wkbgeometry wkt wkb geomwkt geometrywkt"]);
pub(crate) const WEIGHT: Role =
    Role::new("weight", &["weight length cost distance"]).chosen_with(Hint::Weight);

/// Warnings about the columns of places that look meant as ids or offsets, and are not among `used`.
pub(crate) fn passed_over(columns: &Columns, used: &[usize], are_points: bool) -> Vec<String> {
    let is_used = |test: &dyn Fn(&str) -> bool| used.iter().any(|&at| test(&columns.names[at]));
    let unused = |test: fn(&str) -> bool| {
        let mut found = columns.matching(test);
        found.retain(|column| !used.contains(column));
        (!found.is_empty()).then(|| listed(found.iter().map(|&column| &columns.names[column])))
    };
    let mut warnings = Vec::new();
    if !is_used(&|name| ID.matches(name) && !is_row_number(name))
        && let Some(names) = unused(looks_like_an_id)
    {
        warnings.push(format!("did not use {names}; for the places' ids, call a column `id`"));
    }
    if are_points {
        let names = unused(|name| simplified(name).starts_with("offset"));
        warnings.extend(names.map(|it| format!("did not use {it}; only a `vertex` has an offset")));
    } else if !is_used(&|name| OFFSET.matches(name))
        && let Some(names) = unused(looks_like_an_offset)
    {
        warnings.push(format!(
            "did not use {names}; for an extra cost in the weights' unit, call a column `offset`"
        ));
    }
    warnings
}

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

    /// Warnings about attributes that look meant as ids or offsets, and are not read as such.
    pub fn passed_over(&self, has_geometry: bool) -> Vec<String> {
        let vertex = self.vertex(has_geometry).unwrap_or(None);
        let offset = vertex.and(self.offset().unwrap_or(None));
        let used: Vec<_> =
            [vertex, offset, self.id().unwrap_or(None)].into_iter().flatten().collect();
        passed_over(&self.0, &used, vertex.is_none())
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
