//! An R-tree of edges.

use knear_graph::{Coordinates, Graph, Vertex};
use rstar::{AABB, PointDistance, RTree, RTreeObject};

use super::anchor::Role;
use super::islands::{Street, find_islands};
use crate::Error;
use crate::edges::edges;
use crate::space::{Point, SAME_SPOT, Space, chord_squared};

/// How many metres farther a point goes to join the main network rather than an island.
const ISLAND_DETOUR: f64 = 250.0;
/// Gaps that differ by fewer metres than this are equal.
const TIE: f64 = 1e-8;

#[derive(Clone, Debug)]
pub(super) struct EdgeIndex {
    tree: RTree<Edge>,
    space: Space,
}

/// The spot of an edge that is nearest to some point.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hit {
    pub(super) ends: [Vertex; 2],
    pub(super) fraction: f64,
    /// The edge's length, in metres.
    pub(super) length: f64,
    /// The metres from the point to the spot.
    pub(super) gap: f64,
}

impl EdgeIndex {
    pub(super) fn new(graph: &Graph<f64>, coordinates: &Coordinates) -> Result<Self, Error> {
        let space = Space::from(coordinates.system());
        let points: Vec<_> = coordinates.positions().iter().map(|&at| space.point(at)).collect();
        let line = |ends: [Vertex; 2]| ends.map(|end| points[end as usize]);
        let streets: Vec<_> = edges(graph)
            .map(|ends| Street { ends, length: space.distance(line(ends)[0], line(ends)[1]) })
            .collect();
        let islands = find_islands(graph, &streets)?;
        let edges = streets.iter().zip(islands).map(|(&Street { ends, .. }, is_island)| Edge {
            line: line(ends),
            ends,
            space,
            is_island,
        });
        Ok(Self { tree: RTree::bulk_load(edges.collect()), space })
    }

    /// The metres from `point` to the nearest edge of any kind.
    pub(super) fn gap(&self, point: Point) -> f64 {
        self.by_distance(point).next().map_or(f64::INFINITY, |(_, gap)| gap)
    }

    /// Where `point` joins the network, if it does within `max_snap` metres.
    pub(super) fn snap(&self, point: Point, role: Role, max_snap: f64) -> Option<Hit> {
        let is_main = |edge: &Edge| !edge.is_island[role as usize];
        let mut in_reach =
            self.by_distance(point).take_while(|&(_, gap)| gap <= max_snap + SAME_SPOT).peekable();
        let nearest = *in_reach.peek()?;
        let mut worth_it = in_reach.take_while(|&(_, gap)| gap <= nearest.1 + ISLAND_DETOUR);
        let Some(main) = worth_it.find(|&(edge, _)| is_main(edge)) else {
            return self.best_of_ties(point, nearest, self.by_distance(point));
        };
        self.best_of_ties(point, main, worth_it.filter(|&(edge, _)| is_main(edge)))
    }

    /// Among equally near edges a vertex wins, then the lowest ends, whatever the tree's shape.
    fn best_of_ties<'a>(
        &self,
        point: Point,
        first: (&'a Edge, f64),
        rest: impl Iterator<Item = (&'a Edge, f64)>,
    ) -> Option<Hit> {
        let ties = rest.take_while(|&(_, gap)| gap <= first.1 + TIE).chain([first]);
        let hits = ties.map(|(edge, gap)| Hit {
            ends: edge.ends,
            fraction: self.space.foot(edge.line, point).1,
            length: self.space.distance(edge.line[0], edge.line[1]),
            gap: if gap <= SAME_SPOT { 0.0 } else { gap },
        });
        hits.min_by_key(|hit| {
            (hit.fraction.min(1.0 - hit.fraction) * hit.length > SAME_SPOT, hit.ends)
        })
    }

    fn by_distance(&self, point: Point) -> impl Iterator<Item = (&Edge, f64)> {
        let edges = self.tree.nearest_neighbor_iter_with_distance_2(point);
        edges.map(|(edge, squared)| (edge, self.space.over_chord(squared.sqrt())))
    }
}

#[derive(Clone, Debug)]
struct Edge {
    line: [Point; 2],
    ends: [Vertex; 2],
    space: Space,
    /// For each [`Role`], whether a point here would be cut off from the main network.
    is_island: [bool; 2],
}

impl RTreeObject for Edge {
    type Envelope = AABB<Point>;

    fn envelope(&self) -> Self::Envelope {
        let [a, b] = self.line;
        let bulge = self.space.bulge(a, b);
        let low = [0, 1, 2].map(|axis| a[axis].min(b[axis]) - bulge);
        AABB::from_corners(low, [0, 1, 2].map(|axis| a[axis].max(b[axis]) + bulge))
    }
}

impl PointDistance for Edge {
    fn distance_2(&self, point: &Point) -> f64 {
        chord_squared(self.space.foot(self.line, *point).0, *point)
    }
}
