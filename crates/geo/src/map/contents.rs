//! What a map shows, whichever format it is written in.

use knear_engine::{Direction, Table, Terminals};
use knear_graph::{Coordinates, Id, Ids, LabeledGraph, Vertex, Weight};

use super::study::{Catchment, Figures};
use crate::space::Space;
use crate::{Error, Origins, Places, Snapped};

/// Writes a table with positions: as GeoJSON for a GIS, or as one HTML page that needs no network.
///
/// Unless told otherwise, it takes every vertex to have a row, and the neighbors to be vertices.
#[derive(Clone, Debug)]
#[must_use]
pub struct Map<'a, W: Weight> {
    pub(super) graph: &'a LabeledGraph,
    pub(super) coordinates: &'a Coordinates,
    /// A row for each vertex, unless only the origins were answered.
    table: Option<&'a Table<W>>,
    pub(super) k: usize,
    pub(super) neighbors: Neighbors<'a, W>,
    pub(super) subjects: Subjects<'a, W>,
    pub(super) direction: Direction,
    pub(super) title: Option<&'a str>,
    pub(super) credit_openstreetmap: bool,
    pub(super) page_budget: Option<usize>,
    pub(super) category: Option<&'a str>,
    pub(super) catchments: &'a [Catchment<'a>],
    pub(super) figures: Option<&'a Figures>,
}

/// What the rows list.
#[derive(Clone, Debug)]
pub(super) enum Neighbors<'a, W> {
    Vertices,
    Terminals(&'a Terminals<W>, &'a Ids),
    Places(&'a Snapped),
}

/// Whose rows are wanted.
#[derive(Clone, Debug)]
pub(super) enum Subjects<'a, W: Weight> {
    All,
    Vertices(&'a [Vertex]),
    /// Vertices, and a table of their rows alone.
    VerticesWithRows(&'a [Vertex], &'a Table<W>),
    Points(&'a Snapped, &'a Table<f64>),
}

impl<'a> Map<'a, f64> {
    /// A map of the `rows` of these points alone. It can be written as GeoJSON, but not as a page.
    #[doc(hidden)]
    pub fn of_origins(
        graph: &'a LabeledGraph,
        origins: &'a Origins,
        rows: &'a Table<f64>,
    ) -> Result<Self, Error> {
        Ok(Self::without_rows(graph, rows.k())?.origins(origins, rows))
    }
}

impl<'a, W: Weight> Map<'a, W> {
    /// A map of `table`, which has a row for each vertex of `graph`. The graph needs coordinates.
    pub fn new(graph: &'a LabeledGraph, table: &'a Table<W>) -> Result<Self, Error> {
        let map = Self::without_rows(graph, table.k())?;
        if table.row_count() != graph.ids().len() {
            return Err(Error::Inconsistent("the table has not one row for each vertex"));
        }
        Ok(Self { table: Some(table), ..map })
    }

    /// As [`Map::of_origins`], for vertices: row `i` belongs to `vertices[i]`.
    #[doc(hidden)]
    pub fn of_origin_vertices(
        graph: &'a LabeledGraph,
        vertices: &'a [Vertex],
        rows: &'a Table<W>,
    ) -> Result<Self, Error> {
        let subjects = Subjects::VerticesWithRows(vertices, rows);
        Ok(Self { subjects, ..Self::without_rows(graph, rows.k())? })
    }

    fn without_rows(graph: &'a LabeledGraph, k: usize) -> Result<Self, Error> {
        Ok(Self {
            graph,
            coordinates: graph.coordinates().ok_or(Error::NoCoordinates)?,
            table: None,
            k,
            neighbors: Neighbors::Vertices,
            subjects: Subjects::All,
            direction: Direction::default(),
            title: None,
            credit_openstreetmap: false,
            page_budget: None,
            category: None,
            catchments: &[],
            figures: None,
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
        Self { subjects: Subjects::Points(origins.snapped(), rows), ..self }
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

    /// Keeps the page within fewer bytes than a browser could bear.
    #[doc(hidden)]
    pub fn page_budget(self, bytes: usize) -> Self {
        Self { page_budget: Some(bytes), ..self }
    }

    /// Names the category that this map is, among several in one page.
    #[doc(hidden)]
    pub fn category(self, category: Option<&'a str>) -> Self {
        Self { category, ..self }
    }

    /// Shows the places' catchments and a summary on the page.
    #[doc(hidden)]
    pub fn study(self, catchments: &'a [Catchment<'a>], figures: Option<&'a Figures>) -> Self {
        Self { catchments, figures, ..self }
    }

    /// The rows of all vertices.
    pub(super) fn table(&self) -> Result<&'a Table<W>, Error> {
        self.table.ok_or(Error::Inconsistent("the map needs a table with a row for each vertex"))
    }

    /// Fails unless the parts belong together, so that the writers can index without fear.
    pub(super) fn check(&self) -> Result<(), Error> {
        if self.is_consistent() {
            Ok(())
        } else {
            Err(Error::Inconsistent("the map's places or origins are not the table's"))
        }
    }

    fn is_consistent(&self) -> bool {
        let is_vertex = |vertex: Vertex| (vertex as usize) < self.graph.ids().len();
        let is_known = |&neighbor: &u32| (neighbor as usize) < self.neighbor_ids().len();
        let subjects_fit = match self.subjects {
            Subjects::All => true,
            Subjects::Vertices(vertices) => vertices.iter().copied().all(is_vertex),
            Subjects::VerticesWithRows(vertices, rows) => {
                vertices.len() == rows.row_count()
                    && vertices.iter().copied().all(is_vertex)
                    && self.knows_neighbors(rows)
            }
            Subjects::Points(origins, rows) => {
                origins.places().len() == rows.row_count()
                    && rows.k() >= self.k
                    && self.knows_neighbors(rows)
            }
        };
        let terminals_fit = match self.neighbors {
            Neighbors::Terminals(terminals, _) => {
                terminals.iter().all(|(id, vertex, _)| is_known(&id) && is_vertex(vertex))
            }
            _ => true,
        };
        let catchments_fit = self.catchments.iter().all(|it| is_known(&it.neighbor));
        subjects_fit
            && terminals_fit
            && catchments_fit
            && self.table.is_none_or(|table| self.knows_neighbors(table))
    }

    fn knows_neighbors<D: Weight>(&self, table: &Table<D>) -> bool {
        let count = self.neighbor_ids().len();
        table.rows().flat_map(|row| row.neighbors()).all(|&neighbor| (neighbor as usize) < count)
    }

    pub(super) fn space(&self) -> Space {
        self.coordinates.system().into()
    }

    pub(super) fn neighbor_ids(&self) -> &'a Ids {
        match self.neighbors {
            Neighbors::Vertices => self.graph.ids(),
            Neighbors::Terminals(_, ids) => ids,
            Neighbors::Places(snapped) => snapped.places().ids(),
        }
    }

    pub(super) fn neighbor_name(&self, neighbor: u32) -> Option<&'a str> {
        match self.neighbors {
            Neighbors::Places(snapped) => snapped.places().name(neighbor),
            _ => None,
        }
    }

    pub(super) fn vertex_subject(&self, vertex: Vertex) -> Subject<'a> {
        let (id, position) = (self.graph.ids().id(vertex), self.coordinates.position(vertex));
        Subject { id, name: None, position }
    }

    /// The points that can be drawn, with their numbers.
    pub(super) fn point_subjects(
        &self,
        places: &'a Places,
    ) -> impl Iterator<Item = (u32, Subject<'a>)> {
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
pub(super) struct Subject<'a> {
    pub(super) id: Id<'a>,
    pub(super) name: Option<&'a str>,
    pub(super) position: [f64; 2],
}
