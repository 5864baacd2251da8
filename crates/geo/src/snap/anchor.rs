//! A point's hold on an edge, and the legal ways between it and the edge's ends.

use knear_engine::Direction;
use knear_graph::{Graph, Vertex};

use super::index::Hit;
use crate::space::SAME_SPOT;

/// Which end of its paths a point is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Start,
    Goal,
}

impl Role {
    /// The role of the places that rows list.
    pub(super) fn of_neighbors(direction: Direction) -> Self {
        match direction {
            Direction::Outbound => Self::Goal,
            Direction::Inbound => Self::Start,
        }
    }

    pub(super) fn opposite(self) -> Self {
        match self {
            Self::Start => Self::Goal,
            Self::Goal => Self::Start,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Anchor {
    pub(super) place: u32,
    /// The edge's ends, lower first.
    pub(super) ends: [Vertex; 2],
    /// How much of the edge lies between its first end and the anchor.
    fraction: f64,
    /// Fractions that differ by no more than this are one spot.
    tolerance: f64,
    /// The weights from the first end to the second and back, where that is legal.
    weights: [Option<f64>; 2],
    /// The weight of the walk between the point and the edge.
    walk: f64,
}

impl Anchor {
    pub(super) fn new(place: u32, hit: &Hit, graph: &Graph<f64>, walk: f64) -> Self {
        let Hit { ends: [first, second], fraction, length, .. } = *hit;
        let weights = [graph.weight(first, second), graph.weight(second, first)];
        let tolerance = (SAME_SPOT / length).min(0.25);
        Self { place, ends: hit.ends, fraction, tolerance, weights, walk }
    }

    /// Each end by which a path can leave or reach the point, with the weight in between.
    pub(super) fn links(&self, role: Role) -> impl Iterator<Item = (Vertex, f64)> {
        let ends = self.ends.into_iter().zip([0.0, 1.0]);
        ends.filter_map(move |(end, at)| Some((end, self.along(at, role)? + self.walk)))
    }

    /// The weight between this point and another on the same edge, without leaving the edge.
    pub(super) fn direct(&self, other: &Self, role: Role) -> Option<f64> {
        Some(self.along(other.fraction, role)? + self.walk + other.walk)
    }

    /// The weight between the anchor and another fraction of its edge, if that way is legal.
    fn along(&self, other: f64, role: Role) -> Option<f64> {
        let advance = match role {
            Role::Start => other - self.fraction,
            Role::Goal => self.fraction - other,
        };
        if advance.abs() <= self.tolerance {
            return Some(0.0);
        }
        Some(self.weights[usize::from(advance < 0.0)]? * advance.abs())
    }
}
