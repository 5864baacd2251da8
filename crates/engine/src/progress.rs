use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use crate::Error;

/// Watches and cancels a solve from another thread. Clones share their state.
///
/// ```
/// use knear_engine::{Error, Progress, Query};
/// # let graph = knear_graph::Graph::<u64>::from_edges(2, [(0, 1, 1)])?;
///
/// let progress = Progress::new();
/// let query = Query::new(2).progress(progress.clone());
/// query.run(&graph)?;
/// assert_eq!(progress.fraction(), 1.0);
///
/// progress.cancel();
/// assert_eq!(query.run(&graph), Err(Error::Cancelled));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<State>);

#[derive(Debug, Default)]
struct State {
    /// An `f64`, whose bits order as it does.
    fraction: AtomicU64,
    /// The work around a solve that is under way, such as reading or snapping.
    phase: Mutex<Option<&'static str>>,
    phase_fraction: AtomicU64,
    cancelled: AtomicBool,
}

impl Progress {
    /// A handle at 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// An estimate of the work done, from 0 to 1. It never falls during one solve.
    pub fn fraction(&self) -> f64 {
        f64::from_bits(self.0.fraction.load(Relaxed))
    }

    /// Makes the running solve, and any later one with this handle, return [`Error::Cancelled`].
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }

    /// Whether [`Progress::cancel`] was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.cancelled.load(Relaxed)
    }

    /// The name of the phase that is under way, unless that is the solve, and how much is done.
    #[doc(hidden)]
    pub fn phase(&self) -> (Option<&'static str>, f64) {
        let name = *self.0.phase.lock().unwrap_or_else(PoisonError::into_inner);
        (name, f64::from_bits(self.meter(name).load(Relaxed)))
    }

    /// Starts a phase around the solve, which leaves [`Progress::fraction`] as it is.
    #[doc(hidden)]
    pub fn begin(&self, name: &'static str) -> Stage<'_> {
        self.enter(Some(name))
    }

    /// The whole of the phase that is under way.
    #[doc(hidden)]
    pub fn current(&self) -> Stage<'_> {
        Stage { progress: self, meter: &self.0.phase_fraction, start: 0.0, end: 1.0 }
    }

    /// Goes back to 0, and returns the whole of the solve as one stage.
    pub(crate) fn start(&self) -> Stage<'_> {
        self.enter(None)
    }

    fn enter(&self, phase: Option<&'static str>) -> Stage<'_> {
        let meter = self.meter(phase);
        meter.store(0, Relaxed);
        *self.0.phase.lock().unwrap_or_else(PoisonError::into_inner) = phase;
        Stage { progress: self, meter, start: 0.0, end: 1.0 }
    }

    fn meter(&self, phase: Option<&str>) -> &AtomicU64 {
        if phase.is_some() { &self.0.phase_fraction } else { &self.0.fraction }
    }
}

/// A part of the work, with its share of the progress.
#[derive(Clone, Copy, Debug)]
pub struct Stage<'a> {
    progress: &'a Progress,
    meter: &'a AtomicU64,
    start: f64,
    end: f64,
}

impl Stage<'_> {
    /// The part of this stage between two fractions of it.
    pub fn part(self, from: f64, to: f64) -> Self {
        Self { start: self.at(from), end: self.at(to), ..self }
    }

    /// Reports `done` of `total` steps, and fails if the solve is cancelled.
    pub fn report(self, done: usize, total: usize) -> Result<(), Error> {
        let fraction = self.at((done as f64 / total.max(1) as f64).min(1.0));
        self.meter.fetch_max(fraction.to_bits(), Relaxed);
        self.check()
    }

    /// Fails if the solve is cancelled.
    pub fn check(self) -> Result<(), Error> {
        if self.progress.is_cancelled() { Err(Error::Cancelled) } else { Ok(()) }
    }

    fn at(self, fraction: f64) -> f64 {
        self.start + (self.end - self.start) * fraction
    }
}
