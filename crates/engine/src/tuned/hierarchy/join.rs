//! From the arcs that the cells leave to the graph of the next level.

use knear_graph::{Graph, Vertex, Weight, memory};

use super::level::Level;
use crate::Error;
use crate::workers::Workers;

pub(super) type Arcs<W> = Vec<(Vertex, Vertex, W)>;

/// The arcs that one cell leaves, under its own level's vertex numbers.
#[derive(Default)]
pub(super) struct Remains<W> {
    /// How many of its members survive. They are consecutive in the next level.
    pub(super) survivor_count: usize,
    /// The arcs that leave those.
    pub(super) own: Arcs<W>,
    /// The arcs that leave the members of earlier cells.
    pub(super) foreign: Arcs<W>,
}

/// The adjacency arrays of one cell's survivors.
struct Part<W> {
    degrees: Vec<u32>,
    heads: Vec<Vertex>,
    weights: Vec<W>,
}

pub(super) fn join<W: Weight>(
    level: &Level,
    cells: Vec<Remains<W>>,
    workers: &Workers,
) -> Result<Graph<W>, Error> {
    let mut firsts = vec![0];
    for cell in &cells {
        firsts.push(firsts[firsts.len() - 1] + cell.survivor_count as Vertex);
    }
    let mut adopted = vec![Vec::new(); cells.len()];
    for &arc in cells.iter().flat_map(|cell| &cell.foreign) {
        let tail = level.next(arc.0);
        adopted[firsts.partition_point(|&first| first <= tail) - 1].push(arc);
    }
    let tasks = cells.into_iter().zip(adopted).zip(firsts);
    let parts = workers.map(&mut workers.scratch(|| Ok(Vec::new()))?, tasks, |sorted, task| {
        let ((Remains { survivor_count, own: mut arcs, .. }, mut adopted), first) = task;
        for (tail, head, _) in arcs.iter_mut().chain(&mut adopted) {
            (*tail, *head) = (level.next(*tail) - first, level.next(*head));
        }
        Ok(Part::new(survivor_count, [&arcs, &adopted], sorted))
    })?;

    let arc_count = parts.iter().map(|part| part.heads.len()).sum();
    let (mut heads, mut weights) = (memory::zeroed(arc_count)?, memory::zeroed(arc_count)?);
    let mut offsets = Vec::<u32>::with_capacity(level.survivors.len() + 1);
    offsets.push(0);
    for part in parts {
        let mut end = offsets[offsets.len() - 1];
        let span = end as usize..end as usize + part.heads.len();
        heads[span.clone()].copy_from_slice(&part.heads);
        weights[span].copy_from_slice(&part.weights);
        for degree in part.degrees {
            end = end.checked_add(degree).ok_or(knear_graph::Error::TooManyArcs)?;
            offsets.push(end);
        }
    }
    Ok(Graph::from_adjacency(offsets, heads, weights)?)
}

impl<W: Weight> Part<W> {
    /// Sorts the arcs of `tail_count` tails, and keeps the lightest of parallel ones.
    fn new(tail_count: usize, arcs: [&Arcs<W>; 2], sorted: &mut Vec<(Vertex, W)>) -> Self {
        let runs = arcs.into_iter().flat_map(|arcs| arcs.chunk_by(|a, b| a.0 == b.0));
        let runs: Vec<_> = runs.map(|run| (run[0].0 as usize, run)).collect();
        let mut ends = vec![0; tail_count + 1];
        runs.iter().for_each(|&(tail, run)| ends[tail + 1] += run.len());
        (1..ends.len()).for_each(|tail| ends[tail] += ends[tail - 1]);
        sorted.resize(ends[tail_count], (0, W::ZERO));
        for (tail, run) in runs {
            for (slot, &(_, head, weight)) in sorted[ends[tail]..].iter_mut().zip(run) {
                *slot = (head, weight);
            }
            ends[tail] += run.len();
        }
        let mut part = Self {
            degrees: Vec::with_capacity(tail_count),
            heads: Vec::with_capacity(sorted.len()),
            weights: Vec::with_capacity(sorted.len()),
        };
        let mut start = 0;
        for &end in &ends[..tail_count] {
            let (arcs, before) = (&mut sorted[start..end], part.heads.len());
            sort_by_head(arcs);
            for parallel in arcs.chunk_by(|a, b| a.0 == b.0) {
                let keys = parallel.iter().map(|&(_, weight)| weight.to_key());
                part.heads.push(parallel[0].0);
                part.weights.push(W::from_key(keys.fold(u64::MAX, u64::min)));
            }
            part.degrees.push((part.heads.len() - before) as u32);
            start = end;
        }
        part
    }
}

/// Few arcs find their ranks by counting, which takes no branches.
fn sort_by_head<W: Weight>(arcs: &mut [(Vertex, W)]) {
    const FEW: usize = 64;
    // With its position, a head makes a distinct key. Vectors compare signed numbers fastest.
    if arcs.len() > FEW || arcs.iter().any(|&(head, _)| head as usize >= i32::MAX as usize / FEW) {
        return arcs.sort_unstable_by_key(|&(head, _)| head);
    }
    let (mut keys, mut weights) = ([i32::MAX; FEW], [W::ZERO; FEW]);
    for (at, &(head, weight)) in arcs.iter().enumerate() {
        (keys[at], weights[at]) = ((head as usize * FEW + at) as i32, weight);
    }
    let padded = &keys[..arcs.len().next_multiple_of(8)];
    for (&key, &weight) in keys[..arcs.len()].iter().zip(&weights) {
        let rank: u32 = padded.iter().map(|&other| u32::from(other < key)).sum();
        arcs[rank as usize] = ((key as usize / FEW) as Vertex, weight);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn few_arcs_many_arcs_and_great_heads_all_sort() {
        for (len, first) in (0..70).flat_map(|len| [0, (1 << 25) - 30, 1 << 31].map(|it| (len, it)))
        {
            let mut arcs = Vec::from_iter((0..len).map(|at| (first + at * 37 % 41, u64::from(at))));
            let mut expected = arcs.clone();
            sort_by_head(&mut arcs);
            assert!(arcs.is_sorted_by_key(|&(head, _)| head));
            [&mut arcs, &mut expected].into_iter().for_each(|list| list.sort_unstable());
            assert_eq!(arcs, expected);
        }
    }
}
