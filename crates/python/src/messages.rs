//! Errors and warnings, on their way to the types of `knear._errors`.

use std::{fmt::Display, io};

use knear::graph::message::Hint;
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

    pub(crate) fn input(message: impl Display) -> Self {
        Self::new(ErrorKind::Input, message)
    }
}

impl<E: Into<knear::Error>> From<E> for Failure {
    fn from(error: E) -> Self {
        let error = error.into();
        let (file, line) = (error.file().map(Into::into), error.line());
        Self { file, line, ..Self::new(error.kind(), error.message().worded(argument)) }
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
            let exception = instance(py, class, &message).and_then(|exception| {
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
        let warning = instance(py, class, &warning.message().worded(argument))?;
        py.import("knear._errors")?.call_method1("warn", (warning,)).map(drop)
    })
}

fn instance<'py>(py: Python<'py>, class: &str, message: &str) -> PyResult<Bound<'py, PyAny>> {
    py.import("knear._errors")?.call_method1(class, (message,))
}

/// What a hint is called in Python.
fn argument(hint: Hint) -> &'static str {
    match hint {
        Hint::AddTag => r#"give knear.Tags("KEY=VALUE", extract=PATH)"#,
        Hint::AreaMargin => "margin",
        Hint::By => "by=",
        Hint::Category => "categories=",
        Hint::Convert => "save",
        Hint::Coordinates => "Graph.with_coordinates",
        Hint::Crs => "crs=",
        Hint::ExcludeSelf => "exclude_self",
        Hint::Format => "format=",
        Hint::IdColumn => "knear.PlaceFile(PATH, id=)",
        Hint::MaxDistance => "max_distance",
        Hint::MaxSnap | Hint::MaxSnapNoun => "max_snap",
        Hint::NameColumn => "knear.PlaceFile(PATH, name=)",
        Hint::NoFerries => "ferries=False",
        Hint::NoFormulaGuard => "formula_guard=False",
        Hint::NoHeader => "header=False",
        Hint::NoWeight => r#"weight="none""#,
        Hint::Nodes => "nodes=",
        Hint::Oneway => "oneway=",
        Hint::Origins => "origins",
        Hint::Population => "population=",
        Hint::Profile => "profile=",
        Hint::ReverseWeight => "reverse_weight=",
        Hint::Run => "a new query",
        Hint::SaveTable => "Result.save",
        Hint::Show => "knear.Result.open",
        Hint::Snaps => "Result.snaps()",
        Hint::Source => "source=",
        Hint::Tag => "knear.Tags",
        Hint::Target => "target=",
        Hint::Terminals => "terminals",
        Hint::Tolerance => "tolerance=",
        Hint::Undirected => "undirected=True",
        Hint::Unit => "unit=",
        Hint::Weight => "weight=",
        Hint::Within => "within",
    }
}
