//! What eliminating leaves of a cell: its order of elimination, and each vertex's links.

use crate::tuned::local::LocalId;

/// The members of a cell, but for the last. They have its first local ids. Then come its ghosts,
/// which are the members of earlier cells that it has arcs with.
pub(in crate::tuned) const CELL_SIZE: usize = 4096;

/// The arcs between an eliminated vertex and a neighbor that outlasted it.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, packed(2))]
pub(super) struct Link {
    pub(super) local: LocalId,
    /// The keys of the arc to the neighbor and of the arc back; either may be infinite.
    pub(super) weights: [u64; 2],
}

#[derive(Debug, Default)]
pub(super) struct Cell {
    /// The eliminated vertices in order, each with its number of links.
    pub(super) order: Vec<(LocalId, u8)>,
    pub(super) links: Vec<Link>,
}
