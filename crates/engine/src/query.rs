use knear_graph::{Graph, Weight};

use crate::paper::{self, Sampling};
use crate::problem::Solution;
use crate::{
    Direction, Engine, Error, HeapKind, Origins, Prepared, Progress, Reversed, Table, Terminals,
    tuned,
};

pub(crate) mod checked;
mod overflow;
mod solve;

/// What to find for every vertex, and how. Nothing is checked until it runs.
///
/// With `u64` weights every exact engine, heap and thread count gives the same table. With `f64`
/// weights each distance is within 1e-9, relative, of the true one, and one engine gives the same
/// table on every run and thread count. Preparing, or too little memory for the fastest way, can
/// change the order of its sums, and so their last bits.
#[derive(Clone, Debug)]
#[must_use]
pub struct Query<W> {
    pub(crate) k: usize,
    pub(crate) terminals: Option<Terminals<W>>,
    pub(crate) origins: Option<Origins<W>>,
    pub(crate) direction: Direction,
    pub(crate) exclude_self: bool,
    pub(crate) max_distance: Option<W>,
    pub(crate) engine: Engine,
    heap: HeapKind,
    pub(crate) sampling: Sampling,
    threads: usize,
    pub(crate) progress: Option<Progress>,
}

impl<W: Weight> Query<W> {
    /// Asks for each vertex's `k` nearest vertices, itself among them at distance 0.
    pub fn new(k: usize) -> Self {
        Self {
            k,
            terminals: None,
            origins: None,
            direction: Direction::default(),
            exclude_self: false,
            max_distance: None,
            engine: Engine::default(),
            heap: HeapKind::default(),
            sampling: Sampling { seed: 0, failure_probability: 1e-9 },
            threads: 0,
            progress: None,
        }
    }

    /// Lists these in place of all vertices.
    pub fn terminals(self, terminals: Terminals<W>) -> Self {
        Self { terminals: Some(terminals), ..self }
    }

    /// Gives these a row each, in place of all vertices.
    ///
    /// [`Engine::Auto`] and [`Engine::Search`] answer few origins by a search from each, at a cost
    /// that does not grow with the graph. So does any engine where the rows of all vertices would
    /// not fit in memory.
    pub fn origins(self, origins: Origins<W>) -> Self {
        Self { origins: Some(origins), ..self }
    }

    /// Sets which way distances are measured; outbound by default.
    pub fn direction(self, direction: Direction) -> Self {
        Self { direction, ..self }
    }

    /// Gives each vertex k neighbors other than itself. The neighbors must be vertices, unless the
    /// origins [say which terminals they are](Origins::with_selves).
    pub fn exclude_self(self, exclude_self: bool) -> Self {
        Self { exclude_self, ..self }
    }

    /// Leaves out what is farther than this. A float limit allows for rounding, 1e-12 of itself,
    /// so that 0.1 + 0.2 is within 0.3; infinity is no limit.
    pub fn max_distance(self, max_distance: W) -> Self {
        Self { max_distance: Some(max_distance), ..self }
    }

    /// Sets the algorithm; [`Engine::Auto`] by default.
    pub fn engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// Sets the heap of the engines that [use one](Engine::uses_heap); binary by default.
    pub fn heap(self, heap: HeapKind) -> Self {
        Self { heap, ..self }
    }

    /// Seeds [`Engine::Sampled`]; 0 by default.
    pub fn seed(mut self, seed: u64) -> Self {
        self.sampling.seed = seed;
        self
    }

    /// Bounds the chance that [`Engine::Sampled`] gets any row wrong; 1e-9 by default.
    pub fn failure_probability(mut self, probability: f64) -> Self {
        self.sampling.failure_probability = probability;
        self
    }

    /// Sets the number of threads, up to four for each core. The default, 0, is one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Reports to `progress`, which can also cancel.
    pub fn progress(self, progress: Progress) -> Self {
        Self { progress: Some(progress), ..self }
    }

    /// Answers the query on `graph`, in O(nk + m) memory.
    pub fn run(&self, graph: &Graph<W>) -> Result<Table<W>, Error> {
        self.dispatch(graph, &Reversed::default(), None)
    }

    /// As [`Query::run`], and keeps the reverse of `graph` for later queries on the same graph.
    #[doc(hidden)]
    pub fn run_keeping(&self, graph: &Graph<W>, reversed: &Reversed<W>) -> Result<Table<W>, Error> {
        self.dispatch(graph, reversed, None)
    }

    /// Answers the query on a prepared graph, which is left as it was.
    pub fn run_prepared(&self, prepared: &Prepared<W>) -> Result<Table<W>, Error> {
        self.dispatch(prepared.graph(), &prepared.reversed, Some(&prepared.hierarchy))
    }

    /// The same question for all vertices, with room in each row for the one that exclude-self drops.
    pub(crate) fn with_selves_kept(&self) -> Self {
        Self {
            k: self.k.saturating_add(self.exclude_self.into()),
            terminals: self.terminals.clone(),
            origins: None,
            exclude_self: false,
            progress: self.progress.clone(),
            ..*self
        }
    }

    fn dispatch(
        &self,
        graph: &Graph<W>,
        reversed: &Reversed<W>,
        hierarchy: Option<&tuned::Hierarchy<W>>,
    ) -> Result<Table<W>, Error> {
        self.solve(graph, reversed, self.engine, |problem| {
            if self.engine.uses_heap() {
                let rows = paper::solve(problem, self.engine, self.heap, self.sampling)?;
                Ok(Solution::new(rows, self.engine))
            } else {
                problem.workers.keep_awake(|| tuned::solve(problem, self.engine, hierarchy))
            }
        })
    }
}
