//! Dijkstra's algorithm from all entrances of one origin, stopped at its k-th terminal.
//!
//! Terminals wait in the queue as vertices do, and leave it after all vertices at their distance,
//! so they leave in order of (distance, id). All state is hashed: a search costs what it visits,
//! however large the graph.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, hash_map::Entry};

use foldhash::{HashMap, HashSet};
use knear_graph::{Graph, Vertex, Weight};

use super::grouped::Origin;
use crate::numbered::Numbered;
use crate::problem::Entrance;
use crate::tuned::keys::{pack, unpack};

const IS_TERMINAL: u128 = 1 << 32;
const STEPS_PER_REPORT: usize = 1 << 12;

/// What all searches of one query read.
pub(super) struct Target<'a, W> {
    /// Its paths lead from the origins to the terminals.
    graph: &'a Graph<W>,
    /// `None` where each vertex is a terminal.
    terminals: Option<&'a Numbered<W>>,
    entrances_at: HashMap<Vertex, &'a [Entrance<W>]>,
    k: usize,
    limit: W,
}

impl<'a, W: Weight> Target<'a, W> {
    pub(super) fn new(
        graph: &'a Graph<W>,
        terminals: Option<&'a Numbered<W>>,
        k: usize,
        limit: W,
    ) -> Self {
        let mut entrances_at = HashMap::default();
        if let Some(Numbered { entrances, .. }) = terminals {
            entrances_at.reserve(entrances.len());
            for run in entrances.chunk_by(|a, b| a.vertex == b.vertex) {
                // No row has room for more, even if it leaves one out.
                entrances_at.insert(run[0].vertex, &run[..run.len().min(k + 1)]);
            }
        }
        Self { graph, terminals, entrances_at, k, limit }
    }
}

/// Threads' searches lie side by side, and must not share a cache line.
#[repr(align(128))]
pub(super) struct Search<'a, W> {
    target: &'a Target<'a, W>,
    queue: BinaryHeap<Reverse<u128>>,
    tentative_distances: HashMap<Vertex, u64>,
    listed: HashSet<u32>,
    /// Whether any of its searches has dropped a sum that overflows.
    pub(super) overflowed: bool,
}

impl<'a, W: Weight> Search<'a, W> {
    pub(super) fn new(target: &'a Target<'a, W>) -> Self {
        Self {
            target,
            queue: BinaryHeap::new(),
            tentative_distances: HashMap::default(),
            listed: HashSet::default(),
            overflowed: false,
        }
    }

    /// The origin's row as `(id, distance key)`. Now and then it tells `spend` of the vertices,
    /// arcs and entrances that it has scanned since the last time, and stops if that fails.
    pub(super) fn run<E>(
        &mut self,
        origin: Origin<W>,
        spend: impl Fn(usize) -> Result<(), E>,
    ) -> Result<Vec<(u32, u64)>, E> {
        self.start(origin);
        let (mut row, mut steps) = (Vec::new(), 0);
        while row.len() < self.target.k
            && let Some(Reverse(entry)) = self.queue.pop()
        {
            let (distance, id) = unpack(entry);
            if entry & IS_TERMINAL != 0 {
                if id != origin.excluded && self.listed.insert(id) {
                    row.push((id, distance));
                }
            } else if self.tentative_distances[&id] == distance {
                steps += self.settle(id, W::from_key(distance));
                if steps >= STEPS_PER_REPORT {
                    spend(std::mem::take(&mut steps))?;
                }
            }
        }
        spend(steps)?;
        Ok(row)
    }

    fn start(&mut self, origin: Origin<W>) {
        // Clearing costs a table's capacity, which one long search must not leave to all the rest.
        let room = 4 * self.tentative_distances.len().max(self.listed.len()) + 1024;
        self.tentative_distances.clear();
        self.tentative_distances.shrink_to(room);
        self.listed.clear();
        self.listed.shrink_to(room);
        self.queue.clear();
        for &(id, distance) in origin.direct {
            self.offer_terminal(id, W::ZERO, distance);
        }
        if self.target.terminals.is_none_or(|terminals| !terminals.entrances.is_empty()) {
            for &(vertex, offset) in origin.entrances {
                self.relax(vertex, W::ZERO, offset);
            }
        }
    }

    /// Returns the steps that it took.
    #[inline]
    fn settle(&mut self, vertex: Vertex, distance: W) -> usize {
        let Target { graph, terminals, entrances_at, .. } = self.target;
        let mut steps = 1 + graph.arcs_from(vertex).len();
        for (head, weight) in graph.arcs_from(vertex) {
            self.relax(head, distance, weight);
        }
        if let Some(terminals) = terminals {
            for entrance in entrances_at.get(&vertex).copied().unwrap_or_default() {
                let id = terminals.ids[entrance.terminal as usize];
                self.offer_terminal(id, distance, entrance.offset);
                steps += 1;
            }
        } else {
            self.offer_terminal(vertex, distance, W::ZERO);
        }
        steps
    }

    #[inline]
    fn relax(&mut self, head: Vertex, distance: W, weight: W) {
        let Some(key) = self.extend(distance, weight) else { return };
        match self.tentative_distances.entry(head) {
            Entry::Occupied(known) if *known.get() <= key => {}
            entry => {
                entry.insert_entry(key);
                self.queue.push(Reverse(pack(key, head)));
            }
        }
    }

    #[inline]
    fn offer_terminal(&mut self, id: u32, distance: W, offset: W) {
        if let Some(key) = self.extend(distance, offset) {
            self.queue.push(Reverse(pack(key, id) | IS_TERMINAL));
        }
    }

    /// The key of the sum, unless that is beyond the limit.
    #[inline]
    fn extend(&mut self, distance: W, length: W) -> Option<u64> {
        let sum = distance.checked_add(length);
        self.overflowed |= sum.is_none();
        sum.filter(|&sum| sum <= self.target.limit).map(W::to_key)
    }
}
