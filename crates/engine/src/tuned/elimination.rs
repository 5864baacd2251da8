//! Rows through a [`Hierarchy`]: push the entrances up, solve the core, merge rows back down.
//!
//! Why it is exact: eliminating a vertex keeps all other distances, and its entrances move to its
//! predecessors at the cost of the arc, where only their k best can matter. So the smaller problem
//! has the same rows. The vertex's own row is then the merge of its entrances and of the rows of
//! the successors that it had when it went.

use std::sync::Mutex;

use knear_graph::Weight;

use super::cell_rows::{CellRows, ROWS_PER_LOCK};
use super::hierarchy::{CELL_SIZE, Hierarchy, Level, LocalId};
use super::merge::Merger;
use super::row_list::RowList;
use super::sweep;
use crate::Error;
use crate::problem::Problem;
use crate::progress::Stage;
use crate::rows::{Rows, Slots};

pub(super) fn solve<W: Weight>(
    problem: &Problem<W>,
    hierarchy: &Hierarchy<W>,
) -> Result<Rows, Error> {
    let mut buffers = problem.workers.scratch(|| CellRows::new(problem, hierarchy))?;
    let mut entrances = vec![entrance_rows(problem)];
    let mut ascended = Vec::new();
    for level in &hierarchy.levels {
        let (kept, passed_on) = ascend(problem, level, &entrances, &mut buffers)?;
        ascended.push((level, kept));
        entrances = passed_on;
    }
    let core_share =
        (8.0 * hierarchy.core.arc_count() as f64 / (problem.graph.arc_count() + 1) as f64).min(0.9);
    let core_share = if ascended.is_empty() { 1.0 } else { core_share };
    let core = Problem {
        graph: &hierarchy.core,
        reversed: &hierarchy.reversed_core,
        stage: problem.stage.part(0.0, core_share),
        ..*problem
    };
    let mut rows = solve_core(&core, entrances)?;
    while let Some((level, kept)) = ascended.pop() {
        let share = level.permuted_ids.len() as f64 / problem.vertex_count() as f64;
        let stage = problem
            .stage
            .part(core_share, 1.0)
            .part(rows.count as f64 / problem.vertex_count() as f64, share);
        rows = descend(problem, level, kept, &rows, &mut buffers, stage)?;
    }
    Ok(rows)
}

fn entrance_rows<W: Weight>(problem: &Problem<W>) -> RowList {
    let (mut list, mut neighbors, mut distances) = (RowList::default(), Vec::new(), Vec::new());
    let mut entrances = problem.entrances().peekable();
    while let Some(entrance) = entrances.next() {
        neighbors.push(entrance.terminal);
        distances.push(entrance.offset.to_key());
        if entrances.peek().is_none_or(|next| next.vertex != entrance.vertex) {
            list.push(
                entrance.vertex,
                Slots { neighbors: &neighbors, distances: &distances }
                    .first(neighbors.len().min(problem.k)),
            );
            neighbors.clear();
            distances.clear();
        }
    }
    list
}

/// For each cell, the entrances that its eliminated vertices keep and those that it passes on.
fn ascend<W: Weight>(
    problem: &Problem<W>,
    level: &Level,
    entrances: &[RowList],
    buffers: &mut [CellRows<W>],
) -> Result<(Vec<RowList>, Vec<RowList>), Error> {
    let mut by_cell = vec![Vec::new(); level.cells.len()];
    for (vertex, row) in entrances.iter().flat_map(RowList::newest_first) {
        let permuted_id = level.permuted_ids[vertex as usize] as usize;
        by_cell[permuted_id / CELL_SIZE].push(((permuted_id % CELL_SIZE) as LocalId, row));
    }
    let lists = problem.workers.map(
        buffers,
        level.cells.iter().zip(by_cell),
        |buffer, (cell, entrances)| {
            problem.stage.check()?;
            Ok(buffer.ascend(cell, &entrances))
        },
    )?;
    Ok(lists.into_iter().unzip())
}

fn solve_core<W: Weight>(core: &Problem<W>, entrances: Vec<RowList>) -> Result<Rows, Error> {
    let mut mergers = core.workers.scratch(|| Merger::for_problem(core))?;
    let mut rows = Rows::empty(core.vertex_count(), core.k)?;
    for (vertex, row) in entrances.iter().flat_map(RowList::newest_first) {
        let merged = mergers[0].merge((row, 0), std::iter::once((rows.row(vertex), 0)));
        rows.row_mut(vertex).assign(merged);
    }
    drop(entrances);
    sweep::complete(core, &mut mergers, &mut rows)?;
    Ok(rows)
}

/// The rows of a level, from those of the level above.
fn descend<W: Weight>(
    problem: &Problem<W>,
    level: &Level,
    kept: Vec<RowList>,
    above: &Rows,
    buffers: &mut [CellRows<W>],
    stage: Stage,
) -> Result<Rows, Error> {
    let mut rows = Rows::unwritten(level.permuted_ids.len(), problem.k)?;
    let blocks: Vec<_> = rows.blocks_mut(ROWS_PER_LOCK).map(Mutex::new).collect();
    problem.workers.for_each(
        buffers,
        level.cells.iter().zip(kept).enumerate(),
        |buffer, (index, (cell, kept))| {
            buffer.descend(cell, &kept, above);
            buffer.copy_out(&cell.members, &blocks);
            stage.report(index, level.cells.len())
        },
    )?;
    drop(blocks);
    Ok(rows)
}
