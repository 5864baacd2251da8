//! All that a page could show of one category, flattened.

use knear_graph::{Vertex, Weight};

use super::accesses::Accesses;
use super::base::Base;
use super::labels::Labels;
use super::outline::Outline;
use super::projection::{Point, Projection};
use super::rows::Rows;
use crate::map::contents::{Map, Neighbors, Subjects};
use crate::map::study::Catchment;
use crate::{Error, Places};

pub(super) struct Source<'a> {
    pub(super) base: &'a Base,
    pub(super) outline: &'a Outline,
    pub(super) vertices: Spots<'a>,
    pub(super) origins: Spots<'a>,
    /// The origins that can be drawn: the number of each one's row, and where it is.
    pub(super) origin_points: Vec<(u32, Point)>,
    pub(super) origin_accesses: Accesses<'a>,
    pub(super) neighbors: Labels<'a>,
    pub(super) neighbor_accesses: Accesses<'a>,
    pub(super) are_neighbors_vertices: bool,
    /// The neighbors that have a dot, in order, and where that is.
    pub(super) markers: Vec<(u32, Point)>,
    pub(super) catchments: &'a [Catchment<'a>],
}

/// Things that have a row.
#[derive(Clone, Copy)]
pub(super) struct Spots<'a> {
    pub(super) labels: Labels<'a>,
    pub(super) rows: &'a dyn Rows,
    /// How many ranks of a row are shown.
    pub(super) k: usize,
}

impl<'a> Source<'a> {
    pub(super) fn of<W: Weight>(
        map: &Map<'a, W>,
        base: &'a Base,
        outline: &'a Outline,
    ) -> Result<Self, Error> {
        let Base { projection, points, .. } = base;
        let (k, numbers) = (map.k, outline.numbers.as_ref());
        let vertices = Spots { labels: Labels::Ids(map.graph.ids()), rows: map.table()?, k };
        let of_vertices = || Accesses::of_vertices(numbers);
        let (origins, origin_points, origin_accesses) = match map.subjects {
            Subjects::All | Subjects::VerticesWithRows(..) => (vertices, Vec::new(), of_vertices()),
            Subjects::Vertices(chosen) => {
                let points = chosen.iter().map(|&it| (it, points[it as usize]));
                (vertices, points.collect(), of_vertices())
            }
            Subjects::Points(snapped, rows) => (
                Spots { labels: Labels::Places(snapped.places()), rows, k },
                place_points(map, snapped.places(), projection).collect(),
                Accesses::of_places(snapped, numbers),
            ),
        };
        let (neighbors, neighbor_accesses) = match map.neighbors {
            Neighbors::Vertices => (vertices.labels, of_vertices()),
            Neighbors::Terminals(terminals, ids) => {
                (Labels::Ids(ids), Accesses::of_terminals(terminals, numbers))
            }
            Neighbors::Places(snapped) => {
                (Labels::Places(snapped.places()), Accesses::of_places(snapped, numbers))
            }
        };
        Ok(Self {
            base,
            outline,
            vertices,
            origins,
            origin_points,
            origin_accesses,
            neighbors,
            neighbor_accesses,
            are_neighbors_vertices: matches!(neighbors, Labels::Ids(ids) if ids == map.graph.ids()),
            markers: markers(map, projection, points),
            catchments: map.catchments,
        })
    }

    pub(super) fn neighbor_point(&self, neighbor: u32) -> Point {
        match self.markers.binary_search_by_key(&neighbor, |&(number, _)| number) {
            Ok(at) => self.markers[at].1,
            Err(_) if self.are_neighbors_vertices => self.base.points[neighbor as usize],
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
