//! The rows of a core in lanes: each district in turn takes the rows around it as they stand, and
//! relaxes its own arcs until nothing improves. That goes on until no district has news.
//!
//! Rows only ever hold lengths of real paths, and rows that no arc improves are the answer.

use knear_graph::Weight;

use super::choice::InLanes;
use super::dense::{Dense, Settling};
use crate::Error;
use crate::problem::Problem;
use crate::rows::Rows;

mod district;
mod visit;

use district::{District, districts};
use visit::{State, Visit};

/// Districts take turns in this many shifts. Those of one shift work side by side, and see each
/// other as they were before it. So the number of threads changes no rounding.
const SHIFTS: usize = 4;
const MOST_HALO: usize = 1 << 14;
/// The work for each vertex and arc at which progress shows a half.
const HALFWAY: usize = 16;

/// Finishes rows that hold their vertices' entrances, unless it takes more than its budget or
/// some district does not fit in lanes. The rows are then as far as it got.
pub(super) fn complete<W: Weight>(
    problem: &Problem<W>,
    plan: &InLanes,
    dense: &mut [&mut Dense],
    rows: &mut Rows,
) -> Result<bool, Error> {
    let (graph, workers) = (problem.toward_terminals()?, problem.workers);
    let Some(districts) = districts(graph, plan.district_len, MOST_HALO, workers)? else {
        return Ok(false);
    };
    let mut states =
        workers.map(dense, districts.iter(), |_, district| State::new(district, rows))?;
    let is_final = settle(problem, plan, &districts, &mut states, dense)?;
    for (district, state) in districts.iter().zip(states) {
        for (local, &vertex) in (0..).zip(&district.members) {
            rows.row_mut(vertex).assign(state.rows.row(local));
        }
    }
    Ok(is_final)
}

fn settle<W: Weight>(
    problem: &Problem<W>,
    plan: &InLanes,
    districts: &[District],
    states: &mut [State],
    dense: &mut [&mut Dense],
) -> Result<bool, Error> {
    let mut scratch: Vec<_> = dense.iter_mut().map(|dense| (dense, Settling::default())).collect();
    let size = problem.graph.arc_count() + problem.vertex_count();
    let (mut work, mut now, mut quiet_shifts) = (0, 1, 0);
    while quiet_shifts < SHIFTS {
        now += 1;
        let shift = (now as usize % SHIFTS..districts.len()).step_by(SHIFTS);
        work += shift.clone().map(|index| districts[index].halo.len()).sum::<usize>();
        let due: Vec<_> =
            shift.filter(|&index| states[index].has_news(&districts[index], states)).collect();
        let allowance = plan.budget.saturating_sub(work);
        let visits =
            problem.workers.map(&mut scratch, due.iter(), |(dense, settling), &index| {
                problem.stage.check()?;
                let visit = Visit { district: &districts[index], own: &states[index], states, now };
                Ok(visit.run::<W>(dense, settling, allowance))
            })?;
        quiet_shifts = if due.is_empty() { quiet_shifts + 1 } else { 0 };
        for (index, visit) in due.into_iter().zip(visits) {
            let Some((state, spent)) = visit else { return Ok(false) };
            (states[index], work) = (state, work + spent);
        }
        if work > plan.budget {
            return Ok(false);
        }
        // The end is not known, so progress nears it ever more slowly.
        problem.stage.report(work, work + HALFWAY * size)?;
    }
    Ok(true)
}
