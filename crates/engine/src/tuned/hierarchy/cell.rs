//! What preparing leaves of a level: its cells, each with its order of elimination.

use knear_graph::Vertex;

/// The members of a cell, but for the last.
pub(in crate::tuned) const CELL_SIZE: usize = 4096;

/// A vertex's number within a cell: members first, then ghosts, which are the members of
/// earlier cells that it has arcs with.
pub(in crate::tuned) type LocalId = u16;

/// The arcs between an eliminated vertex and a neighbor that outlasted it.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, packed(2))]
pub(in crate::tuned) struct Link {
    pub(in crate::tuned) local: LocalId,
    /// The keys of the arc to the neighbor and of the arc back; either may be infinite.
    pub(in crate::tuned) weights: [u64; 2],
}

impl Link {
    #[inline(always)]
    pub(in crate::tuned) fn weight(&self, backward: bool) -> u64 {
        let [there, back] = self.weights;
        if backward { back } else { there }
    }
}

/// A part of a level whose rows can be worked out from those of its survivors.
#[derive(Clone, Debug, Default)]
pub(in crate::tuned) struct Cell {
    /// The vertices at the first local ids, ascending.
    pub(in crate::tuned) members: Vec<Vertex>,
    /// The eliminated vertices in order, each with its number of links.
    pub(in crate::tuned) order: Vec<(LocalId, u8)>,
    pub(in crate::tuned) links: Vec<Link>,
    /// All other vertices, each with its vertex in the next level.
    pub(in crate::tuned) survivors: Vec<(LocalId, Vertex)>,
}

impl Cell {
    pub(in crate::tuned) fn vertex_count(&self) -> usize {
        self.order.len() + self.survivors.len()
    }
}

#[derive(Clone, Debug)]
pub(in crate::tuned) struct Level {
    /// For each vertex, its cell times [`CELL_SIZE`] plus its local id.
    pub(in crate::tuned) permuted_ids: Vec<u32>,
    pub(in crate::tuned) cells: Vec<Cell>,
}
