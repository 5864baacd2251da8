//! Long work, done so that Python stays alive.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::{panic, thread, time::Duration};

use knear::Progress;
use pyo3::prelude::*;

use crate::messages::Failure;

const TICK: Duration = Duration::from_millis(50);
/// That of a main thread, which is what the command works on.
const STACK_BYTES: usize = 8 << 20;

/// Does `work` on a thread of its own, while this one handles signals and tells `watcher` the
/// fraction that is done.
///
/// An exception from either cancels the work and is raised at once. Work that cannot be cancelled,
/// such as reading a file, runs to its end unseen.
pub(crate) fn interruptibly<T: Send + 'static>(
    py: Python,
    watcher: Option<&Bound<PyAny>>,
    work: impl FnOnce(Progress) -> Result<T, knear::Error> + Send + 'static,
) -> PyResult<T> {
    let report = |fraction: f64| watcher.map_or(Ok(()), |it| it.call1((fraction,)).map(drop));
    report(0.0)?;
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
                return report(1.0).map(|()| value);
            }
            Err(RecvTimeoutError::Timeout) => py
                .check_signals()
                .and_then(|()| report(progress.fraction()))
                .inspect_err(|_| progress.cancel())?,
            Err(RecvTimeoutError::Disconnected) => {
                panic::resume_unwind(worker.join().expect_err("only a panic sends nothing"))
            }
        }
    }
}
