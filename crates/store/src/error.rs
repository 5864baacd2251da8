use knear_graph::OutOfMemory;

use crate::VERSION;

/// Why a `.knear` file could not be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The system would not give the bytes.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// The file does not start with [`MAGIC`](crate::MAGIC).
    #[error("not a .knear file, or its start is damaged; `knear convert` makes such files")]
    NotKnear,
    /// The file is of a format version that this release does not know.
    #[error(
        "the file has format version {0}, and this release reads up to version {VERSION}; upgrade knear, or write the file again with this release"
    )]
    Version(u32),
    /// The file is shorter than its content declares.
    #[error("the file ends too early: it is cut short or damaged; copy or write it again")]
    CutShort,
    /// The bytes are not those that were written.
    #[error("the checksum does not match: the file is damaged; copy or write it again")]
    Checksum,
    /// The bytes are as they were written, but break the named rule.
    #[error("the content is invalid ({0}); write the file again")]
    Invalid(String),
    /// The content does not fit in memory.
    #[error("the content {0}")]
    OutOfMemory(#[from] OutOfMemory),
}

impl From<knear_graph::Error> for Error {
    fn from(error: knear_graph::Error) -> Self {
        match error {
            knear_graph::Error::OutOfMemory(memory) => Self::OutOfMemory(memory),
            error => Self::Invalid(error.to_string()),
        }
    }
}

impl From<knear_engine::Error> for Error {
    fn from(error: knear_engine::Error) -> Self {
        match error {
            knear_engine::Error::OutOfMemory(memory)
            | knear_engine::Error::TableTooLarge { memory, .. } => Self::OutOfMemory(memory),
            error => Self::Invalid(error.to_string()),
        }
    }
}

pub(crate) fn require(holds: bool, rule: &str) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::Invalid(rule.into())) }
}
