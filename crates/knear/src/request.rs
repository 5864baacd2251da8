use knear_engine::{Direction, Engine, HeapKind, Progress};
use knear_graph::{message, message::Hint};

use crate::entrances::Entrances;
use crate::{Error, MaxDistance, Network, Places};

/// What to find, and how. Nothing is checked until it runs.
///
/// A row holds up to k distinct neighbors in order of (distance, id). What is unreachable is absent.
#[derive(Clone, Debug)]
#[must_use]
pub struct Request {
    pub(crate) k: usize,
    pub(crate) terminals: Option<Places>,
    pub(crate) origins: Option<Places>,
    pub(crate) direction: Direction,
    pub(crate) exclude_self: bool,
    pub(crate) max_distance: MaxDistance,
    #[cfg(feature = "geo")]
    pub(crate) max_snap: Option<f64>,
    pub(crate) engine: Engine,
    pub(crate) heap: HeapKind,
    pub(crate) seed: u64,
    pub(crate) failure_probability: f64,
    pub(crate) threads: usize,
    pub(crate) progress: Progress,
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
            progress: Progress::new(),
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

    /// `--exclude-self`: gives each row k others. Rows and neighbors must both be vertices, or else
    /// places of which some are both: under one id, and at one spot.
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
        Self { progress, ..self }
    }

    /// The terminals, if they were given at vertices.
    pub(crate) fn terminal_entrances(&self) -> Option<&Entrances> {
        self.terminals.as_ref()?.as_entrances()
    }

    /// The origins, if they were given at vertices.
    pub(crate) fn origin_entrances(&self) -> Option<&Entrances> {
        self.origins.as_ref()?.as_entrances()
    }

    /// Fails if the rows would have no positions.
    pub(crate) fn check_drawable(&self, network: &Network) -> Result<(), Error> {
        if network.graph().coordinates().is_none() {
            let problem = "a map needs coordinates, and the graph has none; give them with ";
            Err(Error::usage(message!(problem, Hint::Coordinates)))
        } else if self.origin_entrances().is_some_and(|origins| !origins.are_plain_vertices()) {
            let problem = "a map cannot show rows that have entrances; give ";
            Err(Error::usage(message!(problem, Hint::Origins, " points or plain vertex ids")))
        } else {
            Ok(())
        }
    }
}
