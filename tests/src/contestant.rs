use std::fmt;

use knear_engine::{Engine, Error, HeapKind, PreparedBuilder, Query, Table};
use knear_graph::{Graph, Weight};

/// One way to answer a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Contestant {
    /// The engine.
    pub engine: Engine,
    /// The heap, if the engine uses one.
    pub heap: Option<HeapKind>,
    /// The number of threads.
    pub threads: usize,
    /// Whether the graph is prepared first.
    pub prepared: bool,
}

impl Contestant {
    /// Each engine on each heap that it can use, on one thread and a plain graph.
    pub fn pairs() -> Vec<Self> {
        let on_heaps = |&engine: &Engine| {
            let heaps = HeapKind::ALL.iter().map(move |&heap| engine.uses_heap().then_some(heap));
            heaps.map(move |heap| Self { engine, heap, threads: 1, prepared: false })
        };
        let mut pairs: Vec<_> = Engine::ALL.iter().flat_map(on_heaps).collect();
        pairs.dedup();
        pairs
    }

    /// The pairs, and each engine again on two threads and on a prepared graph.
    pub fn all() -> Vec<Self> {
        let variants = |pair: Self| {
            let ways: &[_] = match pair.heap {
                None => &[(1, false), (2, false), (1, true), (2, true)],
                Some(HeapKind::Binary) => &[(1, false), (2, true)],
                Some(_) => &[(1, false)],
            };
            ways.iter().map(move |&(threads, prepared)| Self { threads, prepared, ..pair })
        };
        Self::pairs().into_iter().flat_map(variants).collect()
    }

    /// Whether the two must give the same floats, to the last bit.
    pub(crate) fn rounds_like(self, other: Self) -> bool {
        self.engine == other.engine && (self.prepared == other.prepared || self.engine.uses_heap())
    }

    /// The query with this engine, heap and number of threads.
    pub fn configure<W: Weight>(self, query: Query<W>) -> Query<W> {
        query.engine(self.engine).heap(self.heap.unwrap_or_default()).threads(self.threads)
    }

    /// Answers `query`.
    pub fn run<W: Weight>(self, query: &Query<W>, graph: &Graph<W>) -> Result<Table<W>, Error> {
        let query = self.configure(query.clone());
        if self.prepared {
            query.run_prepared(&PreparedBuilder::new().threads(self.threads).build(graph)?)
        } else {
            query.run(graph)
        }
    }
}

impl fmt::Display for Contestant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.engine)?;
        if let Some(heap) = self.heap {
            write!(f, " on the {heap} heap")?;
        }
        write!(f, ", threads: {}, prepared: {}", self.threads, self.prepared)
    }
}
