//! [`VertexSearch`](super::vertices::VertexSearch), its portable twin, with the row in registers.

use knear_graph::{Graph, Vertex, Weight};

use super::Search;
use super::vertices::work_of_settling;
use crate::rows::SlotsMut;
use crate::tuned::keys::add;
use crate::tuned::merge::{Kernel, register_row::RegisterRow};

#[derive(Clone, Copy)]
pub(super) struct RegisterSearch<'a, W, const GROUPS: usize> {
    graph: &'a Graph<W>,
    limit: u64,
    empty: RegisterRow<GROUPS>,
}

impl<'a, W: Weight, const GROUPS: usize> RegisterSearch<'a, W, GROUPS> {
    /// The search, if the kernel has AVX-512 and `k` slots fit.
    pub(super) fn new(graph: &'a Graph<W>, k: usize, limit: W, kernel: Kernel) -> Option<Self> {
        let limit = limit.to_key().min(u64::MAX - 1);
        RegisterRow::empty(k, kernel).map(|empty| Self { graph, limit, empty })
    }

    #[target_feature(enable = "avx512f,avx512bw,avx512dq,bmi1,popcnt")]
    fn run_in_registers(&self, source: Vertex, row: &mut SlotsMut) -> usize {
        let (k, mut candidates, mut work) = (row.neighbors.len(), self.empty, 0);
        let (offsets, heads, weights) = self.graph.adjacency();
        candidates.insert(0, source);
        for settled in 0..k - 1 {
            let (distance, vertex) = candidates.entry(settled);
            if distance > self.limit {
                break;
            }
            let arcs = offsets[vertex as usize] as usize..offsets[vertex as usize + 1] as usize;
            work += work_of_settling(arcs.len());
            for (&head, weight) in heads[arcs.clone()].iter().zip(&weights[arcs]) {
                candidates.insert(add::<W>(distance, weight.to_key()), head);
            }
        }
        let finished = candidates;
        row.assign(finished.slots().first(k));
        if row.distances[k - 1] > self.limit {
            row.clear_from(row.distances.partition_point(|&distance| distance <= self.limit));
        }
        work
    }
}

impl<W: Weight, const GROUPS: usize> Search for RegisterSearch<'_, W, GROUPS> {
    #[allow(unsafe_code)]
    fn run(&mut self, source: Vertex, row: &mut SlotsMut, _: usize) -> usize {
        // SAFETY: a `RegisterRow` is only made with a kernel that proves these instructions.
        unsafe { self.run_in_registers(source, row) }
    }
}
