//! From a path to whatever the file holds.

use std::fs::File;
use std::io::{Cursor, Read, Seek};
use std::path::{Path, PathBuf};

use knear_graph::Unit;
use knear_io::{GraphReader, Input};
use knear_store::Stored;

use crate::{Answer, Error, Format, Network, Warning, WarningKind};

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
    /// The flags given so far that only some formats have a use for.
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

const OSM_FLAGS: [&str; 2] = ["--profile", "--tag"];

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
        let mut options = self.reading("--no-header", |reader| reader.headerless(headerless));
        options.flags.retain(|&flag| headerless || flag != "--no-header");
        options
    }

    /// `--undirected`: makes every arc run both ways.
    pub fn undirected(self, undirected: bool) -> Self {
        Self { undirected, ..self }
    }

    /// `--nodes`: takes the vertices' positions from a table or a DIMACS `.co` file.
    pub fn nodes(self, path: impl Into<PathBuf>) -> Self {
        Self { nodes: Some(path.into()), ..self }
    }

    /// `--unit`: says what the weights measure, where the file does not.
    pub fn unit(self, unit: Unit) -> Self {
        Self { unit: Some(unit), ..self }
    }

    /// `--threads`: sets the most threads that decode. The default, 0, is one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// `--profile`: sets who travels the streets of an OpenStreetMap extract; walk by default.
    #[cfg(feature = "geo")]
    pub fn profile(mut self, profile: crate::Profile) -> Self {
        self.flags.push("--profile");
        Self { profile, ..self }
    }

    /// `--tag`: also reads the extract's places that have this tag, for [`Network::tagged`].
    /// With several tags, any one is enough.
    #[cfg(feature = "geo")]
    pub fn tag(mut self, tag: crate::Tag) -> Self {
        self.flags.push("--tag");
        self.tags.push(tag);
        self
    }

    fn reading(mut self, flag: &'static str, set: impl FnOnce(GraphReader) -> GraphReader) -> Self {
        self.flags.push(flag);
        Self { reader: set(self.reader), ..self }
    }

    /// Opens a network, gzipped or not. `-` is standard input.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Network, Error> {
        self.open_as(path.as_ref(), Opened::into_network)
    }

    /// Opens a file that may hold a network or an answer.
    pub fn open_any(&self, path: impl AsRef<Path>) -> Result<Opened, Error> {
        self.open_as(path.as_ref(), Ok)
    }

    pub(crate) fn open_as<T>(
        &self,
        path: &Path,
        narrow: fn(Opened) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let input = Input::open(path)?;
        let name = input.name().to_owned();
        self.read(input, path).and_then(narrow).map_err(|error| error.in_file(&name))
    }

    fn read(&self, input: Input, path: &Path) -> Result<Opened, Error> {
        let network = match self.format.or_else(|| own_format(&input)) {
            Some(Format::Knear) => match self.read_stored(input, path)? {
                Opened::Network(network) => network,
                answer => return Ok(answer),
            },
            Some(Format::OsmPbf) => self.read_osm(input, path)?,
            Some(format) if format.is_map() => {
                return Err(Error::input(format!(
                    "a graph cannot be read from {format}; give an edge table, GraphML or an \
                     .osm.pbf file as the graph, and points as --terminals or --from"
                )));
            }
            format => self.read_exchange(input, format.and_then(Format::exchange))?,
        };
        self.complete(network).map(Opened::Network)
    }

    fn read_stored(&self, input: Input, path: &Path) -> Result<Opened, Error> {
        self.refuse_flags("a .knear file", |_| true)?;
        let mut opened = Opened::from_stored(Stored::read(seekable(input, path)?)?)?;
        if let Opened::Network(network) = &mut opened {
            network.source.detected = Some("knear graph".into());
        }
        Ok(opened)
    }

    fn read_osm(&self, input: Input, path: &Path) -> Result<Network, Error> {
        self.refuse_flags("OpenStreetMap", |flag| {
            flag != "--weight" && !OSM_FLAGS.contains(&flag)
        })?;
        let source = seekable(input, path)?;
        #[cfg(feature = "geo")]
        return crate::geo::read_osm(self, source);
        #[cfg(not(feature = "geo"))]
        without_geo(source)
    }

    fn read_exchange(
        &self,
        input: Input,
        format: Option<knear_io::Format>,
    ) -> Result<Network, Error> {
        self.refuse_flags("a graph that is not an .osm.pbf file", |flag| {
            OSM_FLAGS.contains(&flag)
        })?;
        // OSMnx gives every graph this attribute.
        let has_osm_ids = input.head_text().contains("attr.name=\"osmid\"");
        let reader = format.into_iter().fold(self.reader.clone(), GraphReader::format);
        let (graph, report) = reader.read(input)?;
        let mut network = Network::from(graph);
        network.source.detected = Some(report.to_string());
        network.source.warnings = Warning::all(WarningKind::Input, report.warnings());
        network.source.openstreetmap = has_osm_ids;
        Ok(network)
    }

    fn refuse_flags(&self, what: &str, is_useless: impl Fn(&str) -> bool) -> Result<(), Error> {
        let Some(&flag) = self.flags.iter().find(|flag| is_useless(flag)) else { return Ok(()) };
        let way_out = match flag {
            "--tag" => "name the .osm.pbf file of the places as --terminals",
            _ => "leave it out",
        };
        Err(Error::usage(format!("{flag} does not apply to {what}; {way_out}")))
    }

    /// Applies the options that go with every format.
    fn complete(&self, mut network: Network) -> Result<Network, Error> {
        if self.undirected {
            network = network.undirected()?;
        }
        if let Some(path) = &self.nodes {
            let (coordinates, report) =
                knear_io::read_coordinates(Input::open(path)?, network.ids())?;
            network.source.warnings.extend(Warning::all(WarningKind::Input, report.warnings()));
            network = network.with_coordinates(coordinates)?;
        }
        match (self.unit, network.graph().unit()) {
            (Some(given), Some(known)) if given != known => {
                Err(Error::usage("the file gives its weights another unit; leave out --unit"))
            }
            (given, _) => Ok(given.into_iter().fold(network, Network::with_unit)),
        }
    }
}

/// What a file holds.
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

/// The format of a file that is not for `knear-io`. Content counts for more than the name.
pub(crate) fn own_format(input: &Input) -> Option<Format> {
    const PBF_START: &[u8] = b"\x0a\x09OSMHeader";
    let (head, text) = (input.head(), || input.head_text());
    if head.starts_with(&knear_store::MAGIC) {
        Some(Format::Knear)
    } else if head.get(4..).is_some_and(|head| head.starts_with(PBF_START)) {
        Some(Format::OsmPbf)
    } else if text()
        .trim_start()
        .strip_prefix('{')
        .is_some_and(|it| it.trim_start().starts_with('"'))
    {
        Some(Format::GeoJson)
    } else {
        match input.extension()? {
            "osm" => Some(Format::OsmPbf),
            other => Format::from_extension(other).filter(|format| format.exchange().is_none()),
        }
    }
}

pub(crate) trait Seekable: Read + Seek + Send {}
impl<T: Read + Seek + Send> Seekable for T {}

/// The file itself if it is a plain one, else its bytes in memory.
fn seekable(input: Input, path: &Path) -> Result<Box<dyn Seekable>, Error> {
    if !input.is_gzipped() && path != Path::new("-") && path.is_file() {
        let mut file = File::open(path).map_err(Error::system)?;
        file.rewind().map_err(Error::system)?;
        return Ok(Box::new(file));
    }
    Ok(Box::new(Cursor::new(input.into_bytes()?)))
}

/// The error for `_data` that only the feature `geo` can use.
#[cfg(not(feature = "geo"))]
pub(crate) fn without_geo<T, U>(_data: T) -> Result<U, Error> {
    Err(Error::input("this build has no OpenStreetMap or points; build it with the feature `geo`"))
}
