//! Timed solves whose answers are checked.

use std::cell::OnceCell;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow, ensure};
use knear_engine::{Engine, Error, Progress, Query, Table};
use knear_graph::Graph;
use knear_tests::{Case, Judged, Question};
use serde::{Deserialize, Serialize};

const ORACLE_STEPS: usize = 500_000;

/// Sums over a table. Floats count as the whole numbers that they stand for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Checksum {
    pub(super) entries: usize,
    pub(super) distance_sum: u64,
    /// Depends on the order of all neighbors; none for floats, where ties may swap.
    neighbors: Option<u64>,
}

impl Checksum {
    pub(super) fn of<W: Judged>(table: &Table<W>) -> Self {
        let (mut entries, mut distance_sum, mut hash) = (0, 0_u64, 0_u64);
        for (neighbor, distance) in table.rows().flat_map(|row| row.iter()) {
            entries += 1;
            distance_sum = distance_sum.wrapping_add(distance.to_whole());
            hash = hash.wrapping_mul(1_000_003).wrapping_add(neighbor.into());
        }
        Self { entries, distance_sum, neighbors: W::IS_WHOLE.then_some(hash) }
    }

    /// The sums of another program, whose neighbors are not compared.
    pub(super) fn from_sums(entries: usize, distance_sum: u64) -> Self {
        Self { entries, distance_sum, neighbors: None }
    }

    pub(super) fn ensure_matches(self, other: Self) -> Result<()> {
        let same_neighbors = self.neighbors.zip(other.neighbors).is_none_or(|(a, b)| a == b);
        let same_sums = (self.entries, self.distance_sum) == (other.entries, other.distance_sum);
        ensure!(same_sums && same_neighbors, "{self:?} differs from {other:?}");
        Ok(())
    }
}

/// A piece of work. Each answer to it must have the oracle's rows, at a sample of the vertices,
/// and the checksum of the first answer.
pub(super) struct Work {
    case: Case,
    first: OnceCell<Checksum>,
}

#[derive(Clone, Copy)]
pub(super) struct Timing {
    pub(super) seconds: f64,
    /// The engine that did the work.
    pub(super) engine: Option<Engine>,
}

impl Work {
    pub(super) fn new(graph: &Graph<u64>, question: Question) -> Self {
        Self { case: Case::new(graph.clone(), question, ORACLE_STEPS), first: OnceCell::new() }
    }

    pub(super) fn graph(&self) -> &Graph<u64> {
        self.case.graph()
    }

    pub(super) fn question(&self) -> &Question {
        self.case.question()
    }

    pub(super) fn query<W: Judged>(&self) -> Query<W> {
        self.case.question().to_query()
    }

    pub(super) fn check<W: Judged>(&self, table: &Table<W>) -> Result<Checksum> {
        let blame = || match table.engine() {
            Some(engine) => format!("a wrong answer from {engine}"),
            None => "a wrong answer".into(),
        };
        self.case.check(table).map_err(|fault| anyhow!(fault).context(blame()))?;
        let checksum = Checksum::of(table);
        let first = *self.first.get_or_init(|| checksum);
        checksum.ensure_matches(first).map_err(|error| error.context(blame()))?;
        Ok(checksum)
    }

    pub(super) fn time<W: Judged>(
        &self,
        solve: impl FnOnce() -> Result<Table<W>, Error>,
    ) -> Result<Timing> {
        let (seconds, table) = stopwatch(solve);
        let table = table?;
        self.check(&table)?;
        Ok(Timing { seconds, engine: table.engine() })
    }

    /// The checksum of the right answer.
    pub(super) fn checksum(&self) -> Result<Checksum> {
        self.check(&self.query().run(self.case.graph())?)
    }

    /// Gives `None` if the solve is cancelled for taking more than `limit` seconds.
    pub(super) fn time_within(&self, query: &Query<u64>, limit: f64) -> Result<Option<Timing>> {
        let progress = Progress::new();
        let query = query.clone().progress(progress.clone());
        match with_deadline(&progress, limit, || self.time(|| query.run(self.graph()))) {
            Err(error) if error.downcast_ref() == Some(&Error::Cancelled) => Ok(None),
            timing => timing.map(Some),
        }
    }

    /// The best of `runs` solves, or of fewer once they have taken a second. Gives `None` if the
    /// first is cancelled for taking more than `limit` seconds.
    pub(super) fn best_within(
        &self,
        query: &Query<u64>,
        runs: usize,
        limit: f64,
    ) -> Result<Option<Timing>> {
        let mut timings: Vec<Timing> = Vec::new();
        while timings.len() < runs && timings.iter().map(|run| run.seconds).sum::<f64>() < 1.0 {
            let Some(timing) = self.time_within(query, limit)? else { break };
            timings.push(timing);
        }
        Ok(timings.into_iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds)))
    }
}

pub(super) fn stopwatch<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let result = work();
    (start.elapsed().as_secs_f64(), result)
}

fn with_deadline<T>(progress: &Progress, seconds: f64, work: impl FnOnce() -> T) -> T {
    let (running, finished) = mpsc::channel::<()>();
    thread::scope(|scope| {
        scope.spawn(move || {
            let waited = finished.recv_timeout(Duration::from_secs_f64(seconds));
            if waited == Err(RecvTimeoutError::Timeout) {
                progress.cancel();
            }
        });
        let _hangs_up_on_return = running;
        work()
    })
}

#[test]
fn a_wrong_table_is_caught() {
    let graph = knear_tests::Family::Grid.generate(100, 1);
    let work = Work::new(&graph, Question::new(3, None));
    let right = work.checksum().unwrap();
    assert!(work.time(|| Query::new(3).exclude_self(true).run(&graph)).is_err());
    assert!(right.ensure_matches(Checksum::from_sums(300, right.distance_sum)).is_ok());
    assert!(right.ensure_matches(Checksum::from_sums(300, right.distance_sum + 1)).is_err());
    assert!(right.ensure_matches(Checksum { neighbors: Some(0), ..right }).is_err());
}
