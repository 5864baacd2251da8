//! One search from each origin, unless that is more work than solving the graph.
//!
//! Work is counted in steps, never timed, and their total does not depend on the threads. So the
//! same query always takes the same course.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use knear_graph::{Graph, Weight, memory};

use super::grouped::Grouped;
use super::search::{Search, Target};
use crate::Error;
use crate::numbered::Numbered;
use crate::progress::Stage;
use crate::rows::Rows;
use crate::tuned::hops::spread;
use crate::workers::Workers;

/// The sample takes one origin in this many, up to [`MOST_PROBES`].
const ORIGINS_PER_PROBE: usize = 8;
const MOST_PROBES: usize = 64;
/// How far off an estimate from the terminals' density alone is taken to be, at most.
const ESTIMATE_SLACK: f64 = 4.0;

pub(crate) struct Searches<'a, W> {
    pub(crate) origins: &'a Grouped<W>,
    /// `None` where each vertex is a terminal.
    pub(crate) terminals: Option<&'a Numbered<W>>,
    pub(crate) k: usize,
    pub(crate) limit: W,
    pub(crate) stage: Stage<'a>,
}

enum Stop {
    OverBudget,
    Failed(Error),
}

impl<W: Weight> Searches<'_, W> {
    /// The steps that take about as long as solving `graph`, or `None` if the searches would
    /// plainly take more. One search never exceeds them.
    pub(crate) fn budget(&self, graph: &Graph<W>) -> Option<usize> {
        let entrances = self.terminals.map_or(0, |terminals| terminals.entrances.len());
        let size = graph.vertex_count() + graph.arc_count() + entrances;
        let budget = size.saturating_mul(self.k.max(1) + 1) / 2;
        // To find k of t terminals, a search scans about k / t of the graph.
        let terminals = if self.terminals.is_some() { entrances } else { graph.vertex_count() };
        let share = if terminals == 0 { 0.0 } else { (self.k as f64 / terminals as f64).min(1.0) };
        let estimate = self.origins.row_count() as f64 * share * size as f64;
        (self.limit < W::MAX || estimate <= ESTIMATE_SLACK * budget as f64).then_some(budget)
    }

    /// The rows, as wide as the longest, and whether a sum overflowed on the way. Gives up once
    /// `budget` steps are spent, or a sample shows that they would be. The paths of `graph` lead
    /// from the origins to the terminals.
    pub(crate) fn run(
        &self,
        graph: &Graph<W>,
        budget: usize,
        workers: &Workers,
    ) -> Result<Option<(Rows, bool)>, Error> {
        let target = Target::new(graph, self.terminals, self.k, self.limit);
        let mut searches = workers.scratch(|| Ok(Search::new(&target)))?;
        let outcome = self
            .sample(&mut searches[0], budget)
            .and_then(|()| self.search_all(&mut searches, budget, workers));
        match outcome {
            Ok(rows) => Ok(Some((rows, searches.iter().any(|search| search.overflowed)))),
            Err(Stop::OverBudget) => Ok(None),
            Err(Stop::Failed(error)) => Err(error),
        }
    }

    /// The sample gets half its share of the budget, so that searches which pass seldom run out.
    fn sample(&self, search: &mut Search<W>, budget: usize) -> Result<(), Stop> {
        let count = self.origins.row_count();
        let probes = (count / ORIGINS_PER_PROBE).min(MOST_PROBES);
        let share = (budget as f64 * probes as f64 / (2 * count).max(1) as f64) as usize;
        let spent = AtomicUsize::new(0);
        for row in spread(count, probes) {
            search.run(self.origins.get(row), |steps| self.spend(steps, &spent, share))?;
        }
        Ok(())
    }

    fn search_all(
        &self,
        searches: &mut [Search<W>],
        budget: usize,
        workers: &Workers,
    ) -> Result<Rows, Stop> {
        let count = self.origins.row_count();
        let lists = count as u128 * size_of::<Vec<()>>() as u128;
        memory::ensure_fits(lists).map_err(|memory| Stop::Failed(memory.into()))?;
        let mut found = vec![Vec::new(); count];
        let (spent, width) = (AtomicUsize::new(0), AtomicUsize::new(0));
        workers.for_each(searches, (0..count).zip(&mut found), |search, (row, found)| {
            let origin = self.origins.get(row as u32);
            *found = search.run(origin, |steps| self.spend(steps, &spent, budget))?;
            if width.fetch_max(found.len(), Relaxed) < found.len() {
                Rows::ensure_fits(count, found.len()).map_err(Stop::Failed)?;
            }
            self.stage.report(row, count).map_err(Stop::Failed)
        })?;
        let mut rows = Rows::empty(count, width.into_inner()).map_err(Stop::Failed)?;
        for (row, entries) in (0..).zip(found) {
            for (rank, (id, distance)) in entries.into_iter().enumerate() {
                rows.set(row, rank, id, distance);
            }
        }
        Ok(rows)
    }

    fn spend(&self, steps: usize, spent: &AtomicUsize, budget: usize) -> Result<(), Stop> {
        self.stage.check().map_err(Stop::Failed)?;
        if spent.fetch_add(steps, Relaxed) + steps > budget {
            Err(Stop::OverBudget)
        } else {
            Ok(())
        }
    }
}
