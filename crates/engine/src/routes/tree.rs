//! Dijkstra's search, one step at a time, at a cost that does not grow with the graph.

use std::{cmp::Reverse, collections::BinaryHeap};

use foldhash::HashMap;
use knear_graph::{Graph, Vertex, Weight};

pub(super) struct Tree<'a, W> {
    graph: &'a Graph<W>,
    /// The tentative distance and the predecessor of each vertex that was reached.
    labels: HashMap<Vertex, (W, Option<Vertex>)>,
    /// Of equal distances the one reached first is settled first, so zero weights make no detours.
    queue: BinaryHeap<Reverse<(u64, usize, Vertex)>>,
    pushes: usize,
}

impl<'a, W: Weight> Tree<'a, W> {
    /// A search from each `(vertex, offset)`.
    pub(super) fn new(graph: &'a Graph<W>, starts: &[(Vertex, W)]) -> Self {
        let mut tree =
            Self { graph, labels: HashMap::default(), queue: BinaryHeap::new(), pushes: 0 };
        starts.iter().for_each(|&(vertex, offset)| tree.reach(vertex, offset, None));
        tree
    }

    /// The nearest vertex that is not yet settled, and its distance.
    pub(super) fn settle_next(&mut self) -> Option<(Vertex, W)> {
        loop {
            let Reverse((key, _, vertex)) = self.queue.pop()?;
            let distance = W::from_key(key);
            if self.distance(vertex) == Some(distance) {
                for (head, weight) in self.graph.arcs_from(vertex) {
                    if let Some(sum) = distance.checked_add(weight) {
                        self.reach(head, sum, Some(vertex));
                    }
                }
                return Some((vertex, distance));
            }
        }
    }

    pub(super) fn distance(&self, vertex: Vertex) -> Option<W> {
        self.labels.get(&vertex).map(|&(distance, _)| distance)
    }

    /// The path from a start to a vertex that was reached.
    pub(super) fn path_to(&self, vertex: Vertex) -> Vec<Vertex> {
        let mut path: Vec<_> =
            std::iter::successors(Some(vertex), |at| self.labels[at].1).collect();
        path.reverse();
        path
    }

    fn reach(&mut self, vertex: Vertex, distance: W, predecessor: Option<Vertex>) {
        if self.distance(vertex).is_none_or(|known| distance < known) {
            self.labels.insert(vertex, (distance, predecessor));
            self.queue.push(Reverse((distance.to_key(), self.pushes, vertex)));
            self.pushes += 1;
        }
    }
}
