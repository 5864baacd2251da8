//! All that a page could show of a map, flattened.

use knear_engine::Stage;
use knear_graph::{Id, Ids, Vertex, Weight};

use super::grid::Grid;
use super::lines::{BATCH, Lines};
use super::projection::{Point, Projection};
use super::rows::Rows;
use super::unit::unit;
use crate::map::contents::{Map, Neighbors, Subjects};
use crate::{Error, Places};

pub(super) struct Source<'a> {
    pub(super) projection: Projection,
    pub(super) unit: Option<&'static str>,
    /// Of each vertex.
    pub(super) points: Vec<Point>,
    pub(super) lines: Lines,
    pub(super) vertices: Spots<'a>,
    pub(super) origins: Spots<'a>,
    /// The origins that can be drawn: the number of each one's row, and where it is.
    pub(super) origin_points: Vec<(u32, Point)>,
    pub(super) neighbors: Labels<'a>,
    pub(super) are_neighbors_vertices: bool,
    /// The neighbors that have a dot, in order, and where that is.
    pub(super) markers: Vec<(u32, Point)>,
}

/// Things that have a row.
#[derive(Clone, Copy)]
pub(super) struct Spots<'a> {
    pub(super) labels: Labels<'a>,
    pub(super) rows: &'a dyn Rows,
}

#[derive(Clone, Copy)]
pub(super) enum Labels<'a> {
    Ids(&'a Ids),
    Places(&'a Places),
}

impl<'a> Labels<'a> {
    pub(super) fn ids(self) -> &'a Ids {
        match self {
            Self::Ids(ids) => ids,
            Self::Places(places) => places.ids(),
        }
    }

    pub(super) fn id_and_name(self, number: u32) -> (Id<'a>, Option<&'a str>) {
        match self {
            Self::Ids(ids) => (ids.id(number), None),
            Self::Places(places) => (places.ids().id(number), places.name(number)),
        }
    }
}

impl<'a> Source<'a> {
    pub(super) fn of<W: Weight>(map: &Map<'a, W>, stage: Stage) -> Result<Self, Error> {
        let vertices = Spots { labels: Labels::Ids(map.graph.ids()), rows: map.table()? };
        let projection = Projection::of(map.coordinates);
        let positions = map.coordinates.positions();
        let mut points = Vec::with_capacity(positions.len());
        for batch in positions.chunks(BATCH) {
            stage.part(0.2, 0.6).report(points.len(), positions.len())?;
            points.extend(batch.iter().map(|&position| projection.project(position)));
        }
        let (origins, origin_points) = match map.subjects {
            Subjects::All | Subjects::VerticesWithRows(..) => (vertices, Vec::new()),
            Subjects::Vertices(chosen) => {
                (vertices, chosen.iter().map(|&it| (it, points[it as usize])).collect())
            }
            Subjects::Points(places, rows) => {
                let spots = Spots { labels: Labels::Places(places), rows };
                (spots, place_points(map, places, &projection).collect())
            }
        };
        let neighbors = match map.neighbors {
            Neighbors::Places(snapped) => Labels::Places(snapped.places()),
            _ => Labels::Ids(map.neighbor_ids()),
        };
        Ok(Self {
            unit: unit(map.graph, map.coordinates, &projection),
            lines: Lines::of(map.graph, &projection, &points, stage.part(0.6, 1.0))?,
            markers: markers(map, &projection, &points),
            are_neighbors_vertices: matches!(neighbors, Labels::Ids(ids) if ids == map.graph.ids()),
            projection,
            points,
            vertices,
            origins,
            origin_points,
            neighbors,
        })
    }

    /// A grid as fine as the floats at the edge of the map.
    pub(super) fn finest_grid(&self) -> Grid {
        let all = self.points.iter().chain(&self.lines.bends).flatten();
        let reach = all.fold(0.0, |reach: f32, metres| reach.max(metres.abs()));
        Grid::within(if reach > 0.0 { reach } else { 1000.0 } * f32::EPSILON)
    }

    pub(super) fn neighbor_point(&self, neighbor: u32) -> Point {
        match self.markers.binary_search_by_key(&neighbor, |&(number, _)| number) {
            Ok(at) => self.markers[at].1,
            Err(_) if self.are_neighbors_vertices => self.points[neighbor as usize],
            Err(_) => [0.0; 2],
        }
    }
}

/// A terminal is drawn at its first vertex.
fn markers<W: Weight>(
    map: &Map<W>,
    projection: &Projection,
    points: &[Point],
) -> Vec<(u32, Point)> {
    match map.neighbors {
        Neighbors::Vertices => Vec::new(),
        Neighbors::Terminals(terminals, _) => {
            let mut gates: Vec<(u32, Vertex)> =
                terminals.iter().map(|(id, at, _)| (id, at)).collect();
            gates.sort_unstable();
            gates.dedup_by_key(|&mut (id, _)| id);
            gates.into_iter().map(|(id, at)| (id, points[at as usize])).collect()
        }
        Neighbors::Places(snapped) => {
            let all = place_points(map, snapped.places(), projection);
            all.filter(|&(place, _)| !snapped.is_left_out(place)).collect()
        }
    }
}

fn place_points<'a, W: Weight>(
    map: &Map<'a, W>,
    places: &'a Places,
    projection: &Projection,
) -> impl Iterator<Item = (u32, Point)> {
    map.point_subjects(places).map(|(place, subject)| (place, projection.project(subject.position)))
}
