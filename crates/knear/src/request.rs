use knear_engine::{Direction, Engine, HeapKind, PreparedBuilder, Progress, Query, Table};
use knear_store::{AnyTable, QueryRecord, StoredTable};

use crate::entrances::Entrances;
use crate::solver::{AnySolver, Distance, Solver};
use crate::{Answer, Error, MaxDistance, Network, Places};

/// What to find, and how. Nothing is checked until it runs.
///
/// A row holds up to k distinct neighbors in order of (distance, id). What is unreachable is absent.
#[derive(Clone, Debug)]
#[must_use]
pub struct Request {
    k: usize,
    pub(crate) terminals: Option<Places>,
    pub(crate) origins: Option<Places>,
    pub(crate) direction: Direction,
    exclude_self: bool,
    max_distance: MaxDistance,
    #[cfg(feature = "geo")]
    pub(crate) max_snap: Option<f64>,
    engine: Engine,
    heap: HeapKind,
    seed: u64,
    failure_probability: f64,
    threads: usize,
    progress: Option<Progress>,
}

impl Request {
    /// Asks for each vertex's `k` nearest vertices, itself among them at distance 0.
    pub fn new(k: usize) -> Self {
        Self {
            k,
            terminals: None,
            origins: None,
            direction: Direction::default(),
            exclude_self: false,
            max_distance: MaxDistance::default(),
            #[cfg(feature = "geo")]
            max_snap: None,
            engine: Engine::default(),
            heap: HeapKind::default(),
            seed: 0,
            failure_probability: 1e-9,
            threads: 0,
            progress: None,
        }
    }

    /// `--terminals`: lists these in place of all vertices.
    pub fn terminals(self, terminals: Places) -> Self {
        Self { terminals: Some(terminals), ..self }
    }

    /// `--from`: gives rows to these in place of all vertices.
    pub fn origins(self, origins: Places) -> Self {
        Self { origins: Some(origins), ..self }
    }

    /// `--direction`: sets which way distances are measured; outbound by default.
    pub fn direction(self, direction: Direction) -> Self {
        Self { direction, ..self }
    }

    /// `--exclude-self`: gives each vertex k others. Rows and neighbors must both be vertices.
    pub fn exclude_self(self, exclude_self: bool) -> Self {
        Self { exclude_self, ..self }
    }

    /// `--max-distance`: leaves out what is farther than this.
    pub fn max_distance(self, max_distance: impl Into<MaxDistance>) -> Self {
        Self { max_distance: max_distance.into(), ..self }
    }

    /// `--max-snap`: leaves out points that are more metres than this from every edge; 500 by default.
    #[cfg(feature = "geo")]
    pub fn max_snap(self, metres: f64) -> Self {
        Self { max_snap: Some(metres), ..self }
    }

    /// `--engine`: sets the algorithm; [`Engine::Auto`] by default.
    pub fn engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// `--heap`: sets the heap of the engines that [use one](Engine::uses_heap); binary by default.
    pub fn heap(self, heap: HeapKind) -> Self {
        Self { heap, ..self }
    }

    /// `--seed`: seeds [`Engine::Sampled`]; 0 by default.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// `--failure-probability`: bounds the chance that [`Engine::Sampled`] gets any row wrong;
    /// 1e-9 by default.
    pub fn failure_probability(self, failure_probability: f64) -> Self {
        Self { failure_probability, ..self }
    }

    /// `--threads`: sets the number of threads. The default, 0, is one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Reports to `progress`, which can also cancel.
    pub fn progress(self, progress: Progress) -> Self {
        Self { progress: Some(progress), ..self }
    }

    /// Answers the request. One request never changes the answer to another.
    pub fn run(&self, network: &Network) -> Result<Answer, Error> {
        [&self.terminals, &self.origins].into_iter().flatten().try_for_each(|places| {
            self.check(places, network).map_err(|error| places.blame(error))
        })?;
        let [terminals, origins] =
            [&self.terminals, &self.origins].map(|places| places.as_ref()?.as_entrances());
        #[cfg(feature = "geo")]
        let scene = crate::geo::Scene::new(self, network)?;
        #[cfg(feature = "geo")]
        let terminals = terminals.or(scene.entrances());

        let whole_offsets = [terminals, origins].into_iter().flatten().all(Entrances::are_whole);
        let of_vertices = match network.solver(whole_offsets)? {
            AnySolver::Whole(solver) => self.solve(network, solver, terminals)?,
            AnySolver::Float(solver) => self.solve(network, solver, terminals)?,
        };
        let of_origins = origins.map(|it| it.rows(&of_vertices, self.max_distance)).transpose()?;
        let answer = Answer { of_origins, ..Answer::from_stored(of_vertices) };
        #[cfg(feature = "geo")]
        let answer = scene.complete(answer)?;
        Ok(answer)
    }

    fn check(&self, places: &Places, network: &Network) -> Result<(), Error> {
        if places.as_entrances().is_some_and(|entrances| &entrances.vertex_ids != network.ids()) {
            Err(Error::usage("the places were made for another graph; make them for this one"))
        } else if self.exclude_self && !places.are_vertices() {
            Err(Error::usage(
                "--exclude-self applies to vertices, but these places have ids of their own; leave \
                 it out, or give vertex ids alone",
            ))
        } else {
            Ok(())
        }
    }

    fn solve<W: Distance>(
        &self,
        network: &Network,
        solver: &Solver<W>,
        terminals: Option<&Entrances>,
    ) -> Result<StoredTable, Error>
    where
        AnyTable: From<Table<W>>,
    {
        let preparation = PreparedBuilder::new().threads(self.threads);
        let preparation =
            self.progress.iter().cloned().fold(preparation, PreparedBuilder::progress);
        let is_useful = network.is_prepared() && !self.engine.uses_heap();
        let table = solver.run(&self.query(terminals), is_useful.then_some(&preparation));
        let table = table.map_err(|error| match error {
            knear_engine::Error::Overflow { vertex, .. } => {
                Error::overflow(network.ids().id(vertex))
            }
            error => error.into(),
        })?;
        let record = self.record(table.engine().unwrap_or(self.engine), terminals);
        let neighbor_ids = terminals.map_or(network.ids(), Entrances::ids).clone();
        let stored = StoredTable::new(table.into(), network.ids().clone(), neighbor_ids, record);
        Ok(stored.with_unit(network.graph().unit()))
    }

    fn query<W: Distance>(&self, terminals: Option<&Entrances>) -> Query<W> {
        let mut query = Query::new(self.k)
            .direction(self.direction)
            .exclude_self(self.exclude_self)
            .engine(self.engine)
            .heap(self.heap)
            .seed(self.seed)
            .failure_probability(self.failure_probability)
            .threads(self.threads);
        if let Some(terminals) = terminals {
            query = query.terminals(terminals.terminals());
        }
        if let Some(limit) = W::limit(self.max_distance) {
            query = query.max_distance(limit);
        }
        if let Some(progress) = &self.progress {
            query = query.progress(progress.clone());
        }
        query
    }

    fn record(&self, engine: Engine, terminals: Option<&Entrances>) -> QueryRecord {
        let mut record = QueryRecord::new(self.k, engine);
        record.direction = self.direction;
        record.exclude_self = self.exclude_self;
        record.max_distance = self.max_distance.given;
        record.entrances = terminals.map(|terminals| terminals.list.clone());
        record.sampling =
            (engine == Engine::Sampled).then_some((self.seed, self.failure_probability));
        record
    }
}
