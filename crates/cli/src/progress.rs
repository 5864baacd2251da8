//! The bar that shows on a terminal once work has gone on for a while.

use std::io::{IsTerminal, stderr};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use knear::Progress;

/// Work that ends sooner than this shows nothing.
const PATIENCE: Duration = Duration::from_millis(500);
const FRAME: Duration = Duration::from_millis(100);
const STEPS: u64 = 1000;

/// Does `work`, with a bar that follows `progress` under the `label` of its phase.
pub(crate) fn during<T>(
    label: impl Fn(Option<&str>) -> String + Send,
    progress: &Progress,
    work: impl FnOnce() -> T,
) -> T {
    if !stderr().is_terminal() {
        return work();
    }
    let (working, ended) = mpsc::channel();
    thread::scope(|scope| {
        // Without a thread for the bar, the work goes on unseen.
        let _ = thread::Builder::new().spawn_scoped(scope, move || draw(label, progress, &ended));
        let _working = working;
        work()
    })
}

fn draw(label: impl Fn(Option<&str>) -> String, progress: &Progress, ended: &Receiver<()>) {
    let goes_on = |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
    if !goes_on(PATIENCE) {
        return;
    }
    let template = "{msg} {wide_bar} {percent:>3}% {elapsed}";
    let bar = ProgressBar::with_draw_target(Some(STEPS), ProgressDrawTarget::stderr())
        .with_style(ProgressStyle::with_template(template).expect("the template is valid"))
        .with_elapsed(PATIENCE);
    loop {
        let (phase, fraction) = progress.phase();
        bar.set_message(label(phase));
        bar.set_position((fraction * STEPS as f64) as u64);
        bar.tick();
        if !goes_on(FRAME) {
            return bar.finish_and_clear();
        }
    }
}
