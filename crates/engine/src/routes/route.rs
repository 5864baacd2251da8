use knear_graph::{Graph, Vertex, Weight};

use super::goals::Goal;
use crate::Direction;

/// A shortest way between a row and one of its neighbors, in the order of travel: an inbound one
/// starts at the neighbor.
#[derive(Clone, Debug, PartialEq)]
pub struct Route<W> {
    vertices: Vec<Vertex>,
    distances: Vec<W>,
    distance: W,
}

impl<W: Weight> Route<W> {
    pub(super) fn direct(distance: W) -> Self {
        Self { vertices: Vec::new(), distances: Vec::new(), distance }
    }

    /// Measures a path of `graph` that leads from one of `starts` to `goal`.
    pub(super) fn along(
        graph: &Graph<W>,
        mut vertices: Vec<Vertex>,
        starts: &[(Vertex, W)],
        goal: Goal<W>,
        direction: Direction,
    ) -> Option<Self> {
        let leads = starts.iter().filter(|&(start, _)| Some(start) == vertices.first());
        let mut lengths = Vec::with_capacity(vertices.len() + 1);
        lengths.push(leads.map(|&(_, offset)| offset).min_by_key(|offset| offset.to_key())?);
        for arc in vertices.windows(2) {
            lengths.push(graph.weight(arc[0], arc[1])?);
        }
        lengths.push(goal.offset_at(*vertices.last()?)?);
        if direction == Direction::Inbound {
            vertices.reverse();
            lengths.reverse();
        }
        let mut distance = W::ZERO;
        for length in &mut lengths {
            distance = distance.checked_add(*length)?;
            *length = distance;
        }
        lengths.pop();
        Some(Self { vertices, distances: lengths, distance })
    }

    /// The vertices that it passes; none on a [direct way](crate::Origins::with_direct).
    pub fn vertices(&self) -> &[Vertex] {
        &self.vertices
    }

    /// The distance from the start to each vertex. The first is the offset of the start.
    pub fn distances(&self) -> &[W] {
        &self.distances
    }

    /// The whole distance, with the offsets at both ends. It is the table's, but for a float's rounding.
    pub fn distance(&self) -> W {
        self.distance
    }
}
