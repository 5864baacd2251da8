use knear_engine::Terminals;

use super::anchor::{Anchor, Role};
use crate::{Places, Warning};

/// How many ids a warning names.
const EXAMPLES: usize = 3;

/// Places that are joined to a [`Snapper`](crate::Snapper).
#[derive(Clone, Debug)]
pub struct Snapped {
    pub(super) places: Places,
    pub(super) role: Role,
    /// In the order of their places.
    pub(super) anchors: Vec<Anchor>,
    pub(super) left_out: Vec<LeftOut>,
    pub(super) vertex_count: usize,
    pub(super) max_snap: f64,
}

impl Snapped {
    /// All the places, with those that were left out.
    pub fn places(&self) -> &Places {
        &self.places
    }

    /// The terminals for a query in the network's direction. Their ids are the places' numbers.
    pub fn terminals(&self) -> Terminals<f64> {
        Terminals::entrances(self.anchors.iter().flat_map(|anchor| {
            anchor.links(self.role).map(|(vertex, offset)| (anchor.place, vertex, offset))
        }))
    }

    /// The places that are too far from every edge, in id order.
    pub fn left_out(&self) -> &[LeftOut] {
        &self.left_out
    }

    /// A warning that counts the places that are too far, if any are.
    pub fn warning(&self) -> Option<Warning> {
        let (count, total, max_snap) = (self.left_out.len(), self.places.len(), self.max_snap);
        let ids = self.left_out.iter().map(|point| self.places.ids().id(point.place).to_string());
        let more = (count > EXAMPLES).then(|| "...".to_owned());
        let examples = ids.take(EXAMPLES).chain(more).collect::<Vec<_>>().join(", ");
        (count > 0).then_some(Warning::TooFar { count, total, max_snap, examples })
    }

    pub(crate) fn is_left_out(&self, place: u32) -> bool {
        self.left_out.binary_search_by_key(&place, LeftOut::place).is_ok()
    }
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

    /// Where it is: `[x, y]`, longitude first.
    pub fn position(&self) -> [f64; 2] {
        self.position
    }

    /// The metres to the nearest edge; infinite if its position is not on the globe.
    pub fn distance(&self) -> f64 {
        self.distance
    }
}
