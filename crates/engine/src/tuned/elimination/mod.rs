//! Rows through a [`Hierarchy`]: push the entrances up, solve the core, merge rows back down.
//!
//! Why it is exact: eliminating a vertex keeps all other distances, and its entrances move to its
//! predecessors at the cost of the arc, where only their k best can matter. So the smaller problem
//! has the same rows. The vertex's own row is then the merge of its entrances and of the rows of
//! the successors that it had when it went.

use knear_graph::Weight;

use super::choice::Choice;
use super::hierarchy::{Fate, Hierarchy, Level};
use super::row_list::RowList;
use super::shared_rows::SharedRows;
use super::{dense_core, sweep, wave};
use crate::paths::Paths;
use crate::problem::{Problem, Solution};
use crate::rows::{Rows, Slots};
use crate::{Engine, Error};

mod merged;
mod pocket_rows;

use pocket_rows::{Kept, PocketRows};

/// Neighboring pockets go to one thread, since they write to the same parts of the table.
const POCKETS_PER_TASK: usize = 8;
const SURVIVORS_PER_TASK: usize = 1 << 12;
/// How much more of the progress an arc of the core takes than one of the graph.
const CORE_ARC_SHARE: f64 = 2.0;

pub(super) fn solve<W: Weight>(
    problem: &Problem<W>,
    hierarchy: &Hierarchy<W>,
) -> Result<Solution, Error> {
    let mut buffers = problem.workers.scratch(|| PocketRows::new(problem, hierarchy))?;
    let mut entrances = vec![entrance_rows(problem)];
    let mut ascended = Vec::new();
    for level in &hierarchy.levels {
        let (kept, passed_on) = ascend(problem, level, &entrances, &mut buffers)?;
        ascended.push((level, kept));
        entrances = passed_on;
    }
    let core_share = (CORE_ARC_SHARE * hierarchy.core.arc_count() as f64
        / (problem.graph.arc_count() + 1) as f64)
        .min(0.9);
    let core_share = if ascended.is_empty() { 1.0 } else { core_share };
    let core = Problem {
        graph: &hierarchy.core,
        reversed: &hierarchy.reversed_core,
        stage: problem.stage.part(0.0, core_share),
        ..*problem
    };
    let (mut rows, core_paths) = solve_core(&core, ascended.len(), entrances, &mut buffers)?;
    while let Some((level, kept)) = ascended.pop() {
        let share = level.vertex_count() as f64 / problem.vertex_count() as f64;
        let stage = problem
            .stage
            .part(core_share, 1.0)
            .part(rows.count as f64 / problem.vertex_count() as f64, share);
        let ids = problem.ids.filter(|_| ascended.is_empty());
        rows = descend(&Problem { stage, ids, ..*problem }, level, &kept, &rows, &mut buffers)?;
    }
    let paths = buffers.iter().map(|buffer| buffer.dense.paths()).chain([core_paths]).sum();
    Ok(Solution {
        has_ids: !hierarchy.levels.is_empty(),
        paths,
        ..Solution::new(rows, Engine::Elimination)
    })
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

/// What each pocket keeps of the `entrances`, and those that reach the next level.
fn ascend<W: Weight>(
    problem: &Problem<W>,
    level: &Level,
    entrances: &[RowList],
    buffers: &mut [PocketRows<W>],
) -> Result<(Vec<Kept>, Vec<RowList>), Error> {
    let (mut by_pocket, mut at_survivors) =
        (vec![Vec::new(); level.pockets.len()], RowList::default());
    for (vertex, row) in entrances.iter().flat_map(RowList::newest_first) {
        match level.fate(vertex) {
            Fate::Eliminated { pocket } => by_pocket[pocket].push((vertex, row)),
            Fate::Survived { next } => at_survivors.push(next, row),
        }
    }
    let tasks = level.pockets.chunks(POCKETS_PER_TASK).zip(by_pocket.chunks(POCKETS_PER_TASK));
    let lists = problem.workers.map(buffers, tasks, |buffer, (pockets, entrances)| {
        problem.stage.check()?;
        let (mut kept, mut passed_on) = (Vec::new(), RowList::default());
        for (pocket, entrances) in pockets.iter().zip(entrances) {
            let entrances: Vec<_> =
                entrances.iter().map(|&(at, row)| (pocket.local(at), row)).collect();
            kept.push(buffer.ascend(pocket, &entrances, &mut passed_on));
        }
        Ok((kept, passed_on))
    })?;
    let (kept, mut passed_on): (Vec<_>, Vec<_>) = lists.into_iter().unzip();
    passed_on.push(at_survivors);
    Ok((kept.into_iter().flatten().collect(), passed_on))
}

/// The rows of a core that has `depth` levels below it. Each way goes on from where the last left off.
fn solve_core<W: Weight>(
    core: &Problem<W>,
    depth: usize,
    entrances: Vec<RowList>,
    buffers: &mut [PocketRows<W>],
) -> Result<(Rows, Paths), Error> {
    let mut rows = Rows::empty(core.vertex_count(), core.k)?;
    let merger = &mut buffers[0].merged.merger;
    for (vertex, row) in entrances.iter().flat_map(RowList::newest_first) {
        let merged = merger.merge((row, 0), std::iter::once((rows.row(vertex), 0)));
        rows.row_mut(vertex).assign(merged);
    }
    drop(entrances);
    let choice = Choice::new(core, core.graph, depth);
    let (mut dense, mut mergers): (Vec<_>, Vec<_>) =
        buffers.iter_mut().map(|buffer| (&mut buffer.dense, &mut buffer.merged.merger)).unzip();
    if let Some(plan) = choice.in_lanes()
        && dense_core::complete(core, &plan, &mut dense, &mut rows)?
    {
        return Ok((rows, Paths { dense_cores: 1, ..Paths::default() }));
    }
    let is_swept = match choice.merge_budget() {
        Some(budget) => sweep::complete(core, budget, &mut mergers, &mut rows)?,
        None => false,
    };
    if !is_swept {
        wave::complete(core, &mut rows)?;
    }
    Ok((rows, Paths::default()))
}

/// The rows of a level, from those of the level above.
fn descend<W: Weight>(
    problem: &Problem<W>,
    level: &Level,
    kept: &[Kept],
    above: &Rows,
    buffers: &mut [PocketRows<W>],
) -> Result<Rows, Error> {
    let mut rows = Rows::unwritten(level.vertex_count(), problem.k)?;
    let shared = SharedRows::new(&mut rows, problem.ids);
    let mut tasks: Vec<_> = level
        .pockets
        .chunks(POCKETS_PER_TASK)
        .zip(kept.chunks(POCKETS_PER_TASK))
        .enumerate()
        .collect();
    // Threads that first touch one huge page together each clear a copy, so they start far apart.
    let (task_count, stretch) = (tasks.len(), tasks.len().div_ceil(problem.workers.count()));
    tasks.sort_by_key(|&(index, _)| index % stretch);
    let tasks = tasks.into_iter().enumerate();
    problem.workers.for_each(buffers, tasks, |buffer, (turn, (_, (pockets, kept)))| {
        for (pocket, kept) in pockets.iter().zip(kept) {
            buffer.descend(pocket, kept, above, &shared);
        }
        problem.stage.report(turn, task_count)
    })?;
    let tasks = (0..).step_by(SURVIVORS_PER_TASK).zip(level.survivors.chunks(SURVIVORS_PER_TASK));
    problem.workers.for_each(buffers, tasks, |_, (first, survivors)| {
        shared.copy(survivors, |position| above.row(first + position as u32));
        problem.stage.check()
    })?;
    drop(shared);
    Ok(rows)
}
