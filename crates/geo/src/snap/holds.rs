//! Where places hold on to streets, for the page to find routes by.

use knear_graph::Vertex;

use super::snapped::Snapped;

/// A place's stretch of a street.
pub(crate) struct Hold {
    pub(crate) place: u32,
    pub(crate) ends: [Vertex; 2],
    /// The street's number among the graph's listed ones, if it is one of those.
    pub(crate) listed: Option<u32>,
    /// Fractions of the street, from its first end.
    pub(crate) span: [f64; 2],
    /// The weight of the walk between the place and the street.
    pub(crate) walk: f64,
}

impl Snapped {
    pub(crate) fn holds(&self) -> impl Iterator<Item = Hold> {
        let pieces = &self.index.pieces;
        let mut listed: Vec<_> = pieces.listed().map(|piece| pieces.key(piece)).collect();
        listed.dedup();
        self.anchors.iter().map(move |anchor| Hold {
            place: anchor.place,
            ends: anchor.ends,
            listed: listed.binary_search(&anchor.street).ok().map(|number| number as u32),
            span: anchor.span,
            walk: self.walk(anchor),
        })
    }
}
