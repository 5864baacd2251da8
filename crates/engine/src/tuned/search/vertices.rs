//! The search where every vertex is a terminal and every arc makes a path longer.
//!
//! Then each vertex on the way to one of the k best is itself among them. So the row can be the
//! queue: k sorted candidates, the first few settled, and whatever does not fit is forgotten.

use knear_graph::{Graph, Vertex, Weight, memory};

use super::interface::Search;
use crate::Error;
use crate::problem::Problem;
use crate::rows::{Rows, Slots};
use crate::tuned::keys::{add, pack, unpack};

/// Beyond this k, keeping the row sorted costs more than a heap.
const WIDEST_ROW: usize = 512;

#[inline(always)]
pub(super) fn work_of_settling(degree: usize) -> usize {
    10 + 5 * degree
}

pub(super) fn applies<W: Weight>(problem: &Problem<W>) -> bool {
    if problem.entrances.is_some() || problem.k > WIDEST_ROW {
        return false;
    }
    let keys = problem.graph.adjacency().2.iter().map(|weight| weight.to_key());
    let (least, most) =
        keys.fold((u64::MAX, 0), |(least, most), key| (least.min(key), most.max(key)));
    // A float weight vanishes in a sum that is 2^53 times as large.
    least > 0
        && (W::IS_WHOLE
            || f64::from_bits(most) * (WIDEST_ROW as f64) < f64::from_bits(least) / f64::EPSILON)
}

/// The graph with each hub cut down to its k lightest arcs, which are all that a row can use.
pub(super) fn without_heavy_arcs<W: Weight>(graph: &Graph<W>, k: usize) -> Result<Graph<W>, Error> {
    let (offsets, ..) = graph.adjacency();
    let degrees = offsets.windows(2).map(|span| u64::from(span[1] - span[0]));
    // A hub's arcs are scanned from about as many vertices as it has arcs.
    let wasted: u64 =
        degrees.map(|degree| degree * degree.saturating_sub(k as u64)).fold(0, u64::saturating_add);
    let is_balanced = offsets.windows(2).all(|span| (span[1] - span[0]) as usize <= 4 * k + 16);
    if is_balanced && wasted < 4 * graph.arc_count() as u64 {
        return Ok(graph.clone());
    }
    let (mut offsets, mut heads, mut weights, mut arcs) =
        (vec![0], Vec::new(), Vec::new(), Vec::new());
    for tail in graph.vertices() {
        let entry = |(head, weight): (Vertex, W)| pack(weight.to_key(), head);
        let mut heaviest = u128::MAX;
        if graph.arcs_from(tail).len() > k {
            arcs.clear();
            arcs.extend(graph.arcs_from(tail).map(entry));
            heaviest = *arcs.select_nth_unstable(k - 1).1;
        }
        for (head, weight) in graph.arcs_from(tail).filter(|&arc| entry(arc) <= heaviest) {
            heads.push(head);
            weights.push(weight);
        }
        offsets.push(heads.len() as u32);
    }
    Ok(Graph::from_adjacency(offsets, heads, weights)?)
}

pub(super) struct VertexSearch<'a, W> {
    graph: &'a Graph<W>,
    /// Sorts before what is out of reach and after all else. Fills the unused candidates.
    beyond: u128,
    candidates: Vec<u128>,
    /// The complement of each candidate's distance; zero for other vertices.
    nearness: Vec<u64>,
    row: Rows,
}

impl<'a, W: Weight> VertexSearch<'a, W> {
    pub(super) fn new(problem: &Problem<W>, graph: &'a Graph<W>) -> Result<Self, Error> {
        let beyond = pack(problem.limit.to_key(), u32::MAX);
        Ok(Self {
            graph,
            beyond,
            row: Rows::empty(1, problem.k)?,
            candidates: vec![beyond; problem.k],
            nearness: memory::zeroed(graph.vertex_count())?,
        })
    }

    /// Returns the length of the row and the work.
    fn search(&mut self, source: Vertex) -> (usize, usize) {
        let (candidates, nearness) = (&mut self.candidates[..], &mut self.nearness[..]);
        let (k, mut len, mut settled, mut work) = (candidates.len(), 1, 0, 0);
        (candidates[0], nearness[source as usize]) = (pack(0, source), !0);
        while settled < len.min(k - 1) {
            let (distance, vertex) = unpack(candidates[settled]);
            settled += 1;
            let arcs = self.graph.arcs_from(vertex);
            work += work_of_settling(arcs.len());
            for (head, weight) in arcs {
                let distance = add::<W>(distance, weight.to_key());
                let (entry, known) = (pack(distance, head), nearness[head as usize]);
                if (!distance <= known) | (entry >= candidates[k - 1]) {
                    continue;
                }
                let mut rank = len.min(k - 1);
                if known != 0 {
                    rank = candidates[..len]
                        .iter()
                        .rposition(|&other| unpack(other).1 == head)
                        .unwrap_or(rank);
                } else if len == k {
                    nearness[unpack(candidates[rank]).1 as usize] = 0;
                } else {
                    len += 1;
                }
                nearness[head as usize] = !distance;
                let freed = rank;
                while entry < candidates[rank - 1] {
                    candidates[rank] = candidates[rank - 1];
                    rank -= 1;
                }
                candidates[rank] = entry;
                work += freed - rank;
            }
        }
        let row = self.row.row_mut(0);
        for ((candidate, distance), neighbor) in
            candidates[..len].iter_mut().zip(&mut *row.distances).zip(&mut *row.neighbors)
        {
            (*distance, *neighbor) = unpack(std::mem::replace(candidate, self.beyond));
            nearness[*neighbor as usize] = 0;
        }
        (len, work)
    }
}

impl<W: Weight> Search for VertexSearch<'_, W> {
    fn run(&mut self, sources: &[Vertex], _: usize, mut emit: impl FnMut(Vertex, Slots)) -> usize {
        sources
            .iter()
            .map(|&source| {
                let (len, work) = self.search(source);
                emit(source, self.row.row(0).first(len));
                work
            })
            .sum()
    }
}
