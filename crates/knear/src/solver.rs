//! A graph in each weight type that it is solved in, and prepared when that is wanted.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use knear_engine::{Error, Prepared, PreparedBuilder, Query, Reversed, Table};
use knear_graph::{AnyGraph, Graph, Weight};

/// What a network has worked out so far. Clones of the network share it.
#[derive(Debug)]
pub(crate) struct Solvers {
    graph: AnyGraph,
    whole: Solver<u64>,
    float: Solver<f64>,
    /// The graph with float weights, for offsets that have fractions.
    as_float: OnceLock<Graph<f64>>,
    /// The prepared part of a stored graph, until it is needed. A few origins never need it.
    stored: Mutex<Option<Arc<Vec<u8>>>>,
    /// How long it took to unpack that.
    unpacking: OnceLock<Duration>,
}

#[derive(Debug, Default)]
struct Solver<W: Weight> {
    prepared: OnceLock<Prepared<W>>,
    reversed: Reversed<W>,
}

/// How a query is to be run.
#[derive(Clone, Copy)]
pub(crate) struct Plan<'a> {
    /// How to prepare the graph, if the query is to run on that form.
    pub(crate) preparation: Option<&'a PreparedBuilder>,
    pub(crate) has_origins: bool,
}

impl Solvers {
    /// The solvers of `graph`, with the `stored` bytes of its prepared part.
    pub(crate) fn new(graph: &AnyGraph, stored: Option<Vec<u8>>) -> Self {
        let (whole, float, as_float, unpacking) = Default::default();
        let stored = stored.map(Arc::new).into();
        Self { graph: graph.clone(), whole, float, as_float, stored, unpacking }
    }

    /// The reading of the prepared part that was put off until a query needed it.
    pub(crate) fn unpacking_time(&self) -> Duration {
        self.unpacking.get().copied().unwrap_or_default()
    }

    /// Prepares the graph in its own weight type, unless that is done.
    pub(crate) fn prepare(&self, builder: &PreparedBuilder) -> Result<(), Error> {
        match &self.graph {
            AnyGraph::Whole(graph) => self.prepared(&self.whole, graph, builder).map(drop),
            AnyGraph::Float(graph) => self.prepared(&self.float, graph, builder).map(drop),
        }
    }

    /// The prepared part, as it is stored.
    pub(crate) fn to_bytes(&self, builder: &PreparedBuilder) -> Result<Vec<u8>, Error> {
        Ok(match &self.graph {
            AnyGraph::Whole(graph) => self.prepared(&self.whole, graph, builder)?.to_bytes(),
            AnyGraph::Float(graph) => self.prepared(&self.float, graph, builder)?.to_bytes(),
        })
    }

    /// Runs `query` on `graph`, which is this one's.
    pub(crate) fn run_whole(
        &self,
        graph: &Graph<u64>,
        query: &Query<u64>,
        plan: Plan,
    ) -> Result<Table<u64>, Error> {
        self.whole.run(graph, query, plan, |builder| self.prepared_whole(graph, builder))
    }

    /// Runs `query` in floats, whatever the weights are.
    pub(crate) fn run_float(&self, query: &Query<f64>, plan: Plan) -> Result<Table<f64>, Error> {
        let float = self.float_graph()?;
        self.float.run(float, query, plan, |builder| self.prepared_float(builder))
    }

    /// The graph with float weights.
    pub(crate) fn float_graph(&self) -> Result<&Graph<f64>, Error> {
        Ok(get_or_make(&self.as_float, || self.graph.to_float())?)
    }

    /// The prepared form of `graph`, which is this one's.
    pub(crate) fn prepared_whole(
        &self,
        graph: &Graph<u64>,
        builder: &PreparedBuilder,
    ) -> Result<&Prepared<u64>, Error> {
        self.prepared(&self.whole, graph, builder)
    }

    /// That of the graph with float weights.
    pub(crate) fn prepared_float(
        &self,
        builder: &PreparedBuilder,
    ) -> Result<&Prepared<f64>, Error> {
        let float = self.float_graph()?;
        match &self.graph {
            AnyGraph::Whole(whole) => get_or_make(&self.float.prepared, || {
                self.prepared_whole(whole, builder)?.to_float(float)
            }),
            AnyGraph::Float(_) => self.prepared(&self.float, float, builder),
        }
    }

    fn prepared<'a, W: Weight>(
        &self,
        solver: &'a Solver<W>,
        graph: &Graph<W>,
        builder: &PreparedBuilder,
    ) -> Result<&'a Prepared<W>, Error> {
        let stored = || self.stored.lock().unwrap_or_else(PoisonError::into_inner);
        let prepared = get_or_make(&solver.prepared, || {
            let (bytes, started) = (stored().clone(), Instant::now());
            match bytes.and_then(|bytes| Prepared::from_bytes(graph, &bytes)) {
                Some(prepared) => {
                    self.unpacking.get_or_init(|| started.elapsed());
                    Ok(prepared)
                }
                None => builder.build(graph),
            }
        })?;
        *stored() = None;
        Ok(prepared)
    }
}

impl<W: Weight> Solver<W> {
    fn run<'a>(
        &self,
        graph: &Graph<W>,
        query: &Query<W>,
        plan: Plan,
        prepared: impl FnOnce(&PreparedBuilder) -> Result<&'a Prepared<W>, Error>,
    ) -> Result<Table<W>, Error> {
        let Some(builder) = plan.preparation else {
            // Turning the graph around would be most of the work for a few origins.
            return if plan.has_origins {
                query.run_keeping(graph, &self.reversed)
            } else {
                query.run(graph)
            };
        };
        if self.prepared.get().is_none()
            && let Some(table) = query.run_if_few(graph, &self.reversed)?
        {
            return Ok(table);
        }
        query.run_prepared(prepared(builder)?)
    }
}

/// Holds no lock while making the value, so that a cancelled or forked caller blocks nobody.
pub(crate) fn get_or_make<T, E>(
    cell: &OnceLock<T>,
    make: impl FnOnce() -> Result<T, E>,
) -> Result<&T, E> {
    match cell.get() {
        Some(value) => Ok(value),
        None => make().map(|value| cell.get_or_init(|| value)),
    }
}
