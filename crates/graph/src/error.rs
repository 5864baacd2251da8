use crate::{OutOfMemory, Vertex, WeightError};

/// Why a graph, or one of its parts, could not be built.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A weight is not a finite number of zero or more.
    #[error("weight {0}")]
    Weight(#[from] WeightError),
    /// An arc names a vertex that the graph does not have.
    #[error("vertex {vertex} is not in a graph of {vertex_count} vertices, numbered from 0")]
    #[non_exhaustive]
    UnknownVertex {
        /// The vertex that was named.
        vertex: Vertex,
        /// How many vertices there are.
        vertex_count: usize,
    },
    /// There are more vertices or ids than 32 bits can number.
    #[error("more than {} vertices; split the graph", crate::vertex::MAX_COUNT)]
    TooManyVertices,
    /// There are more arcs than 32 bits can number.
    #[error("more than {} arcs; split the graph", crate::vertex::MAX_COUNT)]
    TooManyArcs,
    /// The graph does not fit in memory.
    #[error("the graph {0}")]
    OutOfMemory(#[from] OutOfMemory),
    /// A position is not finite, or not on the globe.
    #[error("({x}, {y}) is not a position: both must be finite, and degrees within ±180 and ±90")]
    #[non_exhaustive]
    Position {
        /// The longitude or easting.
        x: f64,
        /// The latitude or northing.
        y: f64,
    },
    /// Parts that were handed over ready-made break the named rule.
    #[error("malformed graph: {0}")]
    Malformed(&'static str),
}
