//! The engines that are built for speed.

use knear_graph::{Graph, Weight};

use crate::problem::{Problem, Solution};
use crate::{Engine, Error};

mod choice;
mod costs;
mod dense;
mod dense_core;
mod elimination;
mod hierarchy;
pub(crate) mod hops;
pub mod kernels;
pub(crate) mod keys;
mod local;
pub(crate) mod merge;
pub(crate) mod parts;
pub(crate) mod prefetch;
mod radix_queue;
mod row_list;
mod search;
mod shared_rows;
mod sweep;
mod voronoi;
mod wave;

use choice::Choice;
pub(crate) use hierarchy::Hierarchy;

/// Runs one of the tuned engines, or those that [`Choice`] picks, until one finishes.
pub(crate) fn solve<W: Weight>(
    problem: &Problem<W>,
    engine: Engine,
    prepared: Option<&Hierarchy<W>>,
) -> Result<Solution, Error> {
    if !choice::starts_with_wave(problem, engine) && has_headroom(problem, prepared) {
        let choice = Choice::new(problem, problem.graph, 0);
        if let Some(budget) = choice.search_budget(engine)
            && let Some(rows) = search::solve(problem, budget)?
        {
            return Ok(Solution::new(rows, Engine::Search));
        }
        let insisting = engine == Engine::Elimination;
        if choice.has_room_to_eliminate()
            && let Some(solution) = try_eliminating(problem, insisting, prepared, &choice)?
        {
            return Ok(solution);
        }
    }
    Ok(Solution::new(wave::solve(problem)?, Engine::Wave))
}

/// Eliminates as far as that pays, or as it goes if `insisting`. Gives up where a wave is better.
fn try_eliminating<W: Weight>(
    problem: &Problem<W>,
    insisting: bool,
    prepared: Option<&Hierarchy<W>>,
    choice: &Choice<W>,
) -> Result<Option<Solution>, Error> {
    let built;
    let (hierarchy, stage) = match prepared {
        Some(hierarchy) => (hierarchy, problem.stage),
        None => {
            let wanted = |choice: &Choice<W>| {
                if insisting { Some(choice.plan()) } else { choice.wanted_level() }
            };
            let plan = |graph: &Graph<W>, depth| match depth {
                0 => wanted(choice),
                _ => wanted(&Choice::new(problem, graph, depth)),
            };
            let share = choice.preparing_share();
            let stage = problem.stage.part(0.0, share);
            built = Hierarchy::new(problem.graph, plan, problem.workers, stage)?;
            (&built, problem.stage.part(share, 1.0))
        }
    };
    (insisting || !choice.prefers_wave(hierarchy.levels.len()))
        .then(|| elimination::solve(&Problem { stage, ..*problem }, hierarchy))
        .transpose()
}

/// All but the wave add distances unchecked. Only a graph with headroom is given levels.
fn has_headroom<W: Weight>(problem: &Problem<W>, prepared: Option<&Hierarchy<W>>) -> bool {
    let offsets = problem.entrances.unwrap_or_default().iter().map(|entrance| entrance.offset);
    keys::have_headroom(offsets)
        && (prepared.is_some_and(|hierarchy| !hierarchy.levels.is_empty())
            || keys::have_headroom(problem.graph.adjacency().2.iter().copied()))
}
