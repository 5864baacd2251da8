use std::{fmt, marker::PhantomData};

use knear_graph::{Graph, Weight};
use knear_heap::Heap;

use super::counts::{Counts, Meter};
use super::{Event, fill};
use crate::problem::Solution;
use crate::{Engine, Error, Query, Reversed, Table};

/// One of the paper's algorithms on the heap `H`. The bounds are for a Fibonacci heap, n vertices
/// and m arcs. Only `sampled` searches on more than one thread.
pub struct Solver<H> {
    engine: Engine,
    heap: PhantomData<fn() -> H>,
}

impl<H: Heap<Event>> Solver<H> {
    /// All searches share one heap of events: O(km log n) time, and up to O(km) memory.
    pub fn first_try() -> Self {
        Self::new(Engine::FirstTry)
    }

    /// The main algorithm, with a heap and a hash table for each vertex: O(k(n log n + m))
    /// expected time.
    pub fn hashed() -> Self {
        Self::new(Engine::Hashed)
    }

    /// The deterministic algorithm, with a balanced tree of at most k candidates for each vertex:
    /// O(kn log n + km log k) time.
    pub fn tree() -> Self {
        Self::new(Engine::Tree)
    }

    /// The Monte Carlo algorithm: O(k log n) rounds of O(n log n + m) time. **It can be wrong**,
    /// as rarely as [`Query::failure_probability`] allows. One [`Query::seed`] gives one table.
    pub fn sampled() -> Self {
        Self::new(Engine::Sampled)
    }

    fn new(engine: Engine) -> Self {
        Self { engine, heap: PhantomData }
    }

    /// Answers `query` on `graph`. The query's own choice of engine and heap is not used.
    pub fn run<W: Weight>(&self, query: &Query<W>, graph: &Graph<W>) -> Result<Table<W>, Error> {
        self.run_metered(query, graph, &mut ())
    }

    /// As [`Solver::run`], and counts the work, which `run` spends no time on.
    /// Under [`Query::exclude_self`] it is the work of k + 1 neighbors.
    pub fn run_counted<W: Weight>(
        &self,
        query: &Query<W>,
        graph: &Graph<W>,
    ) -> Result<(Table<W>, Counts), Error> {
        let mut counts = Counts::default();
        Ok((self.run_metered(query, graph, &mut counts)?, counts))
    }

    fn run_metered<W: Weight>(
        &self,
        query: &Query<W>,
        graph: &Graph<W>,
        meter: &mut impl Meter,
    ) -> Result<Table<W>, Error> {
        query.solve(graph, &Reversed::default(), self.engine, |problem| {
            let rows = fill::<H, W, _>(problem, self.engine, query.sampling, meter)?;
            Ok(Solution::new(rows, self.engine))
        })
    }
}

// Derives would ask the same of `H`.
impl<H> Clone for Solver<H> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<H> Copy for Solver<H> {}

impl<H> fmt::Debug for Solver<H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Solver({} on {})", self.engine, std::any::type_name::<H>())
    }
}
