use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use knear_graph::memory;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::Error;

/// Threads beyond this many for each core only cost memory.
const MOST_THREADS_PER_CORE: usize = 4;

/// Waking a thread can take longer than a short phase, so one that is done stays up this long.
const LINGER: Duration = Duration::from_millis(2);
/// The same between two phases, while one thread works alone.
const STAND_BY: Duration = Duration::from_millis(10);

/// The threads of one solve. Rayon's global pool is never used: it hangs in a forked child.
#[derive(Debug)]
pub struct Workers(Option<ThreadPool>);

impl Workers {
    /// `threads` threads, or one for each core if that is 0. One thread is the caller's own.
    pub fn new(threads: usize) -> Result<Self, Error> {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let count = match threads {
            0 => cores(),
            1..=MOST_THREADS_PER_CORE => threads,
            _ => threads.min(cores() * MOST_THREADS_PER_CORE),
        };
        let count = memory::threads_that_fit(count);
        let pool = (count > 1).then(|| ThreadPoolBuilder::new().num_threads(count).build());
        pool.transpose().map(Self).map_err(|error| Error::Threads(error.to_string()))
    }

    /// The number of threads.
    pub fn count(&self) -> usize {
        self.0.as_ref().map_or(1, ThreadPool::current_num_threads)
    }

    /// One piece of scratch space for each thread, which can serve many calls of `for_each`.
    pub fn scratch<S>(&self, make: impl Fn() -> Result<S, Error>) -> Result<Vec<S>, Error> {
        (0..self.count()).map(|_| make()).collect()
    }

    /// Scratch space for work that needs none.
    pub fn no_scratch(&self) -> Vec<()> {
        vec![(); self.count()]
    }

    /// Does `work`, while the threads that help it stay awake between its phases.
    pub(crate) fn keep_awake<R>(&self, work: impl FnOnce() -> R) -> R {
        let Some(pool) = &self.0 else { return work() };
        let is_done = &AtomicBool::new(false);
        pool.in_place_scope(|scope| {
            scope.spawn_broadcast(|_, thread| {
                // The caller takes the place of one.
                if thread.index() > 0 {
                    stand_by(is_done);
                }
            });
            let result = work();
            is_done.store(true, Relaxed);
            result
        })
    }

    /// Does both pieces of work, side by side if there are threads.
    pub fn join<A: Send, B: Send>(
        &self,
        first: impl FnOnce() -> A + Send,
        second: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        match &self.0 {
            Some(pool) => pool.join(first, second),
            None => (first(), second()),
        }
    }

    /// As [`Workers::for_each`], keeping the results in the order of the tasks.
    pub fn map<S: Send, T, R: Send>(
        &self,
        scratch: &mut [S],
        tasks: impl ExactSizeIterator<Item = T> + Send,
        work: impl Fn(&mut S, T) -> Result<R, Error> + Sync,
    ) -> Result<Vec<R>, Error> {
        let mut results: Vec<_> = (0..tasks.len()).map(|_| None).collect();
        self.for_each(scratch, tasks.zip(&mut results), |scratch, (task, result)| {
            work(scratch, task).map(|done| *result = Some(done))
        })?;
        Ok(results.into_iter().flatten().collect())
    }

    /// Hands out `tasks` in order, each to a thread with its scratch, until one fails.
    pub fn for_each<S: Send, T, E: Send>(
        &self,
        scratch: &mut [S],
        mut tasks: impl Iterator<Item = T> + Send,
        work: impl Fn(&mut S, T) -> Result<(), E> + Sync,
    ) -> Result<(), E> {
        let several = tasks.size_hint().1.is_none_or(|most| most > 1);
        let Some(pool) = self.0.as_ref().filter(|_| several) else {
            return tasks.try_for_each(|task| work(&mut scratch[0], task));
        };
        let queue = Mutex::new(Ok(tasks));
        let lock = || queue.lock().unwrap_or_else(PoisonError::into_inner);
        let next = || lock().as_mut().ok()?.next();
        let busy = AtomicUsize::new(0);
        let take_turns = |scratch: &mut S| {
            busy.fetch_add(1, Relaxed);
            if let Err(error) = std::iter::from_fn(next).try_for_each(|task| work(scratch, task)) {
                *lock() = Err(error);
            }
            busy.fetch_sub(1, Relaxed);
            linger(&busy);
        };
        // The caller works too: it is awake, and its allocator has memory that was touched before.
        let (own, others) = scratch.split_at_mut(1);
        pool.in_place_scope(|scope| {
            for scratch in others {
                scope.spawn(|_| take_turns(scratch));
            }
            take_turns(&mut own[0]);
        });
        queue.into_inner().unwrap_or_else(PoisonError::into_inner).map(drop)
    }
}

/// Waits a little for the threads that are still `busy`.
fn linger(busy: &AtomicUsize) {
    let started = Instant::now();
    while busy.load(Relaxed) > 0 && started.elapsed() < LINGER {
        std::thread::yield_now();
    }
}

/// Takes the pool's jobs as they come, until `is_done` or none has come for a while.
fn stand_by(is_done: &AtomicBool) {
    let mut last_job = Instant::now();
    while !is_done.load(Relaxed) && last_job.elapsed() < STAND_BY {
        match rayon::yield_now() {
            Some(rayon::Yield::Executed) => last_job = Instant::now(),
            _ => std::thread::yield_now(),
        }
    }
}
