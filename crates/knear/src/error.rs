use std::panic::AssertUnwindSafe;
use std::{fmt, io, sync::Arc};

use knear_graph::message::{Hint, Message};
use knear_graph::{Ids, message};

type Cause = dyn std::error::Error + Send + Sync;

/// Why something could not be done. The message names the file, the line, the value and the way
/// out, as far as there are any.
#[derive(Debug)]
pub struct Error {
    kind: ErrorKind,
    message: Message,
    file: Option<String>,
    line: Option<u64>,
    /// Nothing changes it, so no panic can leave it half changed.
    source: AssertUnwindSafe<Option<Arc<Cause>>>,
}

impl Clone for Error {
    fn clone(&self) -> Self {
        let (message, file, source) =
            (self.message.clone(), self.file.clone(), self.source.clone());
        Self { message, file, source: AssertUnwindSafe(source), ..*self }
    }
}

impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        (self.kind, &self.message, &self.file, self.line)
            == (other.kind, &other.message, &other.file, other.line)
    }
}

impl Eq for Error {}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message.fmt(f)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.source.as_deref().map(|cause| cause as _)
    }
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

    /// Its text, with the hints still apart.
    #[doc(hidden)]
    pub fn message(&self) -> &Message {
        &self.message
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Into<Message>) -> Self {
        Self {
            kind,
            message: message.into(),
            file: None,
            line: None,
            source: AssertUnwindSafe(None),
        }
    }

    pub(crate) fn usage(message: impl Into<Message>) -> Self {
        Self::new(ErrorKind::Usage, message)
    }

    pub(crate) fn input(message: impl Into<Message>) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    pub(crate) fn system(error: io::Error) -> Self {
        Self::wrapping(io_kind(&error), error)
    }

    /// An engine's error, with any row that it names under its id.
    pub(crate) fn in_rows(error: knear_engine::Error, row_ids: &Ids) -> Self {
        use knear_engine::Error::{OriginOverflow, Overflow};
        let (Overflow { vertex: row, .. } | OriginOverflow { row, .. }) = error else {
            return error.into();
        };
        let id = row_ids.id(row).to_string();
        let problem = format!("a distance in the row of {id:?} overflows 64 bits; ");
        let message = message!(problem, "scale the weights down or set ", Hint::MaxDistance);
        Self::new(ErrorKind::Overflow, message).caused_by(error)
    }

    pub(crate) fn caused_by(self, cause: impl std::error::Error + Send + Sync + 'static) -> Self {
        Self { source: AssertUnwindSafe(Some(Arc::new(cause))), ..self }
    }

    /// Names the file, unless that is done already.
    pub(crate) fn in_file(self, file: &str) -> Self {
        if self.file.is_some() {
            return self;
        }
        Self {
            message: message!(format!("{file}: "), self.message),
            file: Some(file.into()),
            ..self
        }
    }

    fn wrapping(kind: ErrorKind, cause: impl std::error::Error + Send + Sync + 'static) -> Self {
        Self::new(kind, cause.to_string()).caused_by(cause)
    }
}

fn io_kind(error: &io::Error) -> ErrorKind {
    if let Some(error) = error.get_ref().and_then(|inner| inner.downcast_ref()) {
        return engine_kind(error);
    }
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
        ZeroK
        | MaxDistance(_)
        | FailureProbability(_)
        | ExcludeSelfNeedsVertices
        | LiveWithOrigins => ErrorKind::Usage,
        UnknownTerminal { .. } | UnknownOrigin { .. } => ErrorKind::UnknownId,
        Overflow { .. } | OriginOverflow { .. } => ErrorKind::Overflow,
        TableTooLarge { .. } | OutOfMemory(_) => ErrorKind::OutOfMemory,
        Graph(error) => graph_kind(error),
        Threads(_) => ErrorKind::Io(io::ErrorKind::Other),
        Cancelled => ErrorKind::Cancelled,
        _ => ErrorKind::Input,
    }
}

impl From<knear_graph::Error> for Error {
    fn from(error: knear_graph::Error) -> Self {
        Self::wrapping(graph_kind(&error), error)
    }
}

impl From<knear_graph::WeightError> for Error {
    fn from(error: knear_graph::WeightError) -> Self {
        Self::wrapping(ErrorKind::Input, error)
    }
}

impl From<knear_engine::Error> for Error {
    fn from(error: knear_engine::Error) -> Self {
        Self::wrapping(engine_kind(&error), error)
    }
}

impl From<knear_engine::UnknownName> for Error {
    fn from(error: knear_engine::UnknownName) -> Self {
        Self::wrapping(ErrorKind::Usage, error)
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
        let (file, line) = (Some(error.file().into()), error.line());
        Self { file, line, ..Self::new(kind, error.message()).caused_by(error) }
    }
}

impl From<knear_store::Error> for Error {
    fn from(error: knear_store::Error) -> Self {
        match error {
            knear_store::Error::Io(error) => Self::system(error),
            knear_store::Error::OutOfMemory(_) => Self::wrapping(ErrorKind::OutOfMemory, error),
            _ => Self::wrapping(ErrorKind::Input, error),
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
            knear_geo::Error::Option { .. } => Self::wrapping(ErrorKind::Usage, error),
            _ => Self::input(error.message()).caused_by(error),
        }
    }
}

#[cfg(feature = "geo")]
impl From<knear_layer::Error> for Error {
    fn from(error: knear_layer::Error) -> Self {
        match error {
            knear_layer::Error::Io(error) => Self::system(error),
            knear_layer::Error::Table(error) => error.into(),
            knear_layer::Error::Input(message) => Self::input(message),
            knear_layer::Error::GeoJson(reason) => knear_geo::Error::GeoJson(reason).into(),
            knear_layer::Error::Feature { .. } => Self::wrapping(ErrorKind::Input, error),
        }
    }
}

#[cfg(feature = "geo")]
impl From<knear_served::catchments::Error> for Error {
    fn from(error: knear_served::catchments::Error) -> Self {
        use knear_served::catchments::Error::{Engine, MarginTooSmall, NoCoordinates};
        match error {
            Engine(error) => error.into(),
            NoCoordinates => knear_geo::Error::NoCoordinates.into(),
            MarginTooSmall(_) => {
                Self::usage(message!(format!("{error}; raise "), Hint::AreaMargin)).caused_by(error)
            }
        }
    }
}
