//! The algorithms of Har-Peled's note.

use std::{cmp::Reverse, collections::BinaryHeap};

use knear_graph::Weight;

use crate::{Engine, Error, HeapKind, problem::Problem, rows::Rows};

/// The settings of the Monte Carlo engine.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sampling {
    pub(crate) seed: u64,
    pub(crate) failure_probability: f64,
}

pub(crate) fn solve<W: Weight>(
    problem: &Problem<W>,
    _: Engine,
    _: HeapKind,
    _: Sampling,
) -> Result<Rows, Error> {
    let graph = problem.away_from_terminals()?;
    let mut rows = Rows::empty(problem.vertex_count(), problem.k)?;
    let events = problem.entrances().map(|e| Reverse((e.offset.to_key(), e.terminal, e.vertex)));
    let mut queue: BinaryHeap<_> = events.collect();
    while let Some(Reverse((distance, source, vertex))) = queue.pop() {
        let (row, distance) = (rows.row(vertex), W::from_key(distance));
        let rank = row.used();
        if rank < problem.k && !row.neighbors.contains(&source) {
            rows.set(vertex, rank, source, distance);
            for (head, weight) in graph.arcs_from(vertex) {
                queue.extend(
                    problem.extend(distance, weight).map(|d| Reverse((d.to_key(), source, head))),
                );
            }
        }
    }
    Ok(rows)
}
