//! Cutting a graph into cells that fit the cache and can be worked on side by side.
//!
//! Each arc belongs to the later of its ends' cells. Its end in the earlier cell is then *shared*:
//! it stays in the graph, and the later cell has it as a ghost.

use knear_graph::{Graph, Vertex, Weight, memory};

use super::cell::CELL_SIZE;
use crate::Error;
use crate::progress::Stage;
use crate::tuned::prefetch::prefetch;
use crate::workers::Workers;

const LOOK_AHEAD: usize = 4;

pub(super) struct Partition<W> {
    /// For each vertex, its cell times [`CELL_SIZE`] plus its local id.
    pub(super) permuted_ids: Vec<u32>,
    /// The vertices by permuted id. They ascend within a cell.
    pub(super) members: Vec<Vertex>,
    /// By permuted id.
    pub(super) shared: Vec<bool>,
    /// For each cell, its arcs whose tail is a ghost.
    pub(super) ghost_arcs: Vec<Vec<(Vertex, Vertex, W)>>,
}

impl<W: Weight> Partition<W> {
    pub(super) fn new(graph: &Graph<W>, workers: &Workers, stage: Stage) -> Result<Self, Error> {
        let (mut permuted_ids, mut members) = grow_cells(graph, stage)?;
        let cell_count = graph.vertex_count().div_ceil(CELL_SIZE);
        let mut next: Vec<_> = (0..cell_count).map(|cell| (cell * CELL_SIZE) as u32).collect();
        for (vertex, permuted_id) in (0..).zip(&mut permuted_ids) {
            let next = &mut next[*permuted_id as usize - 1];
            (*permuted_id, members[*next as usize]) = (*next, vertex);
            *next += 1;
        }
        members.truncate(permuted_ids.len());

        let cell_of = |vertex: Vertex| permuted_ids[vertex as usize] as usize / CELL_SIZE;
        let crossing =
            workers.map(&mut workers.no_scratch(), members.chunks(CELL_SIZE), |(), members| {
                let (cell, mut arcs) = (cell_of(members[0]), Vec::new());
                for &tail in members {
                    let leaving = graph.arcs_from(tail).filter(|&(head, _)| cell_of(head) != cell);
                    leaving.for_each(|(head, weight)| arcs.push((tail, head, weight)));
                }
                Ok(arcs)
            })?;
        let mut shared = vec![false; permuted_ids.len()];
        let mut ghost_arcs = vec![Vec::new(); cell_count];
        for (tail, head, weight) in crossing.into_iter().flatten() {
            shared[permuted_ids[tail as usize].min(permuted_ids[head as usize]) as usize] = true;
            if cell_of(tail) < cell_of(head) {
                ghost_arcs[cell_of(head)].push((tail, head, weight));
            }
        }
        Ok(Self { permuted_ids, members, shared, ghost_arcs })
    }
}

/// Fills one cell after another by breadth-first search. Returns each vertex's cell, from 1, and
/// the queue's memory.
fn grow_cells<W: Weight>(graph: &Graph<W>, stage: Stage) -> Result<(Vec<u32>, Vec<Vertex>), Error> {
    let (offsets, heads, _) = graph.adjacency();
    let mut cells = memory::zeroed::<u32>(graph.vertex_count())?;
    let mut queue = memory::zeroed::<Vertex>(graph.vertex_count() + 1)?;
    let mut taken = 0;
    for seed in graph.vertices() {
        if cells[seed as usize] != 0 {
            continue;
        }
        if taken % CELL_SIZE == 0 {
            stage.report(taken, cells.len())?;
        }
        let cell = taken / CELL_SIZE + 1;
        let (mut scanned, full) = (taken, cell * CELL_SIZE);
        (cells[seed as usize], queue[taken]) = (cell as u32, seed);
        taken += 1;
        while scanned < taken && taken < full {
            let tail = queue[scanned] as usize;
            prefetch(offsets, queue[(scanned + 2 * LOOK_AHEAD).min(taken - 1)] as usize);
            prefetch(
                heads,
                offsets[queue[(scanned + LOOK_AHEAD).min(taken - 1)] as usize] as usize,
            );
            scanned += 1;
            for &head in &heads[offsets[tail] as usize..offsets[tail + 1] as usize] {
                let known = &mut cells[head as usize];
                let is_new = (*known == 0) & (taken < full);
                *known |= cell as u32 * u32::from(is_new);
                queue[taken] = head;
                taken += usize::from(is_new);
            }
        }
    }
    Ok((cells, queue))
}
