//! Finds a file's format, and hands it to the crate that reads that.

use std::{io::Cursor, path::Path};

use knear_graph::{Coordinates, message, message::Hint};
use knear_io::Input;
#[cfg(feature = "geo")]
use knear_layer::{Content, Layer};
use knear_store::Stored;

use super::input::{extract, own_format, seekable};
use crate::layer_path::shown_name;
use crate::{Answer, Error, Format, Network, OpenOptions, Opened, Warning, WarningKind};

const GRAPH_FLAGS: [Hint; 3] = [Hint::Undirected, Hint::Nodes, Hint::Unit];
const TABLE_FLAGS: [Hint; 4] = [Hint::Source, Hint::Target, Hint::ReverseWeight, Hint::NoHeader];
const LINE_FLAGS: [Hint; 2] = [Hint::Oneway, Hint::Tolerance];
const OSM_FLAGS: [Hint; 4] = [Hint::Profile, Hint::Tag, Hint::Category, Hint::NoFerries];

/// What a graph's file says of its coordinates.
#[derive(Clone, Copy, PartialEq)]
enum Stated {
    /// Only their size tells degrees from metres.
    Nothing,
    /// Whether they are degrees.
    Kind,
    /// As much as was known when the file was written.
    Settled,
    /// All there is to say: WGS 84, or the system that lines were measured in.
    Everything,
}

impl Stated {
    /// Whether the system of `coordinates` is still to be given or checked.
    fn leaves_open(self, coordinates: &Coordinates) -> bool {
        self != Self::Everything && (self != Self::Settled || coordinates.crs().is_none())
    }
}

impl Network {
    /// Opens a file of any format, gzipped or not; `-` is standard input. [`OpenOptions`] has more.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        OpenOptions::new().open(path)
    }

    /// Reads what [`Network::to_bytes`] gave.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Opened::from_stored(Stored::read(Cursor::new(bytes))?)?.into_network()
    }
}

impl Answer {
    /// Opens a `.knear` file that holds an answer.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        OpenOptions::new().open_answer(path.as_ref())
    }

    /// Reads what [`Answer::to_bytes`] gave.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Opened::from_stored(Stored::read(Cursor::new(bytes))?)?.into_answer()
    }
}

impl OpenOptions {
    /// Opens a network, gzipped or not. `-` is standard input, and `FILE:LAYER` picks a layer.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Network, Error> {
        self.open_as(path.as_ref(), Opened::into_network)
    }

    /// Opens a file that may hold a network or an answer.
    pub fn open_any(&self, path: impl AsRef<Path>) -> Result<Opened, Error> {
        self.open_as(path.as_ref(), Ok)
    }

    /// [`Answer::open`], with these options' progress.
    #[doc(hidden)]
    pub fn open_answer(&self, path: &Path) -> Result<Answer, Error> {
        self.clone().format(Format::Knear).open_as(path, Opened::into_answer)
    }

    fn open_as<T>(&self, path: &Path, narrow: fn(Opened) -> Result<T, Error>) -> Result<T, Error> {
        #[cfg(feature = "geo")]
        self.given_crs()?;
        let name = shown_name(path);
        #[cfg(feature = "geo")]
        let opened = self.network_content(path).and_then(|content| match content {
            Content::Layer(layer) => self.network_of_layer(layer, Some(&name)).map(Opened::Network),
            Content::Other(input) => self.read(input, path),
        });
        #[cfg(not(feature = "geo"))]
        let opened = self.input(path).and_then(|input| self.read(input, path));
        opened.and_then(narrow).map_err(|error| error.in_file(&name))
    }

    /// The network of a layer of lines, from the file `name` if there is one.
    #[cfg(feature = "geo")]
    #[doc(hidden)]
    pub fn network_of_layer(&self, layer: Layer, name: Option<&str>) -> Result<Network, Error> {
        self.refuse_flags("a layer of lines", |flag| {
            OSM_FLAGS.contains(&flag)
                || [Hint::Source, Hint::Target, Hint::NoHeader, Hint::Nodes].contains(&flag)
        })?;
        let network = crate::geo::network_of_layer(layer, self, self.given_crs()?, name)?;
        self.complete(network, Stated::Everything)
    }

    fn read(&self, input: Input, path: &Path) -> Result<Opened, Error> {
        let (network, stated) = match self.format.or_else(|| own_format(&input)) {
            Some(Format::Knear) => match self.read_stored(input, path)? {
                Opened::Network(network) => (network, Stated::Settled),
                answer => return Ok(answer),
            },
            Some(Format::OsmPbf) => (self.read_osm(input, path)?, Stated::Everything),
            Some(Format::Html) => {
                return Err(Error::input(
                    "a graph cannot be read from HTML; give an edge table, a layer of lines, \
                     GraphML or an .osm.pbf file",
                ));
            }
            #[cfg(not(feature = "geo"))]
            Some(format) if format.exchange().is_none() && format != Format::GeoParquet => {
                return super::input::without_geo(input, "");
            }
            format => self.read_exchange(input, format.and_then(Format::exchange))?,
        };
        // Only now, since a table that cannot be read may have been one of lines.
        self.refuse_flags("a graph that is not a layer of lines", |flag| {
            LINE_FLAGS.contains(&flag)
        })?;
        self.complete(network, stated).map(Opened::Network)
    }

    fn read_stored(&self, input: Input, path: &Path) -> Result<Opened, Error> {
        self.refuse_flags("a .knear file", |flag| !GRAPH_FLAGS.contains(&flag))?;
        let name = input.name().to_owned();
        let mut opened =
            Opened::from_stored(Stored::read(seekable(input, path, self.watcher())?)?)?;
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
        let source = extract(input, path)?;
        #[cfg(feature = "geo")]
        return crate::geo::read_osm(self, source);
        #[cfg(not(feature = "geo"))]
        super::input::without_geo(source, "")
    }

    fn read_exchange(
        &self,
        input: Input,
        format: Option<knear_io::Format>,
    ) -> Result<(Network, Stated), Error> {
        self.refuse_flags("a graph that is not an .osm.pbf file", |flag| {
            OSM_FLAGS.contains(&flag)
        })?;
        // OSMnx gives every graph this attribute.
        let has_osm_ids = input.head_text().contains("attr.name=\"osmid\"");
        let is_sheet = matches!(input.extension(), Some("xlsx" | "xlsm"));
        let reader = match format {
            Some(format) => self.reader.clone().format(format),
            None => self.reader.clone(),
        };
        let (graph, report) = reader.read(input)?;
        let mut network = Network::from(graph);
        // A workbook's sheet is read as CSV.
        network.source.detected =
            Some(report.to_string().replacen("CSV", "workbook", is_sheet.into()));
        network.source.warnings = Warning::all(WarningKind::Input, report.warnings());
        network.source.openstreetmap = has_osm_ids;
        Ok((network, if report.is_system_guessed() { Stated::Nothing } else { Stated::Kind }))
    }

    fn refuse_flags(&self, what: &str, is_useless: impl Fn(Hint) -> bool) -> Result<(), Error> {
        let Some(&flag) = self.flags.iter().find(|&&flag| is_useless(flag)) else { return Ok(()) };
        let way_out = match flag {
            Hint::Tag | Hint::Category => {
                message!("name the .osm.pbf file of the places as ", Hint::Terminals)
            }
            _ => message!("leave it out"),
        };
        Err(Error::usage(message!(flag, format!(" does not apply to {what}; "), way_out)))
    }

    /// Applies the options that go with every format.
    fn complete(&self, mut network: Network, stated: Stated) -> Result<Network, Error> {
        if self.undirected {
            network = network.undirected()?;
        }
        let own = network.graph().coordinates().cloned();
        if let Some(path) = &self.nodes {
            let (mut coordinates, is_guessed) = self.read_nodes(path, &mut network)?;
            // Nodes of no stated system are in that of the edges' geometry.
            let is_alike = |own: &&Coordinates| is_guessed && own.system() == coordinates.system();
            if let Some(crs) = own.as_ref().filter(is_alike).and_then(Coordinates::crs) {
                coordinates = coordinates.with_crs(crs);
            }
            network = network.with_coordinates(self.in_given_crs(&coordinates, is_guessed)?)?;
        } else if let Some(own) = own.filter(|own| stated.leaves_open(own)) {
            let coordinates = self.in_given_crs(&own, stated == Stated::Nothing)?;
            if coordinates.crs().is_some() {
                network = network.with_coordinates(coordinates)?;
            }
        }
        match (self.unit, network.graph().unit()) {
            (Some(given), Some(known)) if given != known => Err(Error::usage(message!(
                "the file gives its weights another unit; leave out ",
                Hint::Unit
            ))),
            (Some(given), _) => Ok(network.with_unit(given)),
            (None, _) => Ok(network),
        }
    }

    fn read_nodes(&self, path: &Path, network: &mut Network) -> Result<(Coordinates, bool), Error> {
        #[cfg(feature = "geo")]
        let system = self.given_crs()?.map(|crs| crs.system);
        #[cfg(not(feature = "geo"))]
        let system = None;
        let (coordinates, report) =
            knear_io::read_coordinates_in(self.input(path)?, network.ids(), system)?;
        network.source.warnings.extend(Warning::all(WarningKind::Input, report.warnings()));
        Ok((coordinates, report.is_system_guessed()))
    }

    fn in_given_crs(
        &self,
        coordinates: &Coordinates,
        _is_guessed: bool,
    ) -> Result<Coordinates, Error> {
        #[cfg(feature = "geo")]
        if let Some(crs) = self.given_crs()? {
            return crs.apply(coordinates, _is_guessed);
        }
        Ok(coordinates.clone())
    }
}
