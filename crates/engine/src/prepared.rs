use std::sync::Arc;

use knear_graph::{Graph, Weight};

use crate::{Error, Progress, Reversed, tuned::Hierarchy, workers::Workers};

/// A graph with the work done that does not depend on terminals, k or direction.
/// Clones share their memory.
///
/// ```
/// use knear_engine::{Prepared, Query, Terminals};
/// # let graph = knear_graph::Graph::<u64>::from_edges(3, [(0, 1, 4), (1, 2, 1)])?;
///
/// let prepared = Prepared::new(&graph)?;
/// for (shop, distance) in [(0, 4), (2, 1)] {
///     let table = Query::new(1).terminals(Terminals::vertices([shop])).run_prepared(&prepared)?;
///     assert_eq!(table.row(1).distances(), [distance]);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Prepared<W> {
    graph: Graph<W>,
    pub(crate) reversed: Reversed<W>,
    pub(crate) hierarchy: Arc<Hierarchy<W>>,
}

impl<W: Weight> Prepared<W> {
    /// Prepares `graph` on all cores. [`PreparedBuilder`] has the options.
    pub fn new(graph: &Graph<W>) -> Result<Self, Error> {
        PreparedBuilder::new().build(graph)
    }

    /// The graph itself.
    pub fn graph(&self) -> &Graph<W> {
        &self.graph
    }

    /// The prepared part, without the graph, as a cache for [`Prepared::from_bytes`].
    /// The layout is private and may change with any release.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.hierarchy.to_bytes(&self.graph)
    }

    /// Joins `graph` with what [`Prepared::to_bytes`] gave for it. Gives `None` for bytes of
    /// another layout or another graph, and for damaged ones: prepare again then.
    pub fn from_bytes(graph: &Graph<W>, bytes: &[u8]) -> Option<Self> {
        Hierarchy::from_bytes(graph, bytes).map(|hierarchy| Self::join(graph, hierarchy))
    }

    /// Whether `bytes` start as this release's layout does, in O(1). [`Prepared::from_bytes`] may
    /// still refuse them: only its hash tells damage, another graph or another type of weight.
    #[doc(hidden)]
    pub fn knows_layout(bytes: &[u8]) -> bool {
        Hierarchy::<W>::knows_layout(bytes)
    }

    fn join(graph: &Graph<W>, hierarchy: Hierarchy<W>) -> Self {
        Self { graph: graph.clone(), reversed: Reversed::default(), hierarchy: hierarchy.into() }
    }
}

impl Prepared<u64> {
    /// The same for `graph`, which is this graph with each weight as a float, without preparing
    /// again.
    #[doc(hidden)]
    pub fn to_float(&self, graph: &Graph<f64>) -> Result<Prepared<f64>, Error> {
        let (whole, float) = (self.graph.adjacency(), graph.adjacency());
        let weights = whole.2.iter().map(|weight| weight.to_f64());
        if (whole.0, whole.1) != (float.0, float.1) || !weights.eq(float.2.iter().copied()) {
            return Err(Error::Malformed("float graph: it is not the graph that was prepared"));
        }
        Ok(Prepared::join(graph, self.hierarchy.to_float(graph)?))
    }
}

/// Options for making a [`Prepared`] graph.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct PreparedBuilder {
    threads: usize,
    progress: Option<Progress>,
}

impl PreparedBuilder {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the number of threads, as [`Query::threads`](crate::Query::threads) does.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Reports to `progress`, which can also cancel.
    pub fn progress(self, progress: Progress) -> Self {
        Self { progress: Some(progress), ..self }
    }

    /// Prepares `graph`. The result does not depend on the number of threads.
    pub fn build<W: Weight>(&self, graph: &Graph<W>) -> Result<Prepared<W>, Error> {
        let progress = self.progress.clone().unwrap_or_default();
        let stage = progress.start();
        let workers = Workers::new(self.threads)?;
        let hierarchy = workers.keep_awake(|| Hierarchy::full(graph, &workers, stage))?;
        stage.report(1, 1)?;
        Ok(Prepared::join(graph, hierarchy))
    }
}
