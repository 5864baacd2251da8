use std::fmt;

/// Something that a user should hear of, though the work was done.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    kind: WarningKind,
    message: String,
}

/// What a [`Warning`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WarningKind {
    /// Reading a file took an assumption, or passed something over.
    Input,
    /// Points are too far from every edge, and were left out.
    LeftOut,
    /// The file that was written does not hold everything just as it is.
    Output,
}

impl Warning {
    /// What it is about.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    pub(crate) fn new(kind: WarningKind, message: impl fmt::Display) -> Self {
        Self { kind, message: message.to_string() }
    }

    pub(crate) fn in_file(&self, file: &str) -> Self {
        Self::new(self.kind, format_args!("{file}: {self}"))
    }

    pub(crate) fn all(kind: WarningKind, warnings: &[knear_io::Warning]) -> Vec<Self> {
        warnings.iter().map(|warning| Self::new(kind, warning)).collect()
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
