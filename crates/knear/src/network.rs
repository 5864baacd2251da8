use std::{fmt::Display, sync::Arc};

use knear_engine::{Prepared, PreparedBuilder, Progress};
use knear_graph::streets::StreetList;
use knear_graph::{Coordinates, Id, Ids, LabeledGraph, LabeledGraphBuilder, Number, Unit};
use knear_graph::{message, message::Hint};
use knear_store::StoredGraph;

use crate::solver::Solvers;
use crate::{Error, Places, Summary, Warning, WarningKind};

pub(crate) const ROUTE_LINES: &str = "routes as lines";

/// A graph with its ids, ready to be asked. Clones share their memory.
///
/// It comes from a file, from arcs between ids, or from a [`LabeledGraph`] by `into`.
#[derive(Clone, Debug)]
pub struct Network {
    graph: LabeledGraph,
    is_prepared: bool,
    solvers: Arc<Solvers>,
    #[cfg(feature = "geo")]
    pub(crate) streets: Arc<crate::geo::Streets>,
    pub(crate) source: Source,
}

/// What is known of where a network came from.
#[derive(Clone, Debug, Default)]
pub(crate) struct Source {
    pub(crate) detected: Option<String>,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) tagged: Option<Places>,
    #[cfg(feature = "geo")]
    pub(crate) categories: Option<crate::Categories>,
    pub(crate) openstreetmap: bool,
}

impl From<LabeledGraph> for Network {
    fn from(graph: LabeledGraph) -> Self {
        Self {
            solvers: Solvers::new(graph.graph(), None).into(),
            graph,
            is_prepared: false,
            #[cfg(feature = "geo")]
            streets: Arc::default(),
            source: Source::default(),
        }
    }
}

impl Network {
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

    /// The same network with every arc running both ways. It is prepared only if nothing changed.
    pub fn undirected(&self) -> Result<Self, Error> {
        let graph = self.graph.undirected()?;
        if graph.graph() == self.graph.graph() {
            let is_unchanged = graph.listed_streets() == self.graph.listed_streets();
            return Ok(if is_unchanged { self.clone() } else { self.clone().relabeled(graph) });
        }
        Ok(Self { source: self.source.clone(), ..graph.into() })
    }

    /// Gives each vertex a position, so that points can be snapped and maps drawn.
    pub fn with_coordinates(mut self, coordinates: Coordinates) -> Result<Self, Error> {
        #[cfg(feature = "geo")]
        let coordinates = {
            let (coordinates, doubt) = crate::geo::settled(coordinates)?;
            self.source.warnings.extend(doubt);
            coordinates
        };
        let graph = self.graph.clone().with_coordinates(coordinates.clone())?;
        let misfits = knear_io::misfit_warning(&self.graph, &coordinates);
        self.source
            .warnings
            .extend(misfits.map(|message| Warning::new(WarningKind::Input, message)));
        Ok(self.relabeled(graph))
    }

    /// Says what the arcs do not: shapes, parallel streets, loops and what is fit to join.
    #[doc(hidden)]
    pub fn with_streets(self, streets: &StreetList) -> Result<Self, Error> {
        let graph = self.graph.clone().with_streets(streets)?;
        Ok(self.relabeled(graph))
    }

    /// Says what the weights measure, so that the walk from a point to its edge can count.
    #[must_use]
    pub fn with_unit(self, unit: Unit) -> Self {
        Self { graph: self.graph.with_unit(unit), ..self }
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
            streets: Arc::default(),
            ..self
        }
    }

    /// Does the work now that no request's terminals, k or direction change, so that each request
    /// is faster. It is kept in `.knear` files. It changes no whole number, and at most the last
    /// bits of a float.
    pub fn prepare(&mut self) -> Result<(), Error> {
        self.prepare_with(&PreparedBuilder::new())
    }

    /// [`Network::prepare`] with a choice of threads, and with progress.
    pub fn prepare_with(&mut self, options: &PreparedBuilder) -> Result<(), Error> {
        self.solvers.prepare(options)?;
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

    /// The categories that were read with it from an extract, if any were asked for.
    #[cfg(feature = "geo")]
    pub fn categories(&self) -> Option<&crate::Categories> {
        self.source.categories.as_ref()
    }

    /// The same network, which the first request that gains by it will prepare.
    pub(crate) fn prepared_when_needed(&self) -> Self {
        Self { is_prepared: true, ..self.clone() }
    }

    /// The bytes of a `.knear` file.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        self.to_stored(0, &Progress::new())?.write(&mut bytes).map_err(Error::system)?;
        Ok(bytes)
    }

    /// The part of reading a prepared file that was put off until a request needed it.
    #[doc(hidden)]
    pub fn deferred_read_time(&self) -> std::time::Duration {
        self.solvers().unpacking_time()
    }

    /// Fails if there are no positions to draw these `shapes` with.
    pub(crate) fn check_coordinates(&self, shapes: &str) -> Result<(), Error> {
        let problem = format!("{shapes} need coordinates, and the graph has none; give them with ");
        let missing = || Error::usage(message!(problem, Hint::Coordinates));
        self.graph().coordinates().map(drop).ok_or_else(missing)
    }

    pub(crate) fn solvers(&self) -> &Solvers {
        &self.solvers
    }

    /// A prepared network is stored with all that requests share: the index of its streets too.
    pub(crate) fn to_stored(
        &self,
        threads: usize,
        progress: &Progress,
    ) -> Result<StoredGraph, Error> {
        let stored = StoredGraph::new(self.graph.clone())
            .with_openstreetmap_credit(self.source.openstreetmap);
        if !self.is_prepared {
            return Ok(stored);
        }
        let options = PreparedBuilder::new().threads(threads).progress(progress.clone());
        let stored = stored.with_cache(self.solvers.to_bytes(&options)?);
        #[cfg(feature = "geo")]
        match self.streets.index(&self.graph, &knear_engine::Workers::new(threads)?, progress) {
            Ok(index) => return Ok(stored.with_index(index.to_words())),
            Err(knear_geo::Error::NoCoordinates | knear_geo::Error::NoEdges) => {}
            Err(error) => return Err(error.into()),
        }
        Ok(stored)
    }

    pub(crate) fn from_stored(stored: StoredGraph) -> Self {
        let mut network = Self::from(stored.graph().clone());
        network.source.openstreetmap = stored.is_openstreetmap();
        let (cache, _index) = stored.into_caches();
        #[cfg(feature = "geo")]
        {
            network.streets = crate::geo::Streets::from_stored(_index).into();
        }
        network.is_prepared = cache.is_some();
        if cache.as_ref().is_some_and(|cache| !Prepared::<u64>::knows_layout(cache)) {
            let message = message!(
                "the graph was prepared by another release, and is prepared again when needed; ",
                Hint::Convert,
                " it to a new .knear file to keep that work"
            );
            network.source.warnings.push(Warning::new(WarningKind::Input, message));
        }
        network.solvers = Solvers::new(network.graph.graph(), cache).into();
        network
    }
}
