//! What every engine shares: checks before it runs; exclude-self, ids and overflow after.

use std::convert::Infallible;
use std::sync::OnceLock;

use knear_graph::{Graph, Weight};

use crate::problem::{Entrance, Problem};
use crate::rows::{NO_NEIGHBOR, Rows};
use crate::workers::Workers;
use crate::{Engine, Error, Query, Table, Terminals};

/// Starting threads costs more than it saves below this many table slots and arcs.
const WORTH_THREADS: usize = 20_000;
const ROWS_PER_TASK: usize = 4096;
/// How far, relative, a float sum may be past the maximum distance and still count as at it.
const ROUNDING_ALLOWANCE: f64 = 1e-12;

impl<W: Weight> Query<W> {
    /// Checks the query, has `fill` solve it and name the engine it used, and finishes the table.
    /// `engine` is what a table with nothing to solve is credited to.
    pub(crate) fn solve(
        &self,
        graph: &Graph<W>,
        reversed: &OnceLock<Graph<W>>,
        engine: Engine,
        fill: impl FnOnce(&Problem<W>) -> Result<(Rows, Engine), Error>,
    ) -> Result<Table<W>, Error> {
        self.check_options()?;
        let progress = self.progress.clone().unwrap_or_default();
        let stage = progress.start();
        stage.check()?;

        let limit = self.limit()?;
        let vertex_count = graph.vertex_count();
        let numbered =
            self.terminals.as_ref().map(|given| Numbered::new(given, vertex_count, limit));
        let numbered = numbered.transpose()?;
        let terminal_count = numbered.as_ref().map_or(vertex_count, |numbered| numbered.ids.len());
        let k = self.k.min(terminal_count);
        let width = self.k.saturating_add(self.exclude_self.into()).min(terminal_count);
        if width == 0 {
            stage.report(1, 1)?;
            let engine = if engine == Engine::Auto { Engine::Wave } else { engine };
            return Ok(Table::solved(Rows::empty(vertex_count, 0)?, 0, engine));
        }
        Rows::ensure_fits(vertex_count, width)?;

        let is_small = vertex_count * width + graph.arc_count() < WORTH_THREADS;
        let workers = Workers::new(if is_small && self.threads == 0 { 1 } else { self.threads })?;
        // With each vertex a plain terminal, engines can take the faster way that needs no list.
        let numbered = numbered.filter(|numbered| !numbered.is_every_vertex(vertex_count));
        let (mut rows, engine) = fill(&Problem {
            graph,
            reversed,
            direction: self.direction,
            k: width,
            entrances: numbered.as_ref().map(|numbered| &numbered.entrances[..]),
            terminal_count,
            limit,
            workers: &workers,
            stage,
        })?;

        let order_ties = !W::IS_WHOLE && engine.uses_heap();
        self.finish(&mut rows, numbered.as_ref().map(|n| &n.ids[..]), order_ties, &workers);
        let table = Table::solved(rows, k, engine);
        if self.is_unlimited() {
            self.check_overflow(graph, &table)?;
        }
        stage.report(1, 1)?;
        Ok(table)
    }

    fn check_options(&self) -> Result<(), Error> {
        let probability = self.sampling.failure_probability;
        if self.k == 0 {
            Err(Error::ZeroK)
        } else if !(probability > 0.0 && probability < 1.0) {
            Err(Error::FailureProbability(probability))
        } else if self.exclude_self && self.terminals.as_ref().is_some_and(|t| !t.are_vertices()) {
            Err(Error::ExcludeSelfNeedsVertices)
        } else {
            Ok(())
        }
    }

    fn is_unlimited(&self) -> bool {
        self.max_distance.is_none_or(|distance| distance > W::MAX)
    }

    fn limit(&self) -> Result<W, Error> {
        let Some(given) = self.max_distance.filter(|_| !self.is_unlimited()) else {
            return Ok(W::MAX);
        };
        let given = given.validated().map_err(Error::MaxDistance)?;
        let widened = (given.to_f64() * (1.0 + ROUNDING_ALLOWANCE)).min(f64::MAX);
        Ok(if W::IS_WHOLE { given } else { W::from_key(widened.to_key()) })
    }

    /// Puts the terminals' ids in place of their numbers, and takes each vertex out of its own row.
    fn finish(&self, rows: &mut Rows, ids: Option<&[u32]>, order_ties: bool, workers: &Workers) {
        if ids.is_none() && !order_ties && !self.exclude_self {
            return;
        }
        let k = self.k.min(rows.width);
        let blocks = rows.blocks_mut(ROWS_PER_TASK);
        let Ok(()) = workers.for_each(&mut workers.no_scratch(), blocks, |(), block| {
            for (vertex, mut row) in block.rows() {
                if order_ties {
                    row.order_ties();
                }
                if let Some(ids) = ids {
                    for neighbor in row.neighbors.iter_mut() {
                        *neighbor = ids.get(*neighbor as usize).copied().unwrap_or(NO_NEIGHBOR);
                    }
                }
                if self.exclude_self {
                    match row.neighbors.iter().position(|&neighbor| neighbor == vertex) {
                        Some(rank) => row.remove(rank),
                        None => row.clear_from(k),
                    }
                }
            }
            Ok::<(), Infallible>(())
        });
    }

    /// Engines drop a path whose length overflows. That matters only if it leaves a row shorter
    /// than it would be with every weight zero.
    fn check_overflow(&self, graph: &Graph<W>, table: &Table<W>) -> Result<(), Error> {
        let offsets = self.terminals.iter().flat_map(Terminals::iter).map(|(.., offset)| offset);
        let mut lengths = graph.adjacency().2.iter().copied().chain(offsets);
        if lengths
            .try_fold(W::ZERO, W::checked_add)
            .is_some_and(|sum| sum.checked_add(sum).is_some())
        {
            return Ok(());
        }
        let mut reach = Query::new(self.k).direction(self.direction).threads(self.threads);
        reach.exclude_self = self.exclude_self;
        reach.terminals = self.terminals.as_ref().map(Terminals::without_offsets);
        let reach = reach.run(&graph.map_weights(|_| W::ZERO)?)?;
        match graph.vertices().find(|&vertex| table.row(vertex).len() < reach.row(vertex).len()) {
            Some(vertex) => Err(Error::Overflow { vertex }),
            None => Ok(()),
        }
    }
}

/// Checked entrances, with the terminals numbered from 0 in the order of their ids.
struct Numbered<W> {
    entrances: Vec<Entrance<W>>,
    ids: Vec<u32>,
}

impl<W: Weight> Numbered<W> {
    fn new(terminals: &Terminals<W>, vertex_count: usize, limit: W) -> Result<Self, Error> {
        let mut entrances = Vec::with_capacity(terminals.iter().len());
        for (terminal, vertex, offset) in terminals.iter() {
            if vertex as usize >= vertex_count {
                return Err(Error::UnknownTerminal { vertex, vertex_count });
            }
            if terminal == NO_NEIGHBOR {
                return Err(Error::Malformed("terminals: ids must be below 4294967295"));
            }
            let offset = offset.validated().map_err(Error::Offset)?;
            entrances.push(Entrance { vertex, terminal, offset });
        }
        entrances.sort_unstable_by_key(|e| (e.terminal, e.vertex, e.offset.to_key()));
        entrances.dedup_by_key(|entrance| (entrance.terminal, entrance.vertex));
        let mut ids = Vec::new();
        for entrance in &mut entrances {
            if ids.last() != Some(&entrance.terminal) {
                ids.push(entrance.terminal);
            }
            entrance.terminal = ids.len() as u32 - 1;
        }
        entrances.retain(|entrance| entrance.offset <= limit);
        entrances.sort_unstable_by_key(|e| (e.vertex, e.offset.to_key(), e.terminal));
        Ok(Self { entrances, ids })
    }

    fn is_every_vertex(&self, vertex_count: usize) -> bool {
        let is_plain = |e: &Entrance<W>| e.offset == W::ZERO && e.terminal == e.vertex;
        self.ids.len() == vertex_count
            && self.entrances.len() == vertex_count
            && self.ids.last().is_some_and(|&last| last as usize + 1 == vertex_count)
            && self.entrances.iter().all(is_plain)
    }
}
