//! Origins in whole numbers, open for an oracle to read.

use knear_graph::Vertex;

/// What has a row.
#[derive(Clone, Debug, Default)]
pub struct Origin {
    /// Each `(vertex, offset)`.
    pub entrances: Vec<(Vertex, u64)>,
    /// Each `(terminal id, distance)` that passes no vertex.
    pub direct: Vec<(u32, u64)>,
    /// The terminal that exclude-self leaves out.
    pub own_id: Option<u32>,
}

impl Origin {
    pub(crate) fn vertex(vertex: Vertex) -> Self {
        Self { entrances: vec![(vertex, 0)], direct: Vec::new(), own_id: Some(vertex) }
    }
}

/// The origins of a question, by row.
#[derive(Clone, Debug)]
pub enum OriginList {
    /// Plain vertices.
    Vertices(Vec<Vertex>),
    /// Origins of any kind.
    Places(Vec<Origin>),
}

impl OriginList {
    pub(crate) fn to_vec(&self) -> Vec<Origin> {
        match self {
            Self::Vertices(vertices) => vertices.iter().copied().map(Origin::vertex).collect(),
            Self::Places(origins) => origins.clone(),
        }
    }
}
