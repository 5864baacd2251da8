//! The engines that are built for speed.

use knear_graph::{Graph, Weight, memory};

use crate::{Engine, Error, problem::Problem, rows::Rows};

mod cell_rows;
mod costs;
mod elimination;
mod hierarchy;
pub(crate) mod hops;
pub mod kernels;
pub(crate) mod keys;
mod merge;
pub(crate) mod prefetch;
mod radix_queue;
mod row_list;
mod search;
mod sweep;
mod voronoi;
mod wave;

use costs::Costs;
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
    let costs = Costs::new(problem.graph, problem.k, problem.terminal_count);
    let search_budget = match engine {
        Engine::Search => PATIENCE * costs.search_budget(),
        Engine::Auto if problem.k > 1 => costs.search_budget(),
        _ => 0,
    };
    if search_budget > 0
        && let Some(rows) = search::solve(problem, search_budget)?
    {
        return Ok((rows, Engine::Search));
    }
    if has_room_to_eliminate(problem)
        && let Some(rows) =
            try_eliminating(problem, engine == Engine::Elimination, prepared, &costs)?
    {
        return Ok((rows, Engine::Elimination));
    }
    Ok((wave::solve(problem)?, Engine::Wave))
}

/// Eliminates as far as that pays, or as it goes if `insisting`. Gives up where a wave is better.
fn try_eliminating<W: Weight>(
    problem: &Problem<W>,
    insisting: bool,
    prepared: Option<&Hierarchy<W>>,
    costs: &Costs,
) -> Result<Option<Rows>, Error> {
    let built;
    let (hierarchy, stage) = match prepared {
        Some(hierarchy) => (hierarchy, problem.stage),
        None => {
            let is_wanted = |graph: &Graph<W>| {
                insisting || Costs::new(graph, problem.k, problem.terminal_count).prefers_level()
            };
            let share = costs.preparing_share();
            built = Hierarchy::new(
                problem.graph,
                is_wanted,
                problem.workers,
                problem.stage.part(0.0, share),
            )?;
            (&built, problem.stage.part(share, 1.0))
        }
    };
    let is_wave_better = problem.k == 1 || hierarchy.levels.is_empty() && costs.prefers_wave();
    (insisting || !is_wave_better)
        .then(|| elimination::solve(&Problem { stage, ..*problem }, hierarchy))
        .transpose()
}

/// Besides the table, elimination holds the hierarchy, the upper levels' rows, and a row for each
/// vertex that entrances pass on their way up.
fn has_room_to_eliminate<W: Weight>(problem: &Problem<W>) -> bool {
    let vertices = problem.vertex_count();
    let passed = problem.entrances.map_or(vertices, |entrances| vertices.min(8 * entrances.len()));
    let rows = Rows::bytes(vertices + vertices / 4 + passed, problem.k);
    memory::ensure_fits(rows + 30 * problem.graph.arc_count() as u128).is_ok()
}

/// All but the wave add distances unchecked.
fn has_headroom<W: Weight>(problem: &Problem<W>) -> bool {
    let offsets = problem.entrances.unwrap_or_default().iter().map(|entrance| entrance.offset);
    keys::have_headroom(problem.graph.adjacency().2.iter().copied()) && keys::have_headroom(offsets)
}
