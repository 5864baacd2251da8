//! One Dijkstra search from each vertex, stopped at its k-th terminal.
//!
//! Not every vertex needs one: where all its successors have had theirs, its row is a merge of
//! their rows, which costs a fraction.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use knear_graph::{Graph, Vertex, Weight};

use super::hops::spread;
use super::merge::Merger;
use crate::Error;
use crate::problem::Problem;
use crate::rows::{Block, Rows};

mod entrance_index;
mod general;
mod interface;
mod vertices;
#[cfg(target_arch = "x86_64")]
mod vertices_avx512;

use entrance_index::EntranceIndex;
use general::GeneralSearch;
use interface::{SOURCES_AT_ONCE, Search};
use vertices::VertexSearch;

const ROWS_PER_TASK: usize = 4096;
/// Threads add up their work, and report it, after about this much.
const WORK_PER_REPORT: usize = 1 << 16;
const PROBES: usize = 128;

/// Solves the problem, or gives up once the searches have taken `budget` work for each vertex, or
/// a sample shows that they would.
pub(super) fn solve<W: Weight>(problem: &Problem<W>, budget: usize) -> Result<Option<Rows>, Error> {
    let graph = problem.toward_terminals()?;
    let entrances = &EntranceIndex::new(problem)?;
    if vertices::applies(problem) {
        let graph = vertices::without_heavy_arcs(graph, problem.k)?;
        let searches = Searches { problem, graph: &graph, entrances };
        #[cfg(target_arch = "x86_64")]
        if let Some(search) = vertices_avx512::RegisterSearch::new(problem, &graph) {
            return searches.run(|| Ok(search), budget);
        }
        searches.run(|| VertexSearch::new(problem, &graph), budget)
    } else {
        Searches { problem, graph, entrances }
            .run(|| GeneralSearch::new(problem, graph, entrances), budget)
    }
}

struct Searches<'a, W> {
    problem: &'a Problem<'a, W>,
    graph: &'a Graph<W>,
    entrances: &'a EntranceIndex<'a, W>,
}

enum Stop {
    OverBudget,
    Failed(Error),
}

impl<W: Weight> Searches<'_, W> {
    fn run<S: Search>(
        &self,
        new_search: impl Fn() -> Result<S, Error>,
        budget: usize,
    ) -> Result<Option<Rows>, Error> {
        let Self { problem, .. } = self;
        let count = problem.vertex_count();
        let mut scratch =
            problem.workers.scratch(|| Ok((new_search()?, Merger::for_problem(problem)?)))?;
        if !self.sample_fits(&mut scratch[0].0, budget) {
            return Ok(None);
        }
        // The sample can miss a costly corner. By twice the budget, leaving is the lesser loss.
        let most_work = budget.saturating_mul(2 * count);
        let (spent, done) = (AtomicUsize::new(0), AtomicUsize::new(0));
        let spend = |work: usize| {
            problem.stage.report(done.load(Relaxed), count).map_err(Stop::Failed)?;
            if spent.fetch_add(work, Relaxed).saturating_add(work) > most_work {
                Err(Stop::OverBudget)
            } else {
                Ok(())
            }
        };
        let mut rows = Rows::unwritten(count, problem.k)?;
        let outcome = problem.workers.for_each(
            &mut scratch,
            rows.blocks_mut(ROWS_PER_TASK),
            |(search, merger), block| {
                let len = block.vertices().len();
                self.fill(block, search, merger, spend)?;
                done.fetch_add(len, Relaxed);
                Ok(())
            },
        );
        match outcome {
            Ok(()) => Ok(Some(rows)),
            Err(Stop::OverBudget) => Ok(None),
            Err(Stop::Failed(error)) => Err(error),
        }
    }

    fn sample_fits(&self, search: &mut impl Search, budget: usize) -> bool {
        let sources = spread(self.problem.vertex_count(), PROBES);
        let mut left = budget.saturating_mul(sources.len());
        for source in sources {
            let Some(rest) = left.checked_sub(search.run(&[source], left, |_, _| ())) else {
                return false;
            };
            left = rest;
        }
        true
    }

    fn fill(
        &self,
        mut block: Block,
        search: &mut impl Search,
        merger: &mut Merger<W>,
        spend: impl Fn(usize) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let (searched, merged) = self.split(block.vertices());
        let mut work = 0;
        for sources in searched.chunks(SOURCES_AT_ONCE) {
            work +=
                search.run(sources, usize::MAX, |vertex, row| block.row_mut(vertex).assign(row));
            if work > WORK_PER_REPORT {
                spend(std::mem::take(&mut work))?;
            }
        }
        for vertex in merged {
            let own = block.row_mut(vertex);
            let mut len = 0;
            for entrance in self.entrances.at(vertex) {
                (own.neighbors[len], own.distances[len]) =
                    (entrance.terminal, entrance.offset.to_key());
                len += 1;
            }
            let own = (block.row(vertex).first(len), 0);
            let mut sources = self
                .graph
                .arcs_from(vertex)
                .map(|(head, w)| (block.row(head), w.to_key()))
                .chain([own]);
            let row = merger.merge(sources.next().unwrap_or(own), sources);
            block.row_mut(vertex).assign(row);
        }
        spend(work)
    }

    /// The vertices to search from, and the rest, whose successors are all among the former.
    fn split(&self, vertices: std::ops::Range<Vertex>) -> (Vec<Vertex>, Vec<Vertex>) {
        let (mut searched, mut merged) = (Vec::new(), Vec::new());
        let local = |vertex: Vertex| vertex.wrapping_sub(vertices.start) as usize;
        let (mut is_needed, mut is_merged) =
            (vec![false; vertices.len()], vec![false; vertices.len()]);
        for vertex in vertices.clone() {
            let mut heads = self.graph.arcs_from(vertex).map(|(head, _)| local(head));
            if !is_needed[local(vertex)]
                && heads.clone().all(|head| is_merged.get(head) == Some(&false))
            {
                heads.by_ref().for_each(|head| is_needed[head] = true);
                is_merged[local(vertex)] = true;
                merged.push(vertex);
            } else {
                searched.push(vertex);
            }
        }
        (searched, merged)
    }
}
