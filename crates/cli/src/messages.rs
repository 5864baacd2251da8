//! What goes to standard error, and how a failure ends the process.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use knear::{ErrorKind, Network, Progress, Warning, WarningKind};

use crate::progress;

/// Why a command stopped.
pub(crate) struct Failure {
    kind: ErrorKind,
    message: String,
}

impl Failure {
    pub(crate) fn usage(message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Usage, message: message.into() }
    }

    /// Whether the output's reader has seen enough, as `head` does. That is no fault.
    fn is_closed_pipe(&self) -> bool {
        self.kind == ErrorKind::Io(io::ErrorKind::BrokenPipe)
    }

    /// Tells the user, and gives the exit status.
    pub(crate) fn report(self) -> ExitCode {
        if self.is_closed_pipe() {
            return ExitCode::SUCCESS;
        }
        tell(format_args!("error: {}", self.message));
        ExitCode::from(if self.kind == ErrorKind::Usage { 2 } else { 1 })
    }
}

impl From<knear::Error> for Failure {
    fn from(error: knear::Error) -> Self {
        Self { kind: error.kind(), message: error.to_string() }
    }
}

/// Lets a command go on after the reader of one of its outputs has left.
pub(crate) fn unless_closed<T: Default>(outcome: Result<T, knear::Error>) -> Result<T, Failure> {
    match outcome.map_err(Failure::from) {
        Err(failure) if failure.is_closed_pipe() => Ok(T::default()),
        outcome => outcome,
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Messages {
    pub(crate) quiet: bool,
}

impl Messages {
    /// Says what was chosen in reading `path`, and what to watch out for.
    pub(crate) fn opened(self, path: &Path, network: &Network) {
        if let Some(detected) = network.detected().filter(|_| !self.quiet) {
            let name = if is_standard(path) { Path::new("standard input") } else { path };
            tell(format_args!("note: {}: {detected}", name.display()));
        }
        self.warn(network.warnings());
    }

    pub(crate) fn warn(self, warnings: &[Warning]) {
        warnings.iter().for_each(|warning| tell(format_args!("warning: {warning}")));
    }

    pub(crate) fn advise_on_left_out(self, warnings: &[Warning]) {
        if !self.quiet && warnings.iter().any(|warning| warning.kind() == WarningKind::LeftOut) {
            tell("note: --left-out FILE lists the points that were left out");
        }
    }

    /// Does `work` on `path`, with a bar unless that could get mixed up with the data.
    pub(crate) fn on_file<T>(
        self,
        path: &Path,
        progress: &Progress,
        work: impl FnOnce() -> T,
    ) -> T {
        if self.quiet || is_standard(path) || path.metadata().is_ok_and(|about| !about.is_file()) {
            return work();
        }
        let label =
            |phase: Option<&str>| format!("{}: {}", path.display(), phase.unwrap_or("solving"));
        progress::during(label, progress, work)
    }

    /// Does `work`, with a bar that follows `progress`. The engine's part goes by `label`.
    pub(crate) fn with_bar<T>(
        self,
        label: &str,
        progress: &Progress,
        work: impl FnOnce() -> T,
    ) -> T {
        if self.quiet {
            return work();
        }
        progress::during(|phase| phase.unwrap_or(label).to_owned(), progress, work)
    }
}

/// Whether `path` stands for standard input or output.
pub(crate) fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// Writes a line to standard error. If that is closed, the work still counts.
pub(crate) fn tell(line: impl Display) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

pub(crate) fn print(bytes: &[u8]) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    out.write_all(bytes).and_then(|()| out.flush()).map_err(|error| Failure {
        kind: ErrorKind::Io(error.kind()),
        message: format!("standard output: {error}"),
    })
}
