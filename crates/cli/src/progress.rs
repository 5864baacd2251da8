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

/// Does `work`, with a bar if there is a `progress` to follow and a spinner if not.
pub(crate) fn during<T>(label: &str, progress: Option<&Progress>, work: impl FnOnce() -> T) -> T {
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

fn draw(label: &str, progress: Option<&Progress>, ended: &Receiver<()>) {
    let goes_on = |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
    if !goes_on(PATIENCE) {
        return;
    }
    let template = match progress {
        Some(_) => "{msg} {wide_bar} {percent:>3}% {elapsed}",
        None => "{msg} {spinner} {elapsed}",
    };
    let bar = ProgressBar::with_draw_target(Some(STEPS), ProgressDrawTarget::stderr())
        .with_style(ProgressStyle::with_template(template).expect("the templates are valid"))
        .with_message(label.to_owned())
        .with_elapsed(PATIENCE);
    loop {
        bar.set_position((progress.map_or(0.0, Progress::fraction) * STEPS as f64) as u64);
        bar.tick();
        if !goes_on(FRAME) {
            return bar.finish_and_clear();
        }
    }
}
