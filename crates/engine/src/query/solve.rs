//! The course of every query: searches from few origins, or else an engine's rows for all vertices,
//! finished or merged into the origins' rows.

use std::convert::Infallible;

use knear_graph::{Graph, Weight};

use super::checked::Checked;
use crate::origins::merge::merge;
use crate::origins::searches::Searches;
use crate::problem::{Problem, Solution};
use crate::rows::Rows;
use crate::workers::Workers;
use crate::{Direction, Engine, Error, Query, Reversed, Table};

const ROWS_PER_TASK: usize = 4096;
/// The share of the progress that goes to the vertices' rows, where origins' rows follow.
const SOLVING_SHARE: f64 = 0.9;

impl<W: Weight> Query<W> {
    /// Answers a query whose origins are few enough to search from, and gives `None` for any
    /// other. So a caller need not load a [`Prepared`](crate::Prepared) graph that would go unused.
    #[doc(hidden)]
    pub fn run_if_few(
        &self,
        graph: &Graph<W>,
        reversed: &Reversed<W>,
    ) -> Result<Option<Table<W>>, Error> {
        if self.origins.is_none() {
            return Ok(None);
        }
        let progress = self.progress.clone().unwrap_or_default();
        Checked::new(self, graph, reversed, progress.start())?.search(self.engine)
    }

    /// Checks the query and answers it. If that takes the rows of all vertices, `fill` finds them
    /// with `engine`.
    pub(crate) fn solve(
        &self,
        graph: &Graph<W>,
        reversed: &Reversed<W>,
        engine: Engine,
        fill: impl FnOnce(&Problem<W>) -> Result<Solution, Error>,
    ) -> Result<Table<W>, Error> {
        let progress = self.progress.clone().unwrap_or_default();
        let checked = Checked::new(self, graph, reversed, progress.start())?;
        match checked.search(engine)? {
            Some(table) => Ok(table),
            None => checked.solve(engine, fill),
        }
    }
}

impl<W: Weight> Checked<'_, W> {
    /// Searches from the origins, if `engine` allows it and it is less work than solving the graph,
    /// or if there is no room to solve the graph.
    fn search(&self, engine: Engine) -> Result<Option<Table<W>>, Error> {
        let Self { graph, k, limit, stage, .. } = *self;
        let Some(origins) = &self.origins else { return Ok(None) };
        let searches = Searches { origins, terminals: self.terminals.as_ref(), k, limit, stage };
        let run = |budget| {
            let workers = if origins.row_count() > 1 { self.workers()? } else { Workers::new(1)? };
            match self.query.direction {
                Direction::Outbound => searches.run(graph, budget, &workers),
                Direction::Inbound => searches.run(self.reversed.of(graph)?, budget, &workers),
            }
        };
        let mut found = None;
        if matches!(engine, Engine::Auto | Engine::Search)
            && let Some(budget) = searches.budget(graph)
        {
            found = run(budget)?;
        }
        if found.is_none() && Rows::ensure_fits(graph.vertex_count(), self.width).is_err() {
            found = run(usize::MAX)?;
        }
        let Some((rows, overflowed)) = found else { return Ok(None) };
        self.table(rows, Engine::Search, overflowed).map(Some)
    }

    fn solve(
        &self,
        engine: Engine,
        fill: impl FnOnce(&Problem<W>) -> Result<Solution, Error>,
    ) -> Result<Table<W>, Error> {
        Rows::ensure_fits(self.graph.vertex_count(), self.width)?;
        let workers = self.workers()?;
        let share = if self.origins.is_some() { SOLVING_SHARE } else { 1.0 };
        let ids = self.terminals.as_ref().map(|numbered| &numbered.ids[..]);
        let Solution { mut rows, engine, has_ids, paths } = if self.width == 0 {
            let engine = if engine == Engine::Auto { Engine::Wave } else { engine };
            Solution::new(Rows::empty(self.graph.vertex_count(), 0)?, engine)
        } else {
            fill(&Problem {
                graph: self.graph,
                reversed: self.reversed,
                direction: self.query.direction,
                k: self.width,
                entrances: self.terminals.as_ref().map(|numbered| &numbered.entrances[..]),
                terminal_count: self.terminal_count,
                ids,
                limit: self.limit,
                workers: &workers,
                stage: self.stage.part(0.0, share),
            })?
        };
        self.finish(
            &mut rows,
            ids.filter(|_| !has_ids),
            !W::IS_WHOLE && engine.uses_heap(),
            &workers,
        );
        let mut overflowed = false;
        if let Some(origins) = &self.origins {
            let stage = self.stage.part(share, 1.0);
            (rows, overflowed) = merge(origins, &rows, self.k, self.limit, &workers, stage)?;
        }
        // These two run only where weights and offsets leave ample room.
        let has_headroom = matches!(engine, Engine::Search | Engine::Elimination);
        overflowed |= !has_headroom && self.query.may_overflow(self.graph);
        Ok(self.table(rows, engine, overflowed)?.with_paths(paths))
    }

    /// Puts `ids` in place of the terminals' numbers, and takes each vertex out of its own row.
    fn finish(&self, rows: &mut Rows, ids: Option<&[u32]>, order_ties: bool, workers: &Workers) {
        let exclude_self = self.query.exclude_self && self.origins.is_none();
        if ids.is_none() && !order_ties && !exclude_self {
            return;
        }
        let k = self.k;
        let blocks = rows.blocks_mut(ROWS_PER_TASK);
        let Ok(()) = workers.for_each(&mut workers.no_scratch(), blocks, |(), block| {
            for (vertex, mut row) in block.rows() {
                if order_ties {
                    row.order_ties();
                }
                if let Some(ids) = ids {
                    row.rename(ids);
                }
                if exclude_self {
                    match row.neighbors.iter().position(|&neighbor| neighbor == vertex) {
                        Some(rank) => row.remove(rank),
                        None => row.clear_from(k),
                    }
                }
            }
            Ok::<(), Infallible>(())
        });
    }

    fn table(&self, rows: Rows, engine: Engine, may_overflow: bool) -> Result<Table<W>, Error> {
        let table = Table::new(rows, self.k, Some(engine));
        if may_overflow {
            self.query.check_overflow(self.graph, &table)?;
        }
        self.stage.report(1, 1)?;
        Ok(table)
    }
}
