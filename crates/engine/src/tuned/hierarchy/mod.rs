//! A graph shrunk level by level to a small core, with the distances among what remains unchanged.
//! None of this depends on terminals, k or direction.

use knear_graph::{Graph, Vertex, Weight};

use crate::progress::Stage;
use crate::workers::Workers;
use crate::{Error, Reversed};

mod bytes;
mod cell_graph;
mod eliminator;
mod partition;
mod shrink_cell;
mod to_float;

use eliminator::Eliminator;
pub(super) use partition::CELL_SIZE;
use partition::Partition;
use shrink_cell::shrink_cell;

/// A vertex's number within a cell: members first, then guests.
pub(super) type Place = u16;

/// The arcs between an eliminated vertex and a neighbor that outlasted it.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, packed(2))]
pub(super) struct Link {
    pub(super) place: Place,
    /// The keys of the arc to the neighbor and of the arc back; either may be infinite.
    pub(super) weights: [u64; 2],
}

impl Link {
    #[inline(always)]
    pub(super) fn weight(&self, backward: bool) -> u64 {
        let [there, back] = self.weights;
        if backward { back } else { there }
    }
}

/// A part of a level whose rows can be worked out from those of its survivors.
#[derive(Clone, Debug, Default)]
pub(super) struct Cell {
    /// The vertices at the first places, ascending.
    pub(super) members: Vec<Vertex>,
    /// The eliminated places in order, each with its number of links.
    pub(super) order: Vec<(Place, u8)>,
    pub(super) links: Vec<Link>,
    /// All other places, each with its vertex in the next level.
    pub(super) survivors: Vec<(Place, Vertex)>,
}

impl Cell {
    pub(super) fn place_count(&self) -> usize {
        self.order.len() + self.survivors.len()
    }
}

#[derive(Clone, Debug)]
pub(super) struct Level {
    /// For each vertex, its cell times [`CELL_SIZE`] plus its place in that cell.
    pub(super) homes: Vec<u32>,
    pub(super) cells: Vec<Cell>,
}

#[derive(Debug)]
pub(crate) struct Hierarchy<W> {
    pub(super) levels: Vec<Level>,
    pub(super) core: Graph<W>,
    pub(super) reversed_core: Reversed<W>,
}

/// How hard a level tries.
struct Plan {
    /// One pass over the cell for each, eliminating the vertices of up to that degree.
    degree_limits: &'static [u8],
    /// Whether to look for needless arcs among the survivors, which pays where degrees are high.
    prunes: bool,
}

const FIRST_LEVEL: Plan = Plan { degree_limits: &[1, 2, 3, 3, 4, 4, 5, 6, 7, 8], prunes: false };
const LATER_LEVELS: Plan = Plan { degree_limits: &[2, 4, 6, 8, 10, 12, 14, 16, 20], prunes: true };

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
    let cell_count = partition.guest_arcs.len();
    let shrunk = workers.map(eliminators, 0..cell_count, |eliminator, index| {
        stage.part(0.2, 1.0).report(index, cell_count)?;
        Ok(shrink_cell(graph, &partition, index, plan, eliminator))
    })?;
    let (mut cells, arcs): (Vec<_>, Vec<_>) = shrunk.into_iter().unzip();
    if !is_worthwhile(cells.iter().map(|cell| cell.order.len()).sum()) {
        return Ok(None);
    }

    // Survivors are numbered cell by cell, which keeps neighbors close in memory.
    let Partition { homes, members: mut numbers, .. } = partition;
    let mut count = 0;
    for cell in &mut cells {
        for (place, vertex) in &mut cell.survivors {
            let number = &mut numbers[*vertex as usize];
            if usize::from(*place) < cell.members.len() {
                (*number, count) = (count, count + 1);
            }
            *vertex = *number;
        }
    }
    let number = |vertex: Vertex| numbers[vertex as usize];
    let arcs =
        arcs.into_iter().flatten().map(|(tail, head, weight)| (number(tail), number(head), weight));
    let rest = Graph::from_arcs(count as usize, arcs)?;
    Ok(Some((Level { homes, cells }, rest)))
}
