use std::{fmt, io};

use knear_graph::{memory::OutOfMemory, message::Message};

/// Why a layer could not be read or written. The caller knows the file's name and adds it.
#[derive(Debug)]
pub enum Error {
    /// The system failed, memory ran out, or the work was cancelled.
    Io(io::Error),
    /// The file is damaged, ambiguous or beyond a limit.
    Input(Message),
    /// Text is not GeoJSON, for the given reason.
    GeoJson(String),
    /// A feature cannot be used.
    Feature {
        /// Its position in the file, from 1.
        number: usize,
        /// What is wrong, and the way out.
        problem: String,
    },
    /// A table or a stream could not be read.
    Table(knear_io::Error),
}

impl Error {
    pub(crate) fn input(message: impl Into<Message>) -> Self {
        Self::Input(message.into())
    }

    pub(crate) fn damaged(what: &str, detail: impl fmt::Display) -> Self {
        let detail: String = detail.to_string().chars().take(200).collect();
        let detail = detail.replace(char::is_control, " ");
        Self::input(format!("the {what} is cut off or damaged ({detail}); export it again"))
    }

    /// The error of a stream that may end early or fail its checksum.
    pub(crate) fn reading(what: &str, error: io::Error) -> Self {
        use io::ErrorKind::{InvalidData, InvalidInput, UnexpectedEof, Unsupported};
        match error.kind() {
            InvalidData | InvalidInput | UnexpectedEof => Self::damaged(what, error),
            Unsupported => Self::input(format!("{error}; unpack the archive first")),
            _ => Self::Io(error),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            Self::Input(message) => message.fmt(f),
            Self::GeoJson(reason) => write!(f, "not GeoJSON: {reason}"),
            Self::Feature { number, problem } => write!(f, "feature {number} {problem}"),
            Self::Table(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl From<knear_io::Error> for Error {
    fn from(error: knear_io::Error) -> Self {
        Self::Table(error)
    }
}

impl From<OutOfMemory> for Error {
    fn from(shortage: OutOfMemory) -> Self {
        Self::Io(shortage.into())
    }
}

/// A value from a file, escaped and short enough for a message.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(80) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// Names for a message: `"a", "b", "c"`.
pub(crate) fn listed<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> String {
    let mut names = names.into_iter().map(|name| quoted(name.as_ref()));
    let shown = names.by_ref().take(40).collect::<Vec<_>>().join(", ");
    if names.next().is_some() { shown + ", ..." } else { shown }
}
