//! The paper's first try: the searches from all terminals share one heap, and a vertex lets only
//! the first k of them pass.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use knear_graph::{Error, Graph, Vertex};

use super::flat_table::FlatTable;

/// (distance, terminal, vertex) in one number, which the heap compares without branching.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Event(u128);

impl Event {
    fn new(distance: u64, terminal: Vertex, vertex: Vertex) -> Self {
        Self(u128::from(distance) << 64 | u128::from(terminal) << 32 | u128::from(vertex))
    }

    fn parts(self) -> (u64, Vertex, Vertex) {
        ((self.0 >> 64) as u64, (self.0 >> 32) as Vertex, self.0 as Vertex)
    }
}

pub(super) fn solve(
    graph: &Graph<u64>,
    terminals: &[Vertex],
    k: usize,
) -> Result<FlatTable, Error> {
    // Rows hold distances to terminals, so the searches run against the arcs.
    let reversed = graph.reversed()?;
    let mut table = FlatTable::new(graph.vertex_count(), k);
    let start = |&terminal: &Vertex| Reverse(Event::new(0, terminal, terminal));
    let mut heap: BinaryHeap<_> = terminals.iter().map(start).collect();
    while let Some(Reverse(event)) = heap.pop() {
        let (distance, terminal, vertex) = event.parts();
        if !table.accepts(vertex, terminal) {
            continue;
        }
        table.push(vertex, terminal, distance);
        for (next, weight) in reversed.arcs_from(vertex) {
            if table.accepts(next, terminal) {
                heap.push(Reverse(Event::new(distance + weight, terminal, next)));
            }
        }
    }
    Ok(table)
}
