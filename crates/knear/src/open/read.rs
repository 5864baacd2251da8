//! Finds a file's format, and hands it to the crate that reads that.

use std::fs::File;
use std::io::{Cursor, Read, Seek};
use std::path::Path;

use knear_io::{GraphReader, Input};
use knear_store::Stored;

use crate::{Error, Format, Network, OpenOptions, Opened, Warning, WarningKind};

const GRAPH_FLAGS: [&str; 3] = ["--undirected", "--nodes", "--unit"];
const TABLE_FLAGS: [&str; 4] = ["--source", "--target", "--reverse-weight", "--no-header"];
const OSM_FLAGS: [&str; 2] = ["--profile", "--tag"];

impl OpenOptions {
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
                return Err(Error::input(
                    "a graph cannot be read from JSON or HTML; give an edge table, GraphML or an \
                     .osm.pbf file as the graph, and points as --terminals or --from",
                ));
            }
            format => self.read_exchange(input, format.and_then(Format::exchange))?,
        };
        self.complete(network).map(Opened::Network)
    }

    fn read_stored(&self, input: Input, path: &Path) -> Result<Opened, Error> {
        self.refuse_flags("a .knear file", |flag| !GRAPH_FLAGS.contains(&flag))?;
        let name = input.name().to_owned();
        let mut opened = Opened::from_stored(Stored::read(seekable(input, path)?)?)?;
        match &mut opened {
            Opened::Network(Network { source, .. }) => {
                source.detected = Some("knear graph".into());
                source.warnings.iter_mut().for_each(|warning| *warning = warning.in_file(&name));
            }
            Opened::Answer(_) => self.refuse_flags("a table", |_| true)?,
        }
        Ok(opened)
    }

    fn read_osm(&self, input: Input, path: &Path) -> Result<Network, Error> {
        self.refuse_flags("OpenStreetMap", |flag| TABLE_FLAGS.contains(&flag))?;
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

/// The format of a file that is not for `knear-io`. Content counts for more than the name.
pub(crate) fn own_format(input: &Input) -> Option<Format> {
    const PBF_START: &[u8] = b"\x0a\x09OSMHeader";
    let head = input.head();
    if head.starts_with(&knear_store::MAGIC) {
        Some(Format::Knear)
    } else if head.get(4..).is_some_and(|head| head.starts_with(PBF_START)) {
        Some(Format::OsmPbf)
    } else if is_json(&input.head_text()) {
        Some(Format::GeoJson)
    } else {
        match input.extension()? {
            "osm" => Some(Format::OsmPbf),
            other => Format::from_extension(other).filter(|format| format.exchange().is_none()),
        }
    }
}

fn is_json(text: &str) -> bool {
    text.chars().filter(|letter| !letter.is_whitespace()).take(2).eq(['{', '"'])
}

pub(crate) trait Seekable: Read + Seek + Send {}
impl<T: Read + Seek + Send> Seekable for T {}

/// The file itself if it is a plain one, else its bytes in memory.
pub(crate) fn seekable(input: Input, path: &Path) -> Result<Box<dyn Seekable>, Error> {
    if !input.is_gzipped() && path != Path::new("-") && path.is_file() {
        // On some systems, opening /dev/stdin again goes on where the first reader stopped.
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
