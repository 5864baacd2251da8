//! A table, drawn on its graph.

use std::io::{BufWriter, Write};

use knear_engine::{Direction, Table, Terminals};
use knear_graph::{Coordinates, Id, Ids, LabeledGraph, Vertex, Weight};

use crate::space::Space;
use crate::{Error, Origins, Places, Snapped};

mod geojson;
mod html;
mod projection;

/// Writes a table with positions: as GeoJSON for a GIS, or as one HTML page that needs no network.
///
/// Unless told otherwise, it takes every vertex to have a row, and the neighbors to be vertices.
#[derive(Clone, Debug)]
#[must_use]
pub struct Map<'a, W: Weight> {
    graph: &'a LabeledGraph,
    coordinates: &'a Coordinates,
    table: &'a Table<W>,
    neighbors: Neighbors<'a, W>,
    subjects: Subjects<'a>,
    direction: Direction,
    title: Option<&'a str>,
    credit_openstreetmap: bool,
}

/// What the rows list.
#[derive(Clone, Debug)]
enum Neighbors<'a, W> {
    Vertices,
    Terminals(&'a Terminals<W>, &'a Ids),
    Places(&'a Snapped),
}

/// Whose rows are wanted.
#[derive(Clone, Debug)]
enum Subjects<'a> {
    All,
    Vertices(&'a [Vertex]),
    Points(&'a Places, &'a Table<f64>),
}

impl<'a, W: Weight> Map<'a, W> {
    /// A map of `table`, which has a row for each vertex of `graph`. The graph needs coordinates.
    pub fn new(graph: &'a LabeledGraph, table: &'a Table<W>) -> Result<Self, Error> {
        let coordinates = graph.coordinates().ok_or(Error::NoCoordinates)?;
        if table.row_count() != graph.ids().len() {
            return Err(Error::Inconsistent("the table has not one row for each vertex"));
        }
        Ok(Self {
            graph,
            coordinates,
            table,
            neighbors: Neighbors::Vertices,
            subjects: Subjects::All,
            direction: Direction::default(),
            title: None,
            credit_openstreetmap: false,
        })
    }

    /// Says that the neighbors are these places.
    pub fn places(self, places: &'a Snapped) -> Self {
        Self { neighbors: Neighbors::Places(places), ..self }
    }

    /// Says that the neighbors are these terminals, known by `ids`: the graph's, if the terminals
    /// are vertices.
    pub fn terminals(self, terminals: &'a Terminals<W>, ids: &'a Ids) -> Self {
        Self { neighbors: Neighbors::Terminals(terminals, ids), ..self }
    }

    /// Shows the `rows` of these points, from [`Origins::rows`]. GeoJSON then holds only them; the
    /// page draws them over the streets.
    pub fn origins(self, origins: &'a Origins, rows: &'a Table<f64>) -> Self {
        Self { subjects: Subjects::Points(origins.places(), rows), ..self }
    }

    /// Shows the rows of these vertices, as [`Map::origins`] does for points.
    pub fn origin_vertices(self, vertices: &'a [Vertex]) -> Self {
        Self { subjects: Subjects::Vertices(vertices), ..self }
    }

    /// Says which way the distances were measured, for the page's wording.
    pub fn direction(self, direction: Direction) -> Self {
        Self { direction, ..self }
    }

    /// Sets the page's heading, such as `amenity=cafe`.
    pub fn title(self, title: &'a str) -> Self {
        Self { title: Some(title), ..self }
    }

    /// Credits OpenStreetMap, as its licence asks of anything made from its data.
    pub fn with_openstreetmap_credit(self, credit_openstreetmap: bool) -> Self {
        Self { credit_openstreetmap, ..self }
    }

    /// Writes one point for each row, with the properties `vertex`, and `neighbor_1`, `name_1`,
    /// `distance_1` and so on. Projected coordinates are marked as a plane in metres.
    pub fn write_geojson(&self, out: impl Write) -> Result<(), Error> {
        self.write(out, geojson::write)
    }

    /// Writes the page.
    pub fn write_html(&self, out: impl Write) -> Result<(), Error> {
        self.write(out, html::write)
    }

    fn write(
        &self,
        out: impl Write,
        format: fn(&Self, &mut dyn Write) -> std::io::Result<()>,
    ) -> Result<(), Error> {
        if !self.is_consistent() {
            return Err(Error::Inconsistent("the map's places or origins are not the table's"));
        }
        let mut out = BufWriter::with_capacity(1 << 16, out);
        format(self, &mut out)?;
        Ok(out.flush()?)
    }

    fn is_consistent(&self) -> bool {
        let is_vertex = |vertex: Vertex| (vertex as usize) < self.graph.ids().len();
        let is_known = |&neighbor: &u32| (neighbor as usize) < self.neighbor_ids().len();
        let subjects_fit = match self.subjects {
            Subjects::All => true,
            Subjects::Vertices(vertices) => vertices.iter().copied().all(is_vertex),
            Subjects::Points(places, rows) => {
                places.len() == rows.row_count()
                    && rows.k() == self.table.k()
                    && rows.rows().flat_map(|row| row.neighbors()).all(is_known)
            }
        };
        let terminals_fit = match self.neighbors {
            Neighbors::Terminals(terminals, _) => {
                terminals.iter().all(|(id, vertex, _)| is_known(&id) && is_vertex(vertex))
            }
            _ => true,
        };
        subjects_fit
            && terminals_fit
            && self.table.rows().flat_map(|row| row.neighbors()).all(is_known)
    }

    fn space(&self) -> Space {
        self.coordinates.system().into()
    }

    fn neighbor_ids(&self) -> &'a Ids {
        match self.neighbors {
            Neighbors::Vertices => self.graph.ids(),
            Neighbors::Terminals(_, ids) => ids,
            Neighbors::Places(snapped) => snapped.places().ids(),
        }
    }

    fn neighbor_name(&self, neighbor: u32) -> Option<&'a str> {
        match self.neighbors {
            Neighbors::Places(snapped) => snapped.places().name(neighbor),
            _ => None,
        }
    }

    fn vertex_subject(&self, vertex: Vertex) -> Subject<'a> {
        let (id, position) = (self.graph.ids().id(vertex), self.coordinates.position(vertex));
        Subject { id, name: None, position }
    }

    /// The points that can be drawn, with their numbers.
    fn point_subjects(&self, places: &'a Places) -> impl Iterator<Item = (u32, Subject<'a>)> {
        let space = self.space();
        let subject = move |place| Subject {
            id: places.ids().id(place),
            name: places.name(place),
            position: places.position(place, space),
        };
        let all = places.numbers().map(move |place| (place, subject(place)));
        all.filter(move |(_, subject)| space.holds(subject.position))
    }
}

/// A vertex or a point that has a row.
struct Subject<'a> {
    id: Id<'a>,
    name: Option<&'a str>,
    position: [f64; 2],
}
