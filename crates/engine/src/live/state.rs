//! The rows of a live table, and what adding and removing share.

use fixedbitset::FixedBitSet;
use knear_graph::{Graph, Vertex, Weight, memory};

use super::frontier::Frontier;
use super::layout::Layout;
use super::register::Register;
use crate::Error;
use crate::rows::{NO_DISTANCE, NO_NEIGHBOR, Rows};
use crate::tuned::prefetch::prefetch;

/// Vertices go by their positions in the layout.
#[derive(Clone)]
pub(super) struct State<W> {
    pub(super) layout: Layout,
    /// Its paths lead from a row to the terminals that the row lists.
    pub(super) toward: Graph<W>,
    /// The reverse.
    pub(super) away: Graph<W>,
    /// They list terminals by number, in order of (distance, id), and keep each vertex's self.
    pub(super) rows: Rows,
    /// The distance in each row's last slot. A search reads these alone, as they lie close together.
    pub(super) farthest: Vec<u64>,
    /// By number, how many rows list each terminal.
    pub(super) listings: Vec<u32>,
    pub(super) register: Register<W>,
    pub(super) limit: W,
    /// Under exclude-self, how many others a row shows.
    shown: Option<usize>,
    /// By the caller's vertices.
    changed: FixedBitSet,

    // What one change works with, and leaves empty.
    pub(super) frontier: Frontier,
    pub(super) region: Vec<Vertex>,
    pub(super) in_region: FixedBitSet,
}

impl<W: Weight> State<W> {
    pub(super) fn new(
        [toward, away]: [Graph<W>; 2],
        rows: Rows,
        layout: Layout,
        register: Register<W>,
        limit: W,
        shown: Option<usize>,
    ) -> Result<Self, Error> {
        let mut listings = vec![0; register.number_bound()];
        for &number in rows.neighbors.iter().filter(|&&number| number != NO_NEIGHBOR) {
            listings[number as usize] += 1;
        }
        let mut farthest = memory::zeroed(rows.count)?;
        for (vertex, distance) in toward.vertices().zip(&mut farthest) {
            *distance = rows.row(vertex).distances.last().copied().unwrap_or(NO_DISTANCE);
        }
        let [changed, in_region] = [(); 2].map(|()| FixedBitSet::with_capacity(rows.count));
        let (frontier, region) = Default::default();
        Ok(Self {
            layout,
            toward,
            away,
            rows,
            farthest,
            listings,
            register,
            limit,
            shown,
            changed,
            frontier,
            region,
            in_region,
        })
    }

    /// Makes room in each row for this many terminals, but for no more than `most`.
    pub(super) fn widen(&mut self, terminal_count: usize, most: usize) -> Result<(), Error> {
        if self.rows.width >= terminal_count.min(most) {
            return Ok(());
        }
        let mut wider = Rows::empty(self.rows.count, terminal_count.min(most))?;
        for vertex in self.toward.vertices() {
            wider.row_mut(vertex).assign(self.rows.row(vertex));
        }
        self.rows = wider;
        self.farthest.fill(NO_DISTANCE);
        Ok(())
    }

    /// The key of a way that is `weight` longer, unless that is beyond the limit.
    #[inline(always)]
    pub(super) fn extend(&self, distance: u64, weight: W) -> Option<u64> {
        W::from_key(distance).checked_add(weight).filter(|&sum| sum <= self.limit).map(W::to_key)
    }

    /// Whether this entry comes before the last of the row of `vertex`, whose distance is the same.
    #[inline]
    pub(super) fn wins_tie(&self, vertex: Vertex, number: u32) -> bool {
        let last = self.rows.row(vertex).neighbors[self.rows.width - 1];
        self.register.id(number) < self.register.id(last)
    }

    #[inline(always)]
    pub(super) fn set_last(&mut self, vertex: Vertex, number: u32, distance: u64) {
        self.rows.set(vertex, self.rows.width - 1, number, distance);
        self.farthest[vertex as usize] = distance;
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
        let (row, register) = (self.rows.row_mut(vertex), &self.register);
        while rank > 0 {
            let (other, distance) = (row.neighbors[rank - 1], row.distances[rank - 1]);
            if distance < key || (distance == key && register.id(other) < register.id(number)) {
                break;
            }
            (row.neighbors[rank], row.distances[rank]) = (other, distance);
            rank -= 1;
        }
        (row.neighbors[rank], row.distances[rank]) = (number, key);
        self.farthest[vertex as usize] = row.distances[row.distances.len() - 1];
        rank
    }

    /// Notes that terminal `number` has come to `rank` or gone from it, if the row shows that.
    #[inline(always)]
    pub(super) fn note_change(&mut self, vertex: Vertex, rank: usize, number: u32) {
        let row = self.layout.vertices[vertex as usize];
        let is_self = |number: &u32| self.register.id(*number) == row;
        let is_shown = self.shown.is_none_or(|shown| {
            !is_self(&number)
                && (rank < shown || self.rows.row(vertex).neighbors.iter().any(is_self))
        });
        if is_shown {
            self.changed.insert(row as usize);
        }
    }

    /// The rows that have changed since the last call.
    pub(super) fn take_changed(&mut self) -> Vec<Vertex> {
        let mut changed = Vec::with_capacity(self.region.capacity());
        changed.extend(self.changed.ones().map(|vertex| vertex as Vertex));
        self.changed.clear();
        changed
    }
}

/// Whether `numbers` has this one. It compares four at a time, and takes no branch on those.
#[inline(always)]
pub(super) fn lists(numbers: &[u32], number: u32) -> bool {
    let Some(&last) = numbers.last_chunk::<4>() else { return numbers.contains(&number) };
    let mut found = last.map(|other| -i32::from(other == number));
    for four in numbers.as_chunks::<4>().0 {
        found = std::array::from_fn(|at| found[at] | -i32::from(four[at] == number));
    }
    found != [0; 4]
}

/// Asks for the arcs of a vertex that will soon be scanned.
#[inline(always)]
pub(super) fn prefetch_arcs<W: Weight>(graph: &Graph<W>, vertex: Vertex) {
    let (offsets, heads, weights) = graph.adjacency();
    let first = offsets[vertex as usize] as usize;
    prefetch(heads, first);
    prefetch(weights, first);
}
