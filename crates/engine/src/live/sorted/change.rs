//! What adding and removing share. It borrows plain slices, so that the hot loops keep them at hand.

use knear_graph::{Graph, Vertex, Weight};

use crate::live::changed::Changed;
use crate::live::frontier::Frontier;
use crate::live::register::Register;
use crate::rows::{NO_NEIGHBOR, Slots, SlotsMut};
use crate::tuned::prefetch::{prefetch, prefetch_ends};

/// Lists of rows start with room for this many.
pub(super) const USUAL_REGION: usize = 1 << 12;

pub(super) struct Change<'a, W> {
    /// Its paths lead from a row to the terminals that the row lists.
    pub(super) toward: Arcs<'a, W>,
    /// The reverse.
    pub(super) away: Arcs<'a, W>,
    /// Rows list terminals by number, in order of (distance, id), and keep each vertex's self.
    pub(super) width: usize,
    pub(super) neighbors: &'a mut [u32],
    pub(super) distances: &'a mut [u64],
    /// A search reads these alone, as they lie close together.
    pub(super) lasts: &'a mut [Last],
    /// By number, how many rows list each terminal.
    pub(super) listings: &'a mut [u32],
    pub(super) register: &'a Register<W>,
    pub(super) limit: u64,
    /// Under exclude-self, how many others a row shows.
    pub(super) shown: Option<usize>,
    /// The caller's vertex at each position, by which `changed` goes.
    pub(super) vertices: &'a [Vertex],
    pub(super) changed: &'a mut Changed,
    pub(super) frontier: &'a mut Frontier,
    /// Not bits, since each arc would then wait for the last to write its word.
    pub(super) is_marked: &'a mut [bool],
}

/// What an entry must beat to enter a row: its last slot, or the limit if that is unused.
#[derive(Clone, Copy, PartialEq)]
#[repr(C, packed(4))]
pub(super) struct Last {
    pub(super) distance: u64,
    pub(super) number: u32,
}

impl Last {
    pub(super) fn unused(limit: u64) -> Self {
        Self { distance: limit, number: NO_NEIGHBOR }
    }

    #[inline(always)]
    pub(super) fn of(row: Slots, limit: u64) -> Self {
        match (row.distances.last(), row.neighbors.last()) {
            (Some(&distance), Some(&number)) => Self { distance: distance.min(limit), number },
            _ => Self::unused(limit),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Arcs<'a, W> {
    offsets: &'a [u32],
    heads: &'a [Vertex],
    weights: &'a [W],
}

impl<'a, W: Weight> Arcs<'a, W> {
    #[inline(always)]
    pub(super) fn of(graph: &'a Graph<W>) -> Self {
        let (offsets, heads, weights) = graph.adjacency();
        Self { offsets, heads, weights: &weights[..heads.len()] }
    }

    #[inline(always)]
    pub(super) fn from(self, tail: Vertex) -> impl Iterator<Item = (Vertex, W)> {
        let span = self.offsets[tail as usize] as usize..self.offsets[tail as usize + 1] as usize;
        self.heads[span.clone()].iter().copied().zip(self.weights[span].iter().copied())
    }

    #[inline(always)]
    pub(super) fn prefetch_offset(self, tail: Vertex) {
        prefetch(self.offsets, tail as usize);
    }

    /// Asks for the arcs of a vertex that will soon be scanned.
    #[inline(always)]
    pub(super) fn prefetch(self, tail: Vertex) {
        let first = self.offsets[tail as usize] as usize;
        prefetch(self.heads, first);
        prefetch(self.weights, first);
    }
}

/// The key of a way that is `weight` longer. One that overflows is beyond any limit.
#[inline(always)]
pub(super) fn extend<W: Weight>(distance: u64, weight: W) -> u64 {
    W::from_key(distance).checked_add(weight).map_or(u64::MAX, W::to_key)
}

impl<W: Weight> Change<'_, W> {
    #[inline(always)]
    pub(super) fn row(&self, vertex: Vertex) -> Slots<'_> {
        let start = vertex as usize * self.width;
        let span = start..start + self.width;
        Slots { neighbors: &self.neighbors[span.clone()], distances: &self.distances[span] }
    }

    #[inline(always)]
    pub(super) fn row_mut(&mut self, vertex: Vertex) -> SlotsMut<'_> {
        let start = vertex as usize * self.width;
        let span = start..start + self.width;
        SlotsMut {
            neighbors: &mut self.neighbors[span.clone()],
            distances: &mut self.distances[span],
        }
    }

    /// Asks for all that a change reads of a vertex, but its arcs.
    #[inline(always)]
    pub(super) fn prefetch_vertex(&self, vertex: Vertex) {
        prefetch(self.lasts, vertex as usize);
        prefetch(self.vertices, vertex as usize);
        self.away.prefetch_offset(vertex);
        prefetch(self.distances, vertex as usize * self.width + self.width / 2);
        prefetch_ends(self.neighbors, vertex as usize * self.width, self.width);
        prefetch_ends(self.distances, vertex as usize * self.width, self.width);
    }

    /// Marks a vertex, and tells whether that is new.
    #[inline(always)]
    pub(super) fn mark(&mut self, vertex: Vertex) -> bool {
        !std::mem::replace(&mut self.is_marked[vertex as usize], true)
    }

    /// Whether terminal `number` comes before `other` at the same distance.
    #[inline(always)]
    pub(super) fn wins_tie(&self, number: u32, other: u32) -> bool {
        self.register.id(number) < self.register.id(other)
    }

    /// Puts an entry in the row of `vertex` in place of that at `rank`, which is no nearer. Returns
    /// the rank that it takes.
    #[inline(always)]
    pub(super) fn place(
        &mut self,
        vertex: Vertex,
        mut rank: usize,
        number: u32,
        key: u64,
    ) -> usize {
        let (register, limit) = (self.register, self.limit);
        let SlotsMut { neighbors, distances } = self.row_mut(vertex);
        assert!(rank < neighbors.len());
        while rank > 0 {
            let (other, distance) = (neighbors[rank - 1], distances[rank - 1]);
            if distance <= key && (distance < key || register.id(other) < register.id(number)) {
                break;
            }
            (neighbors[rank], distances[rank]) = (other, distance);
            rank -= 1;
        }
        (neighbors[rank], distances[rank]) = (number, key);
        self.lasts[vertex as usize] = Last::of(Slots { neighbors, distances }, limit);
        rank
    }

    /// Notes that terminal `number` has come to `rank` or gone from it, if the row shows that.
    #[inline(always)]
    pub(super) fn note_change(&mut self, vertex: Vertex, rank: usize, number: u32) {
        let row = self.vertices[vertex as usize];
        if let Some(shown) = self.shown {
            let is_self = |number: &u32| self.register.id(*number) == row;
            if is_self(&number) || rank >= shown && !self.row(vertex).neighbors.iter().any(is_self)
            {
                return;
            }
        }
        self.changed.insert(row);
    }
}
