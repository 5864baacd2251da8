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
mod grouping;
mod join;
mod level;
mod partition;
mod plan;
mod shrink_cell;
mod to_float;

pub(super) use cell::CELL_SIZE;
use eliminator::Eliminator;
pub(super) use level::{Fate, Level, Pocket};
use partition::Partition;
pub(super) use plan::Plan;
use shrink_cell::shrink_cell;

/// The share of the progress that each level takes of what is left.
const LEVEL_SHARE: f64 = 0.6;

#[derive(Debug)]
pub(crate) struct Hierarchy<W> {
    pub(super) levels: Vec<Level>,
    pub(super) core: Graph<W>,
    pub(super) reversed_core: Reversed<W>,
}

impl<W: Weight> Hierarchy<W> {
    /// All the levels that `graph` has.
    pub(crate) fn full(graph: &Graph<W>, workers: &Workers, stage: Stage) -> Result<Self, Error> {
        // Without headroom, queries go to the wave.
        let has_headroom = super::keys::have_headroom(graph.adjacency().2.iter().copied());
        Self::new(graph, |_, depth| has_headroom.then(|| Plan::at(depth)), workers, stage)
    }

    /// Adds levels while the graph shrinks, and there is a `plan` for what is left of it at that
    /// depth. The weights must have headroom.
    pub(super) fn new(
        graph: &Graph<W>,
        plan: impl Fn(&Graph<W>, usize) -> Option<&'static Plan>,
        workers: &Workers,
        mut stage: Stage,
    ) -> Result<Self, Error> {
        let (mut levels, mut core) = (Vec::new(), graph.clone());
        let mut eliminators = workers.scratch(|| Ok(None))?;
        while let Some(plan) = plan(&core, levels.len())
            && let Some((level, rest)) =
                shrink(&core, plan, &mut eliminators, workers, stage.part(0.0, LEVEL_SHARE))?
        {
            levels.push(level);
            (core, stage) = (rest, stage.part(LEVEL_SHARE, 1.0));
        }
        Ok(Self::of(levels, core))
    }

    fn of(levels: Vec<Level>, core: Graph<W>) -> Self {
        Self { levels, core, reversed_core: Reversed::default() }
    }
}

/// One level and the graph that it leaves, unless too few vertices can go for it to pay.
fn shrink<W: Weight>(
    graph: &Graph<W>,
    plan: &Plan,
    eliminators: &mut [Option<Eliminator<W>>],
    workers: &Workers,
    stage: Stage,
) -> Result<Option<(Level, Graph<W>)>, Error> {
    let is_worthwhile = |going: usize| going > graph.vertex_count() / 4;
    let is_low = |vertex: &Vertex| graph.arcs_from(*vertex).len() <= plan.low_degree;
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
        Ok(shrink_cell(
            graph,
            &partition,
            index,
            plan,
            eliminator.get_or_insert_with(Eliminator::new),
        ))
    })?;
    // Survivors are numbered cell by cell, which keeps neighbors close in memory.
    let (mut pockets, mut survivors, mut remains) = (Vec::new(), Vec::new(), Vec::new());
    for cell in shrunk {
        pockets.extend(cell.pockets);
        survivors.extend(cell.survivors);
        remains.push(cell.remains);
    }
    if !is_worthwhile(graph.vertex_count() - survivors.len()) {
        return Ok(None);
    }
    drop(partition);
    let mut level = Level::new(pockets, survivors)?;
    level.renumber_boundaries();
    let rest = join::join(&level, remains, workers)?;
    Ok(Some((level, rest)))
}
