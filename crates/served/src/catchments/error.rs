use knear_graph::OutOfMemory;

/// Why catchments could not be drawn.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The graph's vertices have no positions.
    #[error("the graph has no coordinates")]
    NoCoordinates,
    /// The streets span, or add up to, too many margins.
    #[error("the streets are too long for catchments that end {0} m from them")]
    MarginTooSmall(f64),
    /// The work was cancelled, or memory ran out.
    #[error(transparent)]
    Engine(#[from] knear_engine::Error),
}

impl From<OutOfMemory> for Error {
    fn from(shortage: OutOfMemory) -> Self {
        Self::Engine(shortage.into())
    }
}
