use std::{ops::Range, sync::Arc};

use crate::streets::{Street, StreetList, tidied};
use crate::{AnyGraph, Coordinates, Error, Ids, Vertex};

/// What a graph's weights measure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Unit {
    /// Length.
    Metres,
    /// Travel time.
    Seconds,
}

/// A graph with its vertices' ids and, where known, their positions and the weights' unit.
/// Clones share their memory.
#[derive(Clone, Debug, PartialEq)]
pub struct LabeledGraph {
    graph: AnyGraph,
    ids: Ids,
    coordinates: Option<Coordinates>,
    unit: Option<Unit>,
    streets: Arc<StreetList>,
}

impl LabeledGraph {
    /// Joins a graph with one id for each vertex.
    pub fn new(graph: impl Into<AnyGraph>, ids: Ids) -> Result<Self, Error> {
        let graph = graph.into();
        if ids.len() != graph.vertex_count() {
            return Err(Error::Malformed("there is not one id for each vertex"));
        }
        Ok(Self { graph, ids, coordinates: None, unit: None, streets: Arc::default() })
    }

    /// Adds one position for each vertex.
    pub fn with_coordinates(self, coordinates: Coordinates) -> Result<Self, Error> {
        if coordinates.positions().len() != self.ids.len() {
            return Err(Error::Malformed("there is not one position for each vertex"));
        }
        let streets = tidied(&self.streets, Some(coordinates.positions()))?.into();
        Ok(Self { coordinates: Some(coordinates), streets, ..self })
    }

    /// Says what the arcs do not: shapes, parallel streets, loops and what is fit to join. Where
    /// one street between two vertices is listed, all between them must be.
    #[doc(hidden)]
    pub fn with_streets(self, streets: &StreetList) -> Result<Self, Error> {
        if !streets.iter().all(|street| street.is_valid(self.ids.len())) {
            return Err(Error::Malformed("a street has a bad end, weight or line"));
        }
        let positions = self.coordinates.as_ref().map(Coordinates::positions);
        Ok(Self { streets: tidied(streets, positions)?.into(), ..self })
    }

    /// Says what the weights measure.
    #[must_use]
    pub fn with_unit(self, unit: Unit) -> Self {
        Self { unit: Some(unit), ..self }
    }

    /// The same vertices, with every arc running both ways.
    pub fn undirected(&self) -> Result<Self, Error> {
        let graph = match &self.graph {
            AnyGraph::Whole(graph) => graph.undirected()?.into(),
            AnyGraph::Float(graph) => graph.undirected()?.into(),
        };
        let mut two_way = self.streets.with_same_room()?;
        for street in self.streets.iter() {
            two_way
                .push(Street { weights: [street.weights[0].min(street.weights[1]); 2], ..street });
        }
        Ok(Self { graph, streets: Arc::new(two_way), ..self.clone() })
    }

    /// The arcs and weights.
    pub fn graph(&self) -> &AnyGraph {
        &self.graph
    }

    /// The vertices' ids.
    pub fn ids(&self) -> &Ids {
        &self.ids
    }

    /// The vertices' positions.
    pub fn coordinates(&self) -> Option<&Coordinates> {
        self.coordinates.as_ref()
    }

    /// What the weights measure.
    pub fn unit(&self) -> Option<Unit> {
        self.unit
    }

    /// The streets that are more than the arcs say.
    #[doc(hidden)]
    pub fn listed_streets(&self) -> &StreetList {
        &self.streets
    }

    /// Visits all the other streets, which are straight and ordinary, with the arcs that leave
    /// `tails`. Ranges that cover each vertex once visit each street once, lower end first.
    #[doc(hidden)]
    pub fn for_each_plain_street(&self, tails: Range<Vertex>, mut visit: impl FnMut(Street)) {
        let mut listed = self.streets.ends_from(tails.start).peekable();
        for tail in tails {
            self.graph.for_each_arc_from(tail, |head, weight| {
                let back = self.graph.weight(head, tail);
                if tail < head {
                    while listed.next_if(|&ends| ends < [tail, head]).is_some() {}
                    if listed.peek() != Some(&[tail, head]) {
                        visit(Street::plain([tail, head], [weight, back]));
                    }
                } else if back.is_infinite() && !self.streets.joins([head, tail]) {
                    visit(Street::plain([head, tail], [back, weight]));
                }
            });
        }
    }
}
