/// A vertex's number, from 0.
pub type Vertex = u32;

/// The most vertices, and the most arcs. `u32::MAX` itself stays free to mean "none".
pub(crate) const MAX_COUNT: usize = u32::MAX as usize - 1;
