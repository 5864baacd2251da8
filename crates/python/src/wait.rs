//! Long work, done so that Python stays alive.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::{panic, thread, time::Duration};

use knear::{Progress, Warning};
use pyo3::prelude::*;

use crate::messages::{Failure, warn};

const TICK: Duration = Duration::from_millis(50);
/// That of a main thread, which is what the command works on.
const STACK_BYTES: usize = 8 << 20;

/// Does `work` on a thread of its own, while this one handles signals and tells `watcher` the
/// phase and the fraction of it that is done.
///
/// An exception from either cancels the work and is raised at once. The work ends soon after.
pub(crate) fn interruptibly<T: Send + 'static>(
    py: Python,
    watcher: Option<&Bound<PyAny>>,
    work: impl FnOnce(Progress) -> Result<T, knear::Error> + Send + 'static,
) -> PyResult<T> {
    let report =
        |phase: (Option<&str>, f64)| watcher.map_or(Ok(()), |it| it.call1(phase).map(drop));
    report((None, 0.0))?;
    let (progress, (sender, mut receiver)) = (Progress::new(), mpsc::channel());
    let handle = progress.clone();
    let builder = thread::Builder::new().stack_size(STACK_BYTES);
    let worker = builder.spawn(move || drop(sender.send(work(handle))))?;
    loop {
        let receiver = &mut receiver;
        match py.detach(move || receiver.recv_timeout(TICK)) {
            Ok(outcome) => {
                // A fork that follows must find no thread of ours.
                drop(py.detach(|| worker.join()));
                let value = outcome.map_err(Failure::from)?;
                return report((None, 1.0)).map(|()| value);
            }
            Err(RecvTimeoutError::Timeout) => py
                .check_signals()
                .and_then(|()| report(progress.phase()))
                .inspect_err(|_| progress.cancel())?,
            Err(RecvTimeoutError::Disconnected) => {
                panic::resume_unwind(worker.join().expect_err("only a panic sends nothing"))
            }
        }
    }
}

/// Does `work` likewise, and waits for it to end after an interrupt, so that a file is then either
/// whole or as it was.
pub(crate) fn writing(
    py: Python,
    work: impl FnOnce(Progress) -> Result<Vec<Warning>, knear::Error> + Send,
) -> PyResult<()> {
    let (progress, (sender, mut receiver)) = (Progress::new(), mpsc::channel::<()>());
    let warnings = thread::scope(|scope| {
        let (handle, builder) = (progress.clone(), thread::Builder::new().stack_size(STACK_BYTES));
        let worker = builder.spawn_scoped(scope, move || {
            let _working = sender;
            work(handle)
        })?;
        let mut interrupt = Ok(());
        while interrupt.is_ok() {
            let receiver = &mut receiver;
            match py.detach(move || receiver.recv_timeout(TICK)) {
                Err(RecvTimeoutError::Timeout) => interrupt = py.check_signals(),
                _ => break,
            }
        }
        progress.cancel();
        let outcome = py.detach(|| worker.join()).unwrap_or_else(|it| panic::resume_unwind(it));
        interrupt?;
        PyResult::Ok(outcome.map_err(Failure::from)?)
    })?;
    warn(py, &warnings)
}
