use std::{fmt::Display, io::Cursor, path::Path, sync::Arc};

use knear_engine::PreparedBuilder;
use knear_graph::{Coordinates, Id, Ids, LabeledGraph, LabeledGraphBuilder, Number, Unit};
use knear_store::{Stored, StoredGraph};

use crate::solver::{AnySolver, Solvers};
use crate::{
    Destination, Error, OpenOptions, Opened, Places, SaveOptions, Summary, Warning, WarningKind,
};

/// A graph with its ids, ready to be asked. Clones share their memory.
///
/// It comes from a file, from arcs between ids, or from a [`LabeledGraph`] by `into`.
#[derive(Clone, Debug)]
pub struct Network {
    graph: LabeledGraph,
    is_prepared: bool,
    solvers: Arc<Solvers>,
    #[cfg(feature = "geo")]
    pub(crate) edge_indexes: Arc<crate::geo::EdgeIndexes>,
    pub(crate) source: Source,
}

/// What is known of where a network came from.
#[derive(Clone, Debug, Default)]
pub(crate) struct Source {
    pub(crate) detected: Option<String>,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) tagged: Option<Places>,
    pub(crate) openstreetmap: bool,
}

impl From<LabeledGraph> for Network {
    fn from(graph: LabeledGraph) -> Self {
        Self {
            graph,
            is_prepared: false,
            solvers: Arc::default(),
            #[cfg(feature = "geo")]
            edge_indexes: Arc::default(),
            source: Source::default(),
        }
    }
}

impl Network {
    /// Opens a file of any format, gzipped or not; `-` is standard input. [`OpenOptions`] has more.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        OpenOptions::new().open(path)
    }

    /// Builds a network from one-way arcs `(tail, head, weight)`. Ids are integers or text, and
    /// weights `u64`, `i64` or `f64`. The order never matters.
    pub fn from_arcs<'a, I: Into<Id<'a>>, W: TryInto<Number, Error: Display>>(
        arcs: impl IntoIterator<Item = (I, I, W)>,
    ) -> Result<Self, Error> {
        let mut builder = LabeledGraphBuilder::new();
        for (tail, head, weight) in arcs {
            let (tail, head) = (tail.into(), head.into());
            let weight = weight.try_into().map_err(|error| {
                Error::input(format!("the arc from {tail} to {head}: weight {error}"))
            })?;
            builder.add_arc(tail, head, weight)?;
        }
        Ok(builder.build()?.into())
    }

    /// Reads what [`Network::to_bytes`] gave.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Opened::from_stored(Stored::read(Cursor::new(bytes))?)?.into_network()
    }

    /// The same network with every arc running both ways. It is prepared only if nothing changed.
    pub fn undirected(&self) -> Result<Self, Error> {
        let graph = self.graph.undirected()?;
        if graph.graph() == self.graph.graph() {
            return Ok(self.clone());
        }
        Ok(Self { source: self.source.clone(), ..graph.into() })
    }

    /// Gives each vertex a position, so that points can be snapped and maps drawn.
    pub fn with_coordinates(self, coordinates: Coordinates) -> Result<Self, Error> {
        let graph = self.graph.clone().with_coordinates(coordinates)?;
        Ok(self.relabeled(graph))
    }

    /// Says what the weights measure, so that the walk from a point to its edge can count.
    #[must_use]
    pub fn with_unit(self, unit: Unit) -> Self {
        let graph = self.graph.clone().with_unit(unit);
        self.relabeled(graph)
    }

    /// Says whether it was made from OpenStreetMap's data, which maps then credit.
    #[must_use]
    pub fn with_openstreetmap_credit(mut self, credit: bool) -> Self {
        self.source.openstreetmap = credit;
        self
    }

    fn relabeled(self, graph: LabeledGraph) -> Self {
        Self {
            graph,
            #[cfg(feature = "geo")]
            edge_indexes: Arc::default(),
            ..self
        }
    }

    /// Does the work now that no request's terminals, k or direction change, so that each request
    /// is faster. It never changes an answer, and is kept in `.knear` files.
    pub fn prepare(&mut self) -> Result<(), Error> {
        self.prepare_with(&PreparedBuilder::new())
    }

    /// [`Network::prepare`] with a choice of threads, and with progress.
    pub fn prepare_with(&mut self, options: &PreparedBuilder) -> Result<(), Error> {
        match self.solver(true)? {
            AnySolver::Whole(solver) => drop(solver.prepared(options)?),
            AnySolver::Float(solver) => drop(solver.prepared(options)?),
        }
        self.is_prepared = true;
        Ok(())
    }

    /// Whether it was prepared, or read from a file that was.
    pub fn is_prepared(&self) -> bool {
        self.is_prepared
    }

    /// The arcs, ids, coordinates and unit.
    pub fn graph(&self) -> &LabeledGraph {
        &self.graph
    }

    /// The vertices' ids, in order.
    pub fn ids(&self) -> &Ids {
        self.graph.ids()
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.graph.graph().vertex_count()
    }

    /// The number of arcs, without loops and parallel arcs.
    pub fn arc_count(&self) -> usize {
        self.graph.graph().arc_count()
    }

    /// Counts the components and finds the range of the weights, in about linear time.
    pub fn summary(&self) -> Result<Summary, Error> {
        Summary::of(self.graph.graph())
    }

    /// What was detected and chosen in its file, in one line.
    pub fn detected(&self) -> Option<&str> {
        self.source.detected.as_deref()
    }

    /// What a user should hear of its files.
    pub fn warnings(&self) -> &[Warning] {
        &self.source.warnings
    }

    /// The places that were read with it from an OpenStreetMap extract, if tags were asked for.
    pub fn tagged(&self) -> Option<&Places> {
        self.source.tagged.as_ref()
    }

    /// Writes a file in the format that its extension names. [`SaveOptions`] has more.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<Vec<Warning>, Error> {
        self.write(SaveOptions::new().for_network(path)?)
    }

    /// Fills a destination from [`SaveOptions::for_network`].
    pub fn write(&self, destination: Destination) -> Result<Vec<Warning>, Error> {
        destination.write_network(self)
    }

    /// The bytes of a `.knear` file.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        self.to_stored(0)?.write(&mut bytes).map_err(Error::system)?;
        Ok(bytes)
    }

    pub(crate) fn solver(&self, whole_offsets: bool) -> Result<AnySolver<'_>, Error> {
        Ok(self.solvers.pick(self.graph.graph(), whole_offsets)?)
    }

    pub(crate) fn to_stored(&self, threads: usize) -> Result<StoredGraph, Error> {
        let stored = StoredGraph::new(self.graph.clone())
            .with_openstreetmap_credit(self.source.openstreetmap);
        if !self.is_prepared {
            return Ok(stored);
        }
        let options = PreparedBuilder::new().threads(threads);
        Ok(stored.with_cache(match self.solver(true)? {
            AnySolver::Whole(solver) => solver.prepared(&options)?.to_bytes(),
            AnySolver::Float(solver) => solver.prepared(&options)?.to_bytes(),
        }))
    }

    pub(crate) fn from_stored(stored: &StoredGraph) -> Result<Self, Error> {
        let mut network = Self::from(stored.graph().clone());
        network.source.openstreetmap = stored.is_openstreetmap();
        let Some(cache) = stored.cache() else { return Ok(network) };
        network.is_prepared = true;
        let is_restored = match network.solver(true)? {
            AnySolver::Whole(solver) => solver.restore(cache),
            AnySolver::Float(solver) => solver.restore(cache),
        };
        if !is_restored {
            let message = "the graph was prepared by another release, and is prepared again when \
                           needed; `knear convert` it to a new .knear file to keep that work";
            network.source.warnings.push(Warning::new(WarningKind::Input, message));
        }
        Ok(network)
    }
}
