use std::sync::Arc;

use knear_engine::Terminals;
use knear_graph::Vertex;

use super::anchor::{Anchor, Role};
use super::index::StreetIndex;
use crate::{Places, Warning};

/// Places that are joined to a [`Snapper`](crate::Snapper).
#[derive(Clone, Debug)]
pub struct Snapped {
    pub(super) index: Arc<StreetIndex>,
    /// In the graph's coordinates.
    pub(super) places: Places,
    pub(super) on_ground: Places,
    pub(super) role: Role,
    pub(super) max_snap: f64,
    /// What a metre of the walk to a street weighs.
    pub(super) walk_weight: f64,
    pub(super) anchors: Vec<Anchor>,
    pub(super) left_out: Vec<LeftOut>,
    pub(super) notes: Vec<Warning>,
}

impl Snapped {
    /// All the places, with those that were left out.
    pub fn places(&self) -> &Places {
        &self.places
    }

    /// The terminals for a query in the network's direction. Their ids are the places' numbers.
    pub fn terminals(&self) -> Terminals<f64> {
        Terminals::entrances(self.entrances())
    }

    /// The places that are too far from every edge, in id order.
    pub fn left_out(&self) -> &[LeftOut] {
        &self.left_out
    }

    /// A warning that counts the places that are too far, if any are.
    pub fn warning(&self) -> Option<Warning> {
        let (count, total, max_snap) = (self.left_out.len(), self.places.len(), self.max_snap);
        let examples = self.places.examples(self.left_out.iter().map(LeftOut::place));
        (count > 0).then_some(Warning::TooFar { count, total, max_snap, examples })
    }

    /// What a user should hear of how the places' coordinates were brought to meet the graph's.
    pub fn crs_warnings(&self) -> &[Warning] {
        &self.notes
    }

    /// Where each place is, in the graph's coordinates.
    #[doc(hidden)]
    pub fn position(&self, place: u32) -> [f64; 2] {
        self.places.position(place, self.index.pieces.coordinates.system().into())
    }

    /// For each place, the spot where it is nearest to the streets that it joined.
    #[doc(hidden)]
    pub fn joints(&self) -> Vec<Option<Joint>> {
        let mut nearest: Vec<Option<&Anchor>> = vec![None; self.places.len()];
        for anchor in &self.anchors {
            let known = &mut nearest[anchor.place as usize];
            if known.is_none_or(|known| anchor.gap < known.gap) {
                *known = Some(anchor);
            }
        }
        let pieces = &self.index.pieces;
        let joint = |&Anchor { street, span, ends, gap, .. }| {
            let position = pieces.ground.as_given(pieces.position_along(street, span[0]));
            Joint { position, ends, gap }
        };
        nearest.into_iter().map(|anchor| anchor.map(joint)).collect()
    }

    /// Whether `place` is too far from every edge.
    #[doc(hidden)]
    pub fn is_left_out(&self, place: u32) -> bool {
        self.left_out.binary_search_by_key(&place, LeftOut::place).is_ok()
    }

    /// The places in the graph's coordinates, and saying so.
    #[doc(hidden)]
    pub fn as_the_graph_is(&self) -> Places {
        let coordinates = &self.index.pieces.coordinates;
        self.places.in_system(coordinates.system(), coordinates.crs())
    }

    /// Each `(place, vertex, offset)`.
    pub(super) fn entrances(&self) -> impl Iterator<Item = (u32, Vertex, f64)> {
        self.anchors.iter().flat_map(|anchor| {
            let links = anchor.links(self.role);
            links.map(|(vertex, along)| (anchor.place, vertex, along + self.walk(anchor)))
        })
    }

    /// The weight of the walk between a place and the street of its `anchor`.
    pub(super) fn walk(&self, anchor: &Anchor) -> f64 {
        anchor.gap * self.walk_weight
    }
}

/// Where a place meets a street.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Joint {
    /// The spot, in the graph's coordinates.
    pub position: [f64; 2],
    /// The street's vertices.
    pub ends: [Vertex; 2],
    /// The metres between the place and the spot.
    pub gap: f64,
}

/// A place that is too far from every edge.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LeftOut {
    pub(super) place: u32,
    pub(super) position: [f64; 2],
    pub(super) distance: f64,
}

impl LeftOut {
    /// Its number among the [`Places`].
    pub fn place(&self) -> u32 {
        self.place
    }

    /// Where it is, as it was given: `[x, y]`, longitude first.
    pub fn position(&self) -> [f64; 2] {
        self.position
    }

    /// The metres to the nearest edge; infinite if its position is not on the globe.
    pub fn distance(&self) -> f64 {
        self.distance
    }
}
