//! Errors and warnings, on their way to the types of `knear._errors`.

use std::{fmt::Display, io};

use knear::{ErrorKind, Warning, WarningKind};
use pyo3::prelude::*;

/// Why a call failed. It becomes an exception only once the GIL is held.
pub(crate) struct Failure {
    kind: ErrorKind,
    message: String,
    file: Option<String>,
    line: Option<u64>,
}

impl Failure {
    pub(crate) fn new(kind: ErrorKind, message: impl Display) -> Self {
        Self { kind, message: message.to_string(), file: None, line: None }
    }

    pub(crate) fn usage(message: impl Display) -> Self {
        Self::new(ErrorKind::Usage, message)
    }
}

impl<E: Into<knear::Error>> From<E> for Failure {
    fn from(error: E) -> Self {
        let error = error.into();
        let (file, line) = (error.file().map(Into::into), error.line());
        Self { file, line, ..Self::new(error.kind(), error) }
    }
}

impl From<Failure> for PyErr {
    fn from(Failure { kind, message, file, line }: Failure) -> Self {
        let class = match kind {
            ErrorKind::Io(kind) => return io::Error::new(kind, message).into(),
            ErrorKind::Usage => "UsageError",
            ErrorKind::Input => "InputError",
            ErrorKind::UnknownId => "UnknownIdError",
            ErrorKind::OutOfMemory => "OutOfMemoryError",
            ErrorKind::Overflow => "DistanceOverflowError",
            _ => "KnearError",
        };
        Python::attach(|py| {
            let exception = reworded(py, class, &message).and_then(|exception| {
                exception.setattr("file", file)?;
                exception.setattr("line", line)?;
                Ok(exception)
            });
            exception.map_or_else(|error| error, Self::from_value)
        })
    }
}

/// Issues each warning through Python's `warnings`.
pub(crate) fn warn(py: Python, warnings: &[Warning]) -> PyResult<()> {
    warnings.iter().try_for_each(|warning| {
        let is_left_out = warning.kind() == WarningKind::LeftOut;
        let class = if is_left_out { "LeftOutWarning" } else { "KnearWarning" };
        let warning = reworded(py, class, &warning.to_string())?;
        py.import("knear._errors")?.call_method1("warn", (warning,)).map(drop)
    })
}

/// An instance of `class`, whose message names Python's arguments in place of flags.
fn reworded<'py>(py: Python<'py>, class: &str, message: &str) -> PyResult<Bound<'py, PyAny>> {
    let errors = py.import("knear._errors")?;
    errors.call_method1(class, (errors.call_method1("reword", (message,))?,))
}
