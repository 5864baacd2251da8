use std::{fmt::Display, io};

use knear_graph::Id;

/// Why something could not be done. The message names the file, the line, the value and the way
/// out, as far as there are any.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
    file: Option<String>,
    line: Option<u64>,
}

/// The kinds of [`Error`] that a caller may treat differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An option has a value that it cannot have, or does not go with the others.
    Usage,
    /// The data is damaged, ambiguous or invalid.
    Input,
    /// An id is not that of a vertex or a row.
    UnknownId,
    /// The system failed at reading, writing or starting threads.
    Io(io::ErrorKind),
    /// The graph or the table does not fit in memory.
    OutOfMemory,
    /// A distance that belongs in the table is beyond 64 bits.
    Overflow,
    /// [`Progress::cancel`](crate::Progress::cancel) was called.
    Cancelled,
}

impl Error {
    /// What kind of error it is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The file that it is about, as that was named.
    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    /// The line of that file, from 1.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Display) -> Self {
        Self { kind, message: message.to_string(), file: None, line: None }
    }

    pub(crate) fn usage(message: impl Display) -> Self {
        Self::new(ErrorKind::Usage, message)
    }

    pub(crate) fn input(message: impl Display) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    pub(crate) fn system(error: io::Error) -> Self {
        Self::new(io_kind(&error), error)
    }

    pub(crate) fn overflow(row: Id) -> Self {
        let message = format!(
            "a distance in the row of {:?} overflows 64 bits; scale the weights down or set --max-distance",
            row.to_string()
        );
        Self::new(ErrorKind::Overflow, message)
    }

    /// Names the file, unless that is done already.
    pub(crate) fn in_file(self, file: &str) -> Self {
        if self.file.is_some() {
            return self;
        }
        Self { message: format!("{file}: {}", self.message), file: Some(file.into()), ..self }
    }
}

fn io_kind(error: &io::Error) -> ErrorKind {
    match error.kind() {
        io::ErrorKind::InvalidData => ErrorKind::Input,
        io::ErrorKind::OutOfMemory => ErrorKind::OutOfMemory,
        kind => ErrorKind::Io(kind),
    }
}

fn graph_kind(error: &knear_graph::Error) -> ErrorKind {
    match error {
        knear_graph::Error::OutOfMemory(_) => ErrorKind::OutOfMemory,
        knear_graph::Error::UnknownVertex { .. } => ErrorKind::UnknownId,
        _ => ErrorKind::Input,
    }
}

fn engine_kind(error: &knear_engine::Error) -> ErrorKind {
    use knear_engine::Error::*;
    match error {
        ZeroK | MaxDistance(_) | FailureProbability(_) | ExcludeSelfNeedsVertices => {
            ErrorKind::Usage
        }
        UnknownTerminal { .. } => ErrorKind::UnknownId,
        Overflow { .. } => ErrorKind::Overflow,
        TableTooLarge { .. } | OutOfMemory(_) => ErrorKind::OutOfMemory,
        Graph(error) => graph_kind(error),
        Threads(_) => ErrorKind::Io(io::ErrorKind::Other),
        Cancelled => ErrorKind::Cancelled,
        _ => ErrorKind::Input,
    }
}

impl From<knear_graph::Error> for Error {
    fn from(error: knear_graph::Error) -> Self {
        Self::new(graph_kind(&error), error)
    }
}

impl From<knear_graph::WeightError> for Error {
    fn from(error: knear_graph::WeightError) -> Self {
        Self::input(error)
    }
}

impl From<knear_engine::Error> for Error {
    fn from(error: knear_engine::Error) -> Self {
        Self::new(engine_kind(&error), error)
    }
}

impl From<knear_engine::UnknownName> for Error {
    fn from(error: knear_engine::UnknownName) -> Self {
        Self::usage(error)
    }
}

impl From<knear_io::Error> for Error {
    fn from(error: knear_io::Error) -> Self {
        let kind = match error.kind() {
            knear_io::ErrorKind::Io(error) => io_kind(error),
            knear_io::ErrorKind::UnknownVertex(_) => ErrorKind::UnknownId,
            knear_io::ErrorKind::Graph(error) => graph_kind(error),
            _ => ErrorKind::Input,
        };
        Self { file: Some(error.file().into()), line: error.line(), ..Self::new(kind, error) }
    }
}

impl From<knear_store::Error> for Error {
    fn from(error: knear_store::Error) -> Self {
        match error {
            knear_store::Error::Io(error) => Self::system(error),
            knear_store::Error::OutOfMemory(_) => Self::new(ErrorKind::OutOfMemory, error),
            _ => Self::input(error),
        }
    }
}

#[cfg(feature = "geo")]
impl From<knear_geo::Error> for Error {
    fn from(error: knear_geo::Error) -> Self {
        match error {
            knear_geo::Error::Io(error) => Self::system(error),
            knear_geo::Error::Graph(error) => error.into(),
            knear_geo::Error::Engine(error) => error.into(),
            knear_geo::Error::Option { .. } => Self::usage(error),
            _ => Self::input(error),
        }
    }
}
