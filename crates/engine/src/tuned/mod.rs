//! The engines that are built for speed.

use knear_graph::Weight;

use crate::{Engine, Error, problem::Problem, rows::Rows};

mod auto;
mod elimination;
mod hierarchy;
pub mod kernels;
mod keys;
mod merge;
mod prefetch;
mod radix_queue;
mod row_list;
mod search;
mod sweep;
mod voronoi;
mod wave;
mod workbench;

pub(crate) use hierarchy::Hierarchy;

/// Searches that were asked for by name may cost this many times what `auto` would allow them.
const PATIENCE: usize = 16;

/// Runs one of the tuned engines, or picks one. Returns the engine that did the work.
pub(crate) fn solve<W: Weight>(
    problem: &Problem<W>,
    engine: Engine,
    prepared: Option<&Hierarchy<W>>,
) -> Result<(Rows, Engine), Error> {
    if engine == Engine::Wave || !has_headroom(problem) {
        return Ok((wave::solve(problem)?, Engine::Wave));
    }
    let (sharing, cost) = auto::plan(problem, prepared);
    let (engine, search_budget) = match engine {
        Engine::Auto => (sharing, cost),
        Engine::Search => (sharing, PATIENCE * cost),
        _ => (engine, 0),
    };
    if search_budget > 0
        && let Some(rows) = search::solve(problem, search_budget)?
    {
        return Ok((rows, Engine::Search));
    }
    let rows = match (engine, prepared) {
        (Engine::Elimination, Some(hierarchy)) => elimination::solve(problem, hierarchy)?,
        (Engine::Elimination, None) => {
            let share = auto::preparation_share(problem.k);
            let hierarchy =
                Hierarchy::new(problem.graph, problem.workers, problem.stage.part(0.0, share))?;
            elimination::solve(
                &Problem { stage: problem.stage.part(share, 1.0), ..*problem },
                &hierarchy,
            )?
        }
        _ => wave::solve(problem)?,
    };
    Ok((rows, engine))
}

/// All but the wave add distances unchecked.
fn has_headroom<W: Weight>(problem: &Problem<W>) -> bool {
    let offsets = problem.entrances.unwrap_or_default().iter().map(|entrance| entrance.offset);
    keys::have_headroom(problem.graph.adjacency().2.iter().copied()) && keys::have_headroom(offsets)
}
