use knear_engine::{Direction, Terminals};

/// A query in whole numbers, open for an oracle to read.
#[derive(Clone, Debug)]
pub struct Question {
    /// The most neighbors in a row.
    pub k: usize,
    /// `None` for all vertices.
    pub terminals: Option<Terminals<u64>>,
    /// Which way distances are measured.
    pub direction: Direction,
    /// Whether a vertex is left out of its own row.
    pub exclude_self: bool,
    /// The greatest distance that is listed.
    pub max_distance: Option<u64>,
}

impl Question {
    /// The k nearest of all vertices, or of `terminals`.
    pub fn new(k: usize, terminals: Option<Terminals<u64>>) -> Self {
        let direction = Direction::Outbound;
        Self { k, terminals, direction, exclude_self: false, max_distance: None }
    }
}
