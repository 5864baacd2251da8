use std::path::{Path, PathBuf};

use knear_graph::Unit;
use knear_io::GraphReader;
use knear_store::Stored;

use crate::{Answer, Error, Format, Network};

pub(crate) mod read;

/// How to read a network. What is not set here is found from the file; where that would be a guess,
/// the error asks for it. An option that the file's format has no use for is an error.
///
/// A column is given by its name, in any case, or by its number from 1.
///
/// ```no_run
/// let options = knear::OpenOptions::new().weight("minutes").undirected(true);
/// let network = options.nodes("stops.csv").open("links.csv")?;
/// # Ok::<(), knear::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct OpenOptions {
    format: Option<Format>,
    reader: GraphReader,
    /// The flags given so far, to refuse those that the file has no use for.
    flags: Vec<&'static str>,
    pub(crate) weight: Option<String>,
    undirected: bool,
    nodes: Option<PathBuf>,
    unit: Option<Unit>,
    pub(crate) threads: usize,
    #[cfg(feature = "geo")]
    pub(crate) profile: crate::Profile,
    #[cfg(feature = "geo")]
    pub(crate) tags: Vec<crate::Tag>,
}

impl OpenOptions {
    /// Options that detect everything.
    pub fn new() -> Self {
        Self::default()
    }

    /// `--format`: sets the format, whatever the content and the name say.
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// `--source`: names the column of the vertices that arcs leave.
    pub fn source(self, column: &str) -> Self {
        self.reading("--source", |reader| reader.source(column))
    }

    /// `--target`: names the column of the vertices that arcs enter.
    pub fn target(self, column: &str) -> Self {
        self.reading("--target", |reader| reader.target(column))
    }

    /// `--weight`: names the column or GraphML attribute of the weights; `none` makes every arc
    /// weigh 1. For OpenStreetMap it is `length`, the default, or `time`.
    pub fn weight(self, column: &str) -> Self {
        Self { weight: Some(column.into()), ..self.reading("--weight", |r| r.weight(column)) }
    }

    /// `--reverse-weight`: names the column of the weights from target to source. A negative weight
    /// in either column then means that there is no such arc. `none` ignores `reverse_cost`.
    pub fn reverse_weight(self, column: &str) -> Self {
        self.reading("--reverse-weight", |reader| reader.reverse_weight(column))
    }

    /// `--no-header`: says that a text table's first row is an arc.
    pub fn headerless(self, headerless: bool) -> Self {
        self.reading("--no-header", |reader| reader.headerless(headerless))
            .flag("--no-header", headerless)
    }

    /// `--undirected`: makes every arc run both ways.
    pub fn undirected(self, undirected: bool) -> Self {
        Self { undirected, ..self.flag("--undirected", undirected) }
    }

    /// `--nodes`: takes the vertices' positions from a table or a DIMACS `.co` file.
    pub fn nodes(self, path: impl Into<PathBuf>) -> Self {
        Self { nodes: Some(path.into()), ..self.flag("--nodes", true) }
    }

    /// `--unit`: says what the weights measure, where the file does not.
    pub fn unit(self, unit: Unit) -> Self {
        Self { unit: Some(unit), ..self.flag("--unit", true) }
    }

    /// `--threads`: sets the most threads that decode. The default, 0, is one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// `--profile`: sets who travels the streets of an OpenStreetMap extract; walk by default.
    #[cfg(feature = "geo")]
    pub fn profile(self, profile: crate::Profile) -> Self {
        Self { profile, ..self.flag("--profile", true) }
    }

    /// `--tag`: also reads the extract's places that have this tag, for [`Network::tagged`].
    /// With several tags, any one is enough.
    #[cfg(feature = "geo")]
    pub fn tag(mut self, tag: crate::Tag) -> Self {
        self.tags.push(tag);
        self.flag("--tag", true)
    }

    fn reading(mut self, flag: &'static str, set: impl FnOnce(GraphReader) -> GraphReader) -> Self {
        self.reader = set(self.reader);
        self.flag(flag, true)
    }

    fn flag(mut self, flag: &'static str, is_given: bool) -> Self {
        self.flags.retain(|&other| other != flag);
        self.flags.extend(is_given.then_some(flag));
        self
    }

    /// Opens a network, gzipped or not. `-` is standard input.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Network, Error> {
        self.open_as(path.as_ref(), Opened::into_network)
    }

    /// Opens a file that may hold a network or an answer.
    pub fn open_any(&self, path: impl AsRef<Path>) -> Result<Opened, Error> {
        self.open_as(path.as_ref(), Ok)
    }
}

/// What a file holds. A caller must handle each kind, so this enum is exhaustive.
#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "it is matched at once, and never kept")]
pub enum Opened {
    /// A graph, from any format.
    Network(Network),
    /// A neighbor table, from a `.knear` file.
    Answer(Answer),
}

impl Opened {
    pub(crate) fn from_stored(stored: Stored) -> Result<Self, Error> {
        match stored {
            Stored::Graph(graph) => Network::from_stored(&graph).map(Self::Network),
            Stored::Table(table) => Ok(Self::Answer(Answer::from_stored(table))),
            _ => Err(Error::input("this is neither a graph nor a table; upgrade knear")),
        }
    }

    pub(crate) fn into_network(self) -> Result<Network, Error> {
        let Self::Network(network) = self else {
            return Err(Error::input(
                "this is a neighbor table, not a graph; `knear show` reads it",
            ));
        };
        Ok(network)
    }

    pub(crate) fn into_answer(self) -> Result<Answer, Error> {
        let Self::Answer(answer) = self else {
            return Err(Error::input(
                "this is a graph, not a neighbor table; `knear run -o TABLE.knear` makes one",
            ));
        };
        Ok(answer)
    }
}
