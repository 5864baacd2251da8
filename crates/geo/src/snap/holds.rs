//! Where places hold on to streets, for the page's routes and for catchments.

use knear_graph::Vertex;

use super::snapped::Snapped;

/// A place's stretch of a street.
#[derive(Clone, Copy, Debug)]
pub struct Hold {
    /// The place's number.
    pub place: u32,
    /// The street's vertices.
    pub ends: [Vertex; 2],
    /// The street's number among the graph's listed ones, if it is one of those.
    pub listed: Option<u32>,
    /// Fractions of the street, from its first end.
    pub span: [f64; 2],
    /// The weight of the walk between the place and the street.
    pub walk: f64,
}

impl Snapped {
    /// Every stretch that a place has joined.
    #[doc(hidden)]
    pub fn holds(&self) -> impl Iterator<Item = Hold> {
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
