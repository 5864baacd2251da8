//! Streets and points, from files and from memory.

use std::path::Path;

use knear_geo::{Metric, OsmReader, PlacesBuilder, Tag};
use knear_graph::{CoordinateSystem, Id};
use knear_io::Input;

use crate::open::read::{Seekable, own_format, seekable};
use crate::places::Kind;
use crate::{Error, Format, Network, OpenOptions, Places, Warning, WarningKind};

impl Places {
    /// Points, from `(id, name, [x, y])` with the longitude first. A request snaps each to its
    /// nearest edge. Points that share an id are the entrances of one place.
    ///
    /// With no `system`, the coordinates are taken to be of the network's kind.
    pub fn points<'a>(
        system: Option<CoordinateSystem>,
        points: impl IntoIterator<Item = (impl Into<Id<'a>>, Option<&'a str>, [f64; 2])>,
    ) -> Result<Self, Error> {
        let mut builder = system.into_iter().fold(PlacesBuilder::new(), PlacesBuilder::system);
        points.into_iter().try_for_each(|(id, name, position)| builder.add(id, name, position))?;
        Ok(Self::new(Kind::Points(builder.build()?)))
    }

    /// The places of an OpenStreetMap extract that have one of these tags. To read the streets too,
    /// [`OpenOptions::tag`] is faster.
    pub fn open_tagged(
        path: impl AsRef<Path>,
        tags: impl IntoIterator<Item = Tag>,
    ) -> Result<Self, Error> {
        let (path, input) = (path.as_ref(), Input::open(&path)?);
        let name = input.name().to_owned();
        let read = || {
            if own_format(&input) != Some(Format::OsmPbf) {
                return Err(Error::usage(
                    "--tag picks places from an .osm.pbf file, and this is none; leave out one of the two",
                ));
            }
            let options = tags.into_iter().fold(OpenOptions::new(), OpenOptions::tag);
            let tagged = read_osm(&options, seekable(input, path)?)?.source.tagged;
            tagged.ok_or_else(|| Error::usage("there is no tag; give at least one"))
        };
        read().map_err(|error| error.in_file(&name))
    }
}

pub(crate) fn points_of_table(table: &knear_io::Points) -> Result<Places, Error> {
    let points = table.as_slice().iter();
    let points = points.map(|point| (table.ids().id(point.id()), point.name(), point.position()));
    Places::points(table.system(), points)
}

pub(crate) fn points_of_geojson(input: Input) -> Result<Places, Error> {
    let name = input.name().to_owned();
    let (text, warnings) = input.into_text()?;
    let mut places = labeled(knear_geo::Places::from_geojson(&text)?, name);
    places.warnings.extend(Warning::all(WarningKind::Input, &warnings));
    Ok(places)
}

pub(crate) fn read_osm(options: &OpenOptions, source: impl Seekable) -> Result<Network, Error> {
    let metric = options.weight.as_deref().map_or(Ok(Metric::default()), str::parse)?;
    let reader = OsmReader::new().profile(options.profile).metric(metric).threads(options.threads);
    let extract = options.tags.iter().cloned().fold(reader, OsmReader::tag).read(source)?;

    let mut network = Network::from(extract.graph().clone());
    let tags: Vec<_> = options.tags.iter().map(Tag::to_string).collect();
    network.source.tagged = (!tags.is_empty())
        .then(|| Places { are_tagged: true, ..labeled(extract.places().clone(), tags.join(", ")) });
    network.source.detected =
        Some(format!("OpenStreetMap; profile {}; weighted by {metric}", options.profile));
    network.source.openstreetmap = true;
    Ok(network)
}

fn labeled(points: knear_geo::Places, label: String) -> Places {
    let warn = |warning| Warning::new(WarningKind::Input, warning).in_file(&label);
    let warnings = points.warnings().iter().map(warn).collect();
    Places { label: Some(label), warnings, ..Places::new(Kind::Points(points)) }
}
