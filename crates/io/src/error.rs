use std::{fmt, io};

use knear_graph::WeightError;

/// Why a file could not be read or written. It names the file and, where there is one, the line.
#[derive(Debug, thiserror::Error)]
#[error("{}: {}", .0.place, .0.kind)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    place: Place,
    kind: ErrorKind,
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
        &self.0.kind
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
        error: WeightError,
    },
    /// The graph that it describes cannot be built.
    #[error("{0}")]
    Graph(#[from] knear_graph::Error),
}

impl ErrorKind {
    pub(crate) fn value(column: &str, error: WeightError) -> Self {
        Self::Value { column: column.into(), error }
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
    pub(crate) fn error(&self, kind: impl Into<ErrorKind>) -> Error {
        Error(Box::new(Details { place: self.clone(), kind: kind.into() }))
    }

    pub(crate) fn malformed(&self, message: impl Into<String>) -> Error {
        self.error(ErrorKind::Malformed(message.into()))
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
