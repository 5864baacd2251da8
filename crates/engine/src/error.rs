use knear_graph::{OutOfMemory, Vertex, WeightError};

/// Why a query has no answer.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// k is zero.
    #[error("k is 0; ask for at least 1 neighbor")]
    ZeroK,
    /// An entrance is at a vertex that the graph does not have.
    #[error("a terminal is at vertex {vertex}, but the graph's {vertex_count} vertices start at 0")]
    #[non_exhaustive]
    UnknownTerminal {
        /// The vertex that was named.
        vertex: Vertex,
        /// How many vertices there are.
        vertex_count: usize,
    },
    /// An origin is at a vertex that the graph does not have.
    #[error("an origin is at vertex {vertex}, but the graph's {vertex_count} vertices start at 0")]
    #[non_exhaustive]
    UnknownOrigin {
        /// The vertex that was named.
        vertex: Vertex,
        /// How many vertices there are.
        vertex_count: usize,
    },
    /// [`Origins`](crate::Origins) name a row beyond their own count.
    #[error("an origin is in row {row}, but the {row_count} rows start at 0")]
    #[non_exhaustive]
    UnknownRow {
        /// The row that was named.
        row: u32,
        /// How many rows there are.
        row_count: usize,
    },
    /// An entrance's offset, or the length of a direct way, is not a valid weight.
    #[error("offset {0}")]
    Offset(#[source] WeightError),
    /// The maximum distance is negative or NaN.
    #[error("maximum distance {0}")]
    MaxDistance(#[source] WeightError),
    /// The failure probability is not strictly between 0 and 1.
    #[error("failure probability {0} must be above 0 and below 1")]
    FailureProbability(f64),
    /// `exclude_self` was asked of terminals that have ids of their own, and no origins say which
    /// of them they are.
    #[error(
        "exclude-self applies where the neighbors are vertices, but these terminals have ids of their own; drop the option or the ids"
    )]
    ExcludeSelfNeedsVertices,
    /// A [`Live`](crate::Live) table was to lose a terminal that it does not have.
    #[error("{id} is not among the terminals")]
    #[non_exhaustive]
    NoSuchTerminal {
        /// The id that was named.
        id: u32,
    },
    /// A [`Live`](crate::Live) table was asked of a query with [`Origins`](crate::Origins).
    #[error("a live table has a row for each vertex; leave out the origins")]
    LiveWithOrigins,
    /// A distance that belongs in the table is beyond the weight type's range.
    #[error("a distance overflows 64 bits; scale the weights down or set a maximum distance")]
    #[non_exhaustive]
    Overflow {
        /// A vertex whose row needs such a distance.
        vertex: Vertex,
    },
    /// The same in the row of one of the [`Origins`](crate::Origins).
    #[error("a distance overflows 64 bits; scale the weights down or set a maximum distance")]
    #[non_exhaustive]
    OriginOverflow {
        /// The first row that needs such a distance.
        row: u32,
    },
    /// The table does not fit in memory.
    #[error("a table of {rows} rows by {k} neighbors {memory}; lower k or use fewer terminals")]
    #[non_exhaustive]
    TableTooLarge {
        /// The number of rows.
        rows: usize,
        /// The neighbors in a full row.
        k: usize,
        /// The size that is needed.
        #[source]
        memory: OutOfMemory,
    },
    /// The engine's working space does not fit in memory.
    #[error("solving {0}; lower k or use a smaller graph")]
    OutOfMemory(#[from] OutOfMemory),
    /// A graph derived from the given one could not be built.
    #[error("{0}")]
    Graph(#[from] knear_graph::Error),
    /// The system would not start the threads.
    #[error("cannot start threads: {0}; ask for fewer")]
    Threads(String),
    /// [`Progress::cancel`](crate::Progress::cancel) was called.
    #[error("cancelled")]
    Cancelled,
    /// Parts that were handed over ready-made break the named rule.
    #[error("malformed {0}")]
    Malformed(&'static str),
}
