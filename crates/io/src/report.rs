use std::fmt;

use knear_graph::{message, message::Message};

use crate::{Format, error::Place, input::Packing, sheet::Delimiter};

/// Something that a user should hear of, though the work was done.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    place: Place,
    kind: WarningKind,
    message: Message,
}

/// What a [`Warning`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WarningKind {
    /// The file does not say how to read it, and the likeliest way was taken.
    Assumed,
    /// A part of the file was not used.
    Skipped,
    /// The file may have been damaged before it was read.
    Suspect,
    /// The output format cannot hold everything as it is.
    Lossy,
    /// This many distinct ids got an apostrophe, lest a spreadsheet run them.
    FormulasGuarded(usize),
}

impl Warning {
    pub(crate) fn new(place: Place, kind: WarningKind, message: impl Into<Message>) -> Self {
        Self { place, kind, message: message.into() }
    }

    /// What it is about.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// The line, or the row of a Parquet file, counted from 1.
    pub fn line(&self) -> Option<u64> {
        self.place.line
    }

    /// Its text, with the hints still apart.
    #[doc(hidden)]
    pub fn message(&self) -> Message {
        message!(format!("{}: ", self.place), self.message.clone())
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message().fmt(f)
    }
}

/// What was detected and chosen in reading a file. It displays as one line, without the warnings.
#[derive(Clone, Debug, PartialEq)]
pub struct Report {
    pub(crate) format: Format,
    pub(crate) packings: Vec<Packing>,
    pub(crate) encoding: Option<&'static str>,
    pub(crate) delimiter: Option<Delimiter>,
    pub(crate) ends: Option<[String; 2]>,
    pub(crate) weight: Option<String>,
    pub(crate) reverse_weight: Option<String>,
    /// The columns that say which ways each row runs.
    pub(crate) directions: Vec<String>,
    pub(crate) unweighted: bool,
    pub(crate) undirected: bool,
    /// Whether only the size of the coordinates told degrees from metres.
    pub(crate) is_system_guessed: bool,
    pub(crate) warnings: Vec<Warning>,
}

impl Report {
    pub(crate) fn new(format: Format, packings: &[Packing]) -> Self {
        Self {
            format,
            packings: packings.into(),
            encoding: None,
            delimiter: None,
            ends: None,
            weight: None,
            reverse_weight: None,
            directions: Vec::new(),
            unweighted: false,
            undirected: false,
            is_system_guessed: false,
            warnings: Vec::new(),
        }
    }

    /// The format.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The encoding of a text file, such as `UTF-8`.
    pub fn encoding(&self) -> Option<&str> {
        self.encoding
    }

    /// The source and target columns of an edge table. With no header they are `1`, `2`, ...
    pub fn ends(&self) -> Option<[&str; 2]> {
        self.ends.as_ref().map(|ends| ends.each_ref().map(String::as_str))
    }

    /// The column or attribute that gave the weights, in a format that has a choice of them.
    pub fn weight(&self) -> Option<&str> {
        self.weight.as_deref()
    }

    /// The column that gave the weights from target to source.
    pub fn reverse_weight(&self) -> Option<&str> {
        self.reverse_weight.as_deref()
    }

    /// Whether every arc was given a weight of 1.
    pub fn is_unweighted(&self) -> bool {
        self.unweighted
    }

    /// Whether the file itself says that its edges run both ways.
    pub fn is_undirected(&self) -> bool {
        self.undirected
    }

    /// Whether only the size of the coordinates told degrees from metres.
    #[doc(hidden)]
    pub fn is_system_guessed(&self) -> bool {
        self.is_system_guessed
    }

    /// What a user should hear of.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let separator = match self.delimiter {
            Some(Delimiter::Byte(b';')) => Some("semicolons"),
            Some(Delimiter::Byte(b'|')) => Some("bars"),
            _ => None,
        };
        let encoding = self.encoding.filter(|&name| name != "UTF-8");
        let traits = [encoding, separator, self.undirected.then_some("undirected")];
        write!(f, "{}", self.format)?;
        self.packings.iter().try_for_each(|packing| write!(f, ", {packing}"))?;
        traits.into_iter().flatten().try_for_each(|word| write!(f, ", {word}"))?;
        if let Some([source, target]) = &self.ends {
            write!(f, "; arcs from column {source:?} to {target:?}")?;
        }
        if let Some(weight) = &self.weight {
            write!(f, "; weights from {weight:?}")?;
        }
        if let Some(reverse) = &self.reverse_weight {
            write!(f, "; reverse weights from {reverse:?}")?;
        }
        if !self.directions.is_empty() {
            write!(f, "; directions from {}", crate::error::listed(&self.directions))?;
        }
        if self.unweighted { write!(f, "; every arc weighs 1") } else { Ok(()) }
    }
}
