//! [`VertexSearch`](super::vertices::VertexSearch), its portable twin, with the row in registers.

use knear_graph::{Graph, Vertex, Weight};

use super::interface::{SOURCES_AT_ONCE, Search};
use super::vertices::work_of_settling;
use crate::problem::Problem;
use crate::rows::Slots;
use crate::tuned::keys::add;
use crate::tuned::merge::{Kernel, register_row::RegisterRow};
use crate::tuned::prefetch::prefetch;

#[derive(Clone, Copy)]
pub(super) struct RegisterSearch<'a, W> {
    graph: &'a Graph<W>,
    k: usize,
    limit: u64,
    empty: RegisterRow,
}

impl<'a, W: Weight> RegisterSearch<'a, W> {
    /// The search, if the processor has AVX-512 and the row fits.
    pub(super) fn new(problem: &Problem<W>, graph: &'a Graph<W>) -> Option<Self> {
        let (k, limit) = (problem.k, problem.limit.to_key().min(u64::MAX - 1));
        RegisterRow::empty(k, Kernel::fastest()).map(|empty| Self { graph, k, limit, empty })
    }

    /// Each insertion waits for the one before, so several searches take turns to fill the wait.
    #[target_feature(enable = "avx512f,avx512dq,bmi1,popcnt")]
    fn run_in_registers(&self, sources: &[Vertex], mut emit: impl FnMut(Vertex, Slots)) -> usize {
        let (offsets, heads, weights) = self.graph.adjacency();
        let (k, mut rows, mut work) = (self.k, [self.empty; SOURCES_AT_ONCE], 0);
        let rows = &mut rows[..sources.len()];
        for (row, &source) in rows.iter_mut().zip(sources) {
            row.insert(0, source);
        }
        for settled in 0..k - 1 {
            // All arcs are asked for before any is used, so that cache misses overlap.
            let mut spans = [const { 0..0 }; SOURCES_AT_ONCE];
            for (row, span) in rows.iter().zip(&mut spans) {
                if row.slots().distances[settled] <= self.limit {
                    let vertex = row.slots().neighbors[settled] as usize;
                    *span = offsets[vertex] as usize..offsets[vertex + 1] as usize;
                    prefetch(heads, span.start);
                    prefetch(weights, span.start);
                }
            }
            for (row, arcs) in rows.iter_mut().zip(spans) {
                let distance = row.slots().distances[settled];
                work += work_of_settling(arcs.len());
                let mut candidates = *row;
                for (&head, weight) in heads[arcs.clone()].iter().zip(&weights[arcs]) {
                    candidates.insert(add::<W>(distance, weight.to_key()), head);
                }
                *row = candidates;
            }
        }
        for (row, &source) in rows.iter().zip(sources) {
            let row = row.slots().first(k);
            let within = row.distances.iter().rposition(|&distance| distance <= self.limit);
            emit(source, row.first(within.map_or(0, |last| last + 1)));
        }
        work
    }
}

impl<W: Weight> Search for RegisterSearch<'_, W> {
    #[allow(unsafe_code)]
    fn run(&mut self, sources: &[Vertex], _: usize, emit: impl FnMut(Vertex, Slots)) -> usize {
        // SAFETY: a `RegisterRow` is only made with a kernel that proves these instructions.
        unsafe { self.run_in_registers(sources, emit) }
    }
}
