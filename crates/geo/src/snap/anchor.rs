//! A place's hold on a street, and the legal ways between it and the street's ends.

use knear_engine::Direction;
use knear_graph::Vertex;
use knear_graph::streets::Street;

use super::pieces::StreetKey;
use crate::space::SAME_SPOT;

/// Which end of its paths a place is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Paths leave it.
    Start,
    /// Paths reach it.
    Goal,
}

impl Role {
    /// The role of the places that rows list.
    pub fn of_terminals(direction: Direction) -> Self {
        match direction {
            Direction::Outbound => Self::Goal,
            Direction::Inbound => Self::Start,
        }
    }

    /// The role of the places that have rows.
    pub fn of_origins(direction: Direction) -> Self {
        if Self::of_terminals(direction) == Self::Goal { Self::Start } else { Self::Goal }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Anchor {
    pub(super) place: u32,
    pub(super) street: StreetKey,
    pub(super) ends: [Vertex; 2],
    is_dead_end: bool,
    /// The fractions of the street between which the place holds on. A point's are one.
    pub(super) span: [f64; 2],
    /// Fractions that differ by no more than this are one spot.
    pub(super) tolerance: f64,
    /// The weights from the first end to the second and back; infinite where that way is closed.
    weights: [f64; 2],
    /// The metres between the place and the street.
    pub(super) gap: f64,
}

impl Anchor {
    pub(super) fn new(
        place: u32,
        (key, street): (StreetKey, Street),
        span: [f64; 2],
        length: f64,
        gap: f64,
    ) -> Self {
        let Street { ends, weights, is_dead_end, .. } = street;
        // What goes into a dead end comes out the same way.
        let either = weights[0].min(weights[1]);
        let weights = weights.map(|it| if is_dead_end && it.is_infinite() { either } else { it });
        let tolerance = (SAME_SPOT / length).min(0.25);
        Self { place, street: key, ends, is_dead_end, span, tolerance, weights, gap }
    }

    /// Each end by which a path can leave or reach the anchor, with the weight in between.
    pub(super) fn links(&self, role: Role) -> impl Iterator<Item = (Vertex, f64)> {
        self.links_at(role).map(|(end, _, weight)| (end, weight))
    }

    /// The same with the fraction of the street at which each end is.
    pub(super) fn links_at(&self, role: Role) -> impl Iterator<Item = (Vertex, f64, f64)> {
        let ends = self.ends.into_iter().zip([0.0, 1.0]).take(if self.is_dead_end { 1 } else { 2 });
        ends.filter_map(move |(end, at)| Some((end, at, self.along([at; 2], role)?)))
    }

    /// The fraction of its span that is nearest to `fraction`.
    pub(super) fn nearest_to(&self, fraction: f64) -> f64 {
        fraction.max(self.span[0]).min(self.span[1])
    }

    /// The weight between the anchor and another span of its street, if that way is legal.
    pub(super) fn along(&self, other: [f64; 2], role: Role) -> Option<f64> {
        let (ahead, behind) = (other[0] - self.span[1], self.span[0] - other[1]);
        if ahead.max(behind) <= self.tolerance {
            return Some(0.0);
        }
        let weight = self.weight_towards(ahead > 0.0, role);
        weight.is_finite().then(|| weight * ahead.max(behind))
    }

    /// The street's weight for a path between the anchor and what lies ahead of it, or behind it.
    pub(super) fn weight_towards(&self, is_ahead: bool, role: Role) -> f64 {
        self.weights[usize::from(is_ahead != (role == Role::Start))]
    }
}
