//! A graph shrunk level by level to a small core, with the distances among what remains unchanged.
//! None of this depends on terminals, k or direction.

use knear_graph::{Graph, Vertex, Weight};

use crate::progress::Stage;
use crate::workers::Workers;
use crate::{Error, Reversed};

mod bytes;
mod cell;
mod cell_graph;
mod eliminator;
mod partition;
mod plan;
mod shrink_cell;
mod to_float;

pub(super) use cell::{CELL_SIZE, Cell, Level, Link, LocalId};
use eliminator::Eliminator;
use partition::Partition;
use plan::{FIRST_LEVEL, LATER_LEVELS, Plan};
use shrink_cell::shrink_cell;

#[derive(Debug)]
pub(crate) struct Hierarchy<W> {
    pub(super) levels: Vec<Level>,
    pub(super) core: Graph<W>,
    pub(super) reversed_core: Reversed<W>,
}

impl<W: Weight> Hierarchy<W> {
    /// Adds levels while the graph shrinks, and another `is_wanted` for what is left of it.
    pub(crate) fn new(
        graph: &Graph<W>,
        is_wanted: impl Fn(&Graph<W>) -> bool,
        workers: &Workers,
        mut stage: Stage,
    ) -> Result<Self, Error> {
        let (mut levels, mut core) = (Vec::new(), graph.clone());
        // Without headroom, queries go to the wave.
        if super::keys::have_headroom(graph.adjacency().2.iter().copied()) {
            let mut eliminators = workers.scratch(|| Ok(Eliminator::new()))?;
            let mut plan = &FIRST_LEVEL;
            while is_wanted(&core)
                && let Some((level, rest)) =
                    shrink(&core, plan, &mut eliminators, workers, stage.part(0.0, 0.6))?
            {
                levels.push(level);
                (core, plan, stage) = (rest, &LATER_LEVELS, stage.part(0.6, 1.0));
            }
        }
        Ok(Self { levels, core, reversed_core: Reversed::default() })
    }
}

/// One level and the graph that it leaves, unless too few vertices can go for it to pay.
fn shrink<W: Weight>(
    graph: &Graph<W>,
    plan: &Plan,
    eliminators: &mut [Eliminator<W>],
    workers: &Workers,
    stage: Stage,
) -> Result<Option<(Level, Graph<W>)>, Error> {
    let is_worthwhile = |going: usize| going > graph.vertex_count() / 4;
    // A vertex with half the greatest degree is likely to stay below it as its neighbors go.
    let low_degree = plan.degree_limits.iter().max().map_or(0, |&most| usize::from(most) / 2 + 2);
    let is_low = |vertex: &Vertex| graph.arcs_from(*vertex).len() <= low_degree;
    if !is_worthwhile(graph.vertices().filter(is_low).count()) {
        return Ok(None);
    }
    let partition = Partition::new(graph, workers, stage.part(0.0, 0.2))?;
    // With so many shared vertices the graph has no small cuts, and shortcuts would only multiply.
    if partition.shared.iter().filter(|&&shared| shared).count() > graph.vertex_count() / 4 {
        return Ok(None);
    }
    let cell_count = partition.ghost_arcs.len();
    let shrunk = workers.map(eliminators, 0..cell_count, |eliminator, index| {
        stage.part(0.2, 1.0).report(index, cell_count)?;
        Ok(shrink_cell(graph, &partition, index, plan, eliminator))
    })?;
    let (mut cells, arcs): (Vec<_>, Vec<_>) = shrunk.into_iter().unzip();
    if !is_worthwhile(cells.iter().map(|cell| cell.order.len()).sum()) {
        return Ok(None);
    }

    // Survivors are numbered cell by cell, which keeps neighbors close in memory.
    let Partition { permuted_ids, members: mut numbers, .. } = partition;
    let mut count = 0;
    for cell in &mut cells {
        for (local, vertex) in &mut cell.survivors {
            let number = &mut numbers[*vertex as usize];
            if usize::from(*local) < cell.members.len() {
                (*number, count) = (count, count + 1);
            }
            *vertex = *number;
        }
    }
    let number = |vertex: Vertex| numbers[vertex as usize];
    let arcs =
        arcs.into_iter().flatten().map(|(tail, head, weight)| (number(tail), number(head), weight));
    let rest = Graph::from_arcs(count as usize, arcs)?;
    Ok(Some((Level { permuted_ids, cells }, rest)))
}
