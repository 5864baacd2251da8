//! Dijkstra's algorithm from each vertex, stopped when it has settled k terminals.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use knear_graph::{Graph, Vertex};

use super::flat_table::FlatTable;

const UNREACHED: u64 = u64::MAX;

pub(super) fn solve(graph: &Graph<u64>, terminals: &[Vertex], k: usize) -> FlatTable {
    let mut is_terminal = vec![false; graph.vertex_count()];
    for &terminal in terminals {
        is_terminal[terminal as usize] = true;
    }
    let mut table = FlatTable::new(graph.vertex_count(), k);
    let (mut search, mut found) = (Search::new(graph), Vec::new());
    for source in graph.vertices() {
        search.restart(source);
        // It goes on through ties with the k-th terminal, as one of them may have a lower id.
        let mut radius = UNREACHED;
        while let Some((distance, vertex)) = search.settle_within(radius) {
            if is_terminal[vertex as usize] {
                found.push((distance, vertex));
                if found.len() == k {
                    radius = distance;
                }
            }
        }
        found.sort_unstable();
        for (distance, terminal) in found.drain(..).take(k) {
            table.push(source, terminal, distance);
        }
    }
    table
}

struct Search<'a> {
    graph: &'a Graph<u64>,
    tentative_distance: Vec<u64>,
    /// Lets a restart cost as little as the search before it.
    reached: Vec<Vertex>,
    heap: BinaryHeap<Reverse<(u64, Vertex)>>,
}

impl<'a> Search<'a> {
    fn new(graph: &'a Graph<u64>) -> Self {
        let tentative_distance = vec![UNREACHED; graph.vertex_count()];
        Self { graph, tentative_distance, reached: Vec::new(), heap: BinaryHeap::new() }
    }

    fn restart(&mut self, source: Vertex) {
        for vertex in self.reached.drain(..) {
            self.tentative_distance[vertex as usize] = UNREACHED;
        }
        self.heap.clear();
        self.relax(source, 0);
    }

    /// Settles the next vertex, unless it is farther than `radius`.
    fn settle_within(&mut self, radius: u64) -> Option<(u64, Vertex)> {
        while self.heap.peek().is_some_and(|&Reverse((distance, _))| distance <= radius) {
            let Reverse((distance, vertex)) = self.heap.pop()?;
            if distance == self.tentative_distance[vertex as usize] {
                for (next, weight) in self.graph.arcs_from(vertex) {
                    self.relax(next, distance + weight);
                }
                return Some((distance, vertex));
            }
        }
        None
    }

    fn relax(&mut self, vertex: Vertex, distance: u64) {
        let tentative = &mut self.tentative_distance[vertex as usize];
        if distance < *tentative {
            *tentative = distance;
            self.reached.push(vertex);
            self.heap.push(Reverse((distance, vertex)));
        }
    }
}
