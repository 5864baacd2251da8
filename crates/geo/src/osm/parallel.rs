//! Work on all threads that reports its progress and can be cancelled.

use knear_engine::{Stage, Workers};

use crate::Error;

/// The result of `work` for each task, in the order of the tasks.
pub(super) fn map<T, R: Send>(
    workers: &Workers,
    stage: Stage,
    tasks: impl ExactSizeIterator<Item = T> + Send,
    work: impl Fn(T) -> R + Sync,
) -> Result<Vec<R>, Error> {
    let total = tasks.len();
    let results = workers.map(&mut workers.no_scratch(), tasks.enumerate(), |(), (at, task)| {
        stage.report(at, total).map(|()| work(task))
    });
    Ok(results?)
}
