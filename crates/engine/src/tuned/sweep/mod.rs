//! Bellman-Ford on whole rows: merge each vertex's row with its successors' until none changes.
//!
//! Rows only ever hold lengths of real paths, and rows that no merge improves are the answer.
//! Where a row's entries are few arcs away, sweeping to and fro in memory order takes two or three
//! merges for each arc, far less than a wave costs. Where they are not, a wave does the job.

use knear_graph::{Vertex, Weight};

use super::merge::Merger;
use crate::Error;
use crate::problem::Problem;
use crate::rows::Rows;

mod district;
mod published;

use district::District;
use published::{Published, UNCHANGED};

/// Threads sweep a district each, and see the others as they were after the last sweep. Districts
/// do not depend on the number of threads, so neither does float rounding.
const FEWEST_DISTRICTS: usize = 8;
const DISTRICT_LENS: std::ops::RangeInclusive<usize> = 256..=8192;

/// Finishes rows that hold their vertices' entrances, unless that takes more than `budget` merges.
/// The rows are then as far as it got.
pub(super) fn complete<W: Weight>(
    problem: &Problem<W>,
    budget: usize,
    mergers: &mut [&mut Merger<W>],
    rows: &mut Rows,
) -> Result<bool, Error> {
    let (graph, workers) = (problem.toward_terminals()?, problem.workers);
    let len =
        rows.count.div_ceil(FEWEST_DISTRICTS).clamp(*DISTRICT_LENS.start(), *DISTRICT_LENS.end());
    let mut districts =
        workers.map(mergers, rows.blocks_mut(len), |_, block| Ok(District::new(graph, block)))?;
    let mut is_read = vec![false; graph.vertex_count()];
    districts
        .iter()
        .flat_map(District::foreign_successors)
        .for_each(|vertex: Vertex| is_read[vertex as usize] = true);
    let mut published = Published {
        rows: Rows::unwritten(graph.vertex_count(), problem.k)?,
        changes: vec![UNCHANGED; graph.vertex_count()],
    };

    let size = graph.arc_count() + graph.vertex_count();
    let (mut work, mut ascending) = (0, true);
    while work < budget {
        let copies = published
            .rows
            .blocks_mut(len)
            .zip(published.changes.chunks_mut(len))
            .zip(is_read.chunks(len));
        workers.for_each(
            mergers,
            districts.iter_mut().zip(copies),
            |_, (district, ((rows, changes), is_read))| {
                district.publish(rows, changes, is_read, work == 0);
                Ok::<_, Error>(())
            },
        )?;
        let merges = workers.map(mergers, districts.iter_mut(), |merger, district| {
            district.sweep(ascending, &published, merger, problem.stage)
        })?;
        let merges: usize = merges.into_iter().sum();
        if merges == 0 {
            return Ok(true);
        }
        // Looking for changes costs a little even where there are none.
        (work, ascending) = (work + merges + size / (4 * problem.k + 32) + 1, !ascending);
        // The end is not known, so progress nears it ever more slowly.
        problem.stage.report(work, work + size)?;
    }
    Ok(false)
}
