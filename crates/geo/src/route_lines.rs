//! Routes as lines: along the streets' shapes, and out to the places at their ends.

use knear_engine::{Direction, Route};
use knear_graph::{Coordinates, LabeledGraph, Vertex, Weight};
use knear_io::geometry::Line;

use crate::ground::Ground;
use crate::snap::Approaches;
use crate::{Error, Snapped};

/// Draws the routes of one table, in the graph's coordinates.
#[derive(Debug)]
pub struct RouteLines<'a> {
    graph: &'a LabeledGraph,
    coordinates: &'a Coordinates,
    ground: Ground,
    direction: Direction,
    origins: Option<Approaches<'a>>,
    terminals: Option<Approaches<'a>>,
}

impl<'a> RouteLines<'a> {
    /// `origins` and `terminals` are the rows and the neighbors, where those are snapped places.
    pub fn new(
        graph: &'a LabeledGraph,
        direction: Direction,
        origins: Option<&'a Snapped>,
        terminals: Option<&'a Snapped>,
    ) -> Result<Self, Error> {
        let coordinates = graph.coordinates().ok_or(Error::NoCoordinates)?;
        let [origins, terminals] = [origins, terminals].map(|it| it.map(Approaches::new));
        let ground = Ground::of(coordinates);
        Ok(Self { graph, coordinates, ground, direction, origins, terminals })
    }

    /// The line of the `route` between `row` and `neighbor`, in the order of travel. It has at least
    /// two positions, which are the same if it goes nowhere.
    pub fn line<W: Weight>(&self, route: &Route<W>, row: u32, neighbor: u32) -> Line {
        let mut ends = [(self.origins.as_ref(), row), (self.terminals.as_ref(), neighbor)];
        if self.direction == Direction::Inbound {
            ends.reverse();
        }
        let mut line = match (route.vertices(), ends) {
            ([], [(Some(starts), start), (Some(goals), goal)]) => {
                starts.to_place(start, goals, goal, route.distance().to_f64())
            }
            (vertices, [start, goal]) => {
                let approach = |(places, place): (Option<&Approaches>, _), end: Option<&Vertex>| {
                    places.zip(end).map_or(Line::new(), |(it, &end)| it.to_vertex(place, end))
                };
                let mut line = approach(start, vertices.first());
                line.extend(vertices.first().map(|&first| self.coordinates.position(first)));
                vertices.windows(2).for_each(|arc| self.follow(arc[0], arc[1], &mut line));
                line.extend(approach(goal, vertices.last()).into_iter().rev());
                line
            }
        };
        line.dedup();
        if let [only] = line[..] {
            line.push(only);
        }
        line
    }

    /// The length of a line on the ground.
    pub fn metres(&self, line: &[[f64; 2]]) -> f64 {
        let space = self.ground.space();
        let points: Vec<_> = line.iter().map(|&at| space.point(self.ground.position(at))).collect();
        points.windows(2).map(|piece| space.distance(piece[0], piece[1])).sum()
    }

    /// Extends `line` along the lightest of the streets from `tail` to `head`.
    fn follow(&self, tail: Vertex, head: Vertex, line: &mut Line) {
        let (ends, way) = ([tail.min(head), tail.max(head)], usize::from(tail > head));
        let streets = self.graph.listed_streets().between(ends);
        let lightest = streets.min_by(|a, b| a.weights[way].total_cmp(&b.weights[way]));
        let shape = lightest.map_or(&[][..], |street| street.line);
        if tail < head {
            line.extend(shape)
        } else {
            line.extend(shape.iter().rev())
        }
        line.push(self.coordinates.position(head));
    }
}
