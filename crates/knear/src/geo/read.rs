//! Streets and points, from files and from memory.

use std::io::{Read, Seek};

use knear_geo::{Metric, OsmReader, PlacesBuilder, Tag};
use knear_graph::{CoordinateSystem, Id, message, message::Hint};

use super::crs::GivenCrs;
use crate::places::Kind;
use crate::{Categories, Error, Network, OpenOptions, Places, Warning, WarningKind};

impl Places {
    /// Points, from `(id, name, [x, y])` with the longitude first. A request snaps each to a
    /// street. Points that share an id are the entrances of one place.
    ///
    /// With no `system`, they are taken to be in the network's coordinates; see [`Places::with_crs`].
    pub fn points<'a>(
        system: Option<CoordinateSystem>,
        points: impl IntoIterator<Item = (impl Into<Id<'a>>, Option<&'a str>, [f64; 2])>,
    ) -> Result<Self, Error> {
        let mut layer = PlacesBuilder::new();
        if let Some(system) = system {
            layer = layer.system(system);
        }
        points.into_iter().try_for_each(|(id, name, position)| layer.add(id, name, position))?;
        Self::from_layer(layer)
    }

    /// `--crs`: names the coordinate reference system of points that state none, by a code such as
    /// `EPSG:2263`, WKT or a PROJ string. A request reprojects them to meet the network.
    pub fn with_crs(mut self, crs: &str) -> Result<Self, Error> {
        let GivenCrs { name, system } = GivenCrs::new(crs)?;
        if let Kind::Points(points) = &mut self.kind {
            *points = points.or_in(system, name);
        }
        Ok(self)
    }

    /// The features of a layer.
    #[doc(hidden)]
    pub fn from_layer(layer: PlacesBuilder) -> Result<Self, Error> {
        Ok(Self::of_points(layer.build()?))
    }

    pub(super) fn of_points(points: knear_geo::Places) -> Self {
        let warnings =
            points.warnings().iter().map(|it| Warning::new(WarningKind::Input, it.message()));
        Self { warnings: warnings.collect(), ..Self::new(Kind::Points(points)) }
    }
}

/// The places of some `rows` of `table`.
pub(crate) fn points_of_table<'a>(
    table: &'a knear_io::Points,
    rows: impl IntoIterator<Item = &'a knear_io::Point>,
) -> Result<Places, Error> {
    let points = rows.into_iter();
    let points = points.map(|point| (table.ids().id(point.id()), point.name(), point.position()));
    Places::points(table.system(), points)
}

impl Categories {
    /// [`Places::with_crs`] for each.
    pub fn with_crs(mut self, crs: &str) -> Result<Self, Error> {
        for (_, places) in &mut self.list {
            *places = places.take().map(|places| places.with_crs(crs)).transpose()?;
        }
        Ok(self)
    }
}

pub(crate) fn read_osm(
    options: &OpenOptions,
    source: impl Read + Seek + Send,
) -> Result<Network, Error> {
    let metric = options.weight.as_deref().map_or(Ok(Metric::default()), str::parse)?;
    let extract = reader(options)?.profile(options.profile).metric(metric).read(source)?;
    let mut network = Network::from(extract.graph().clone());
    network.source.tagged =
        (!options.tags.is_empty()).then(|| tagged(extract.places().clone(), &options.tags));
    network.source.categories =
        (!options.categories.is_empty()).then(|| categories(extract.categories(), options));
    let ferries = if options.without_ferries { "; no ferries" } else { "" };
    network.source.detected =
        Some(format!("OpenStreetMap; profile {}; weighted by {metric}{ferries}", options.profile));
    network.source.openstreetmap = true;
    Ok(network)
}

/// The places of an extract, without its streets.
pub(crate) fn read_tagged(
    options: &OpenOptions,
    source: impl Read + Seek + Send,
) -> Result<Places, Error> {
    Ok(tagged(reader(options)?.read_places(source)?, &options.tags))
}

/// Its categories, likewise.
pub(crate) fn read_categories(
    options: &OpenOptions,
    source: impl Read + Seek + Send,
) -> Result<Categories, Error> {
    Ok(categories(&reader(options)?.read_categories(source)?, options))
}

fn reader(options: &OpenOptions) -> Result<OsmReader, Error> {
    if !options.tags.is_empty() && !options.categories.is_empty() {
        return Err(Error::usage(message!(
            Hint::Tag,
            " does not go with ",
            Hint::Category,
            "; give each tag a category"
        )));
    }
    let reader = OsmReader::new().ferries(!options.without_ferries).threads(options.threads);
    let reader = options.categories.iter().fold(reader, |reader, (_, tags)| reader.category(tags));
    Ok(options.tags.iter().cloned().fold(reader.progress(options.progress.clone()), OsmReader::tag))
}

fn categories(found: &[Result<knear_geo::Places, String>], options: &OpenOptions) -> Categories {
    let mut categories = Categories::new();
    for ((name, tags), found) in options.categories.iter().zip(found) {
        categories = match found {
            Ok(points) => categories.with(name, tagged(points.clone(), tags)),
            Err(reason) => categories.with_empty(name, reason),
        };
    }
    categories
}

fn tagged(points: knear_geo::Places, tags: &[Tag]) -> Places {
    let tags: Vec<_> = tags.iter().map(Tag::to_string).collect();
    Places { are_tagged: true, ..Places::of_points(points).labeled(&tags.join(", ")) }
}
