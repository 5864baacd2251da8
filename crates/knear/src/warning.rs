use std::fmt;

use knear_graph::{message, message::Message};

/// Something that a user should hear of, though the work was done.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    kind: WarningKind,
    message: Message,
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
    /// Points joined the streets, but their rows are empty.
    Unreached,
}

impl Warning {
    /// What it is about.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// Its text, with the hints still apart.
    #[doc(hidden)]
    pub fn message(&self) -> &Message {
        &self.message
    }

    pub(crate) fn new(kind: WarningKind, message: impl Into<Message>) -> Self {
        Self { kind, message: message.into() }
    }

    pub(crate) fn in_file(&self, file: &str) -> Self {
        Self::new(self.kind, message!(format!("{file}: "), self.message.clone()))
    }

    pub(crate) fn in_category(&self, name: &str) -> Self {
        Self::new(self.kind, message!(format!("category {name:?}: "), self.message.clone()))
    }

    pub(crate) fn no_place(category: &str, reason: impl Into<Message>) -> Self {
        let problem = format!("category {category:?} has no place, so nobody reaches one: ");
        Self::new(WarningKind::Input, message!(problem, reason))
    }

    pub(crate) fn all(kind: WarningKind, warnings: &[knear_io::Warning]) -> Vec<Self> {
        warnings.iter().map(|warning| Self::new(kind, warning.message())).collect()
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message.fmt(f)
    }
}
