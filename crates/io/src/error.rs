use std::{fmt, io};

use knear_graph::message::Message;
use knear_graph::{OutOfMemory, WeightError, message};

/// Why a file could not be read or written. It names the file and, where there is one, the line.
#[derive(Debug)]
pub struct Error(Box<Details>);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message().fmt(f)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.kind().source()
    }
}

#[derive(Debug)]
struct Details {
    place: Place,
    fault: Fault,
}

impl Error {
    /// The file's name as it was given.
    pub fn file(&self) -> &str {
        &self.0.place.file
    }

    /// The line, or the row of a Parquet file, counted from 1.
    pub fn line(&self) -> Option<u64> {
        self.0.place.line
    }

    /// What went wrong.
    pub fn kind(&self) -> &ErrorKind {
        &self.0.fault.0.0
    }

    /// Its text, with the hints still apart.
    #[doc(hidden)]
    pub fn message(&self) -> Message {
        message!(format!("{}: ", self.0.place), self.0.fault.0.1.clone())
    }

    /// Whether the reader of the output has gone away, as `head` does.
    pub fn is_broken_pipe(&self) -> bool {
        matches!(self.kind(), ErrorKind::Io(error) if error.kind() == io::ErrorKind::BrokenPipe)
    }
}

/// What went wrong with a file. Each text gives the value and the way out.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The system could not open, read or write it.
    #[error("{0}")]
    Io(#[from] io::Error),
    /// It is empty, cut off, or breaks the rules of its format.
    #[error("{0}")]
    Malformed(String),
    /// It can be read in more than one way, or lacks a column that was asked for.
    #[error("{0}")]
    Ambiguous(String),
    /// Its format, or a part of that format, is not handled.
    #[error("{0}")]
    Unsupported(String),
    /// It is beyond a stated limit.
    #[error("{0}")]
    Limit(String),
    /// It names this vertex, which the graph does not have.
    #[error("vertex {} is not in the graph; use the ids of the graph's file", Quoted(.0))]
    UnknownVertex(String),
    /// It holds a value that cannot be a weight or an offset.
    #[error("{column} {error}")]
    #[non_exhaustive]
    Value {
        /// The column or attribute that holds the value.
        column: String,
        /// What is wrong with it.
        #[source]
        error: WeightError,
    },
    /// The graph that it describes cannot be built.
    #[error("{0}")]
    Graph(#[from] knear_graph::Error),
}

impl From<OutOfMemory> for ErrorKind {
    fn from(shortage: OutOfMemory) -> Self {
        Self::Io(shortage.into())
    }
}

/// What went wrong, before it is known where. It keeps the hints that its kind has only as text.
#[derive(Debug)]
#[cfg_attr(not(feature = "xml"), allow(unreachable_pub))]
pub struct Fault(Box<(ErrorKind, Message)>);

#[cfg_attr(not(feature = "xml"), allow(unreachable_pub))]
impl Fault {
    /// The file breaks the rules of its format.
    pub fn malformed(message: impl Into<Message>) -> Self {
        Self::saying(ErrorKind::Malformed, message.into())
    }

    pub(crate) fn ambiguous(message: impl Into<Message>) -> Self {
        Self::saying(ErrorKind::Ambiguous, message.into())
    }

    /// The file is of a kind that is not read.
    pub fn unsupported(message: impl Into<Message>) -> Self {
        Self::saying(ErrorKind::Unsupported, message.into())
    }

    /// The file is beyond a stated limit.
    pub fn limit(message: impl Into<Message>) -> Self {
        Self::saying(ErrorKind::Limit, message.into())
    }

    pub(crate) fn value(column: &str, error: WeightError) -> Self {
        ErrorKind::Value { column: column.into(), error }.into()
    }

    pub(crate) fn is_negative_value(&self) -> bool {
        matches!(self.0.0, ErrorKind::Value { error: WeightError::Negative(_), .. })
    }

    fn saying(kind: fn(String) -> ErrorKind, message: Message) -> Self {
        Self(Box::new((kind(message.to_string()), message)))
    }
}

impl<K: Into<ErrorKind>> From<K> for Fault {
    #[cold]
    fn from(kind: K) -> Self {
        let kind = kind.into();
        let message = kind.to_string().into();
        Self(Box::new((kind, message)))
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.1.fmt(f)
    }
}

/// A file, or a line of one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub(crate) file: String,
    pub(crate) line: Option<u64>,
    /// What the file has in place of lines.
    pub(crate) unit: &'static str,
}

impl Place {
    pub(crate) fn new(file: impl Into<String>) -> Self {
        Self { file: file.into(), line: None, unit: "line" }
    }

    pub(crate) fn at(&self, line: u64) -> Self {
        Self { line: Some(line), ..self.clone() }
    }

    #[cold]
    pub(crate) fn error(&self, fault: impl Into<Fault>) -> Error {
        Error(Box::new(Details { place: self.clone(), fault: fault.into() }))
    }

    pub(crate) fn malformed(&self, message: impl Into<Message>) -> Error {
        self.error(Fault::malformed(message))
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file)?;
        self.line.map_or(Ok(()), |line| write!(f, ", {} {line}", self.unit))
    }
}

/// A value from a file, escaped and short enough for a message.
pub(crate) struct Quoted<'a>(pub(crate) &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.char_indices().nth(80) {
            Some((end, _)) => write!(f, "{:?}...", &self.0[..end]),
            None => write!(f, "{:?}", self.0),
        }
    }
}

/// Names for a message: `"a", "b", "c"`.
pub(crate) fn listed<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> String {
    let mut names = names.into_iter().map(|name| Quoted(name.as_ref()).to_string());
    let shown = names.by_ref().take(40).collect::<Vec<_>>().join(", ");
    if names.next().is_some() { shown + ", ..." } else { shown }
}
