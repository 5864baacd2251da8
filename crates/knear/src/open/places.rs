//! Terminals and origins from a file.

use std::path::Path;

use knear_graph::{Ids, message, message::Hint};
use knear_io::{Input, Locations, Report};
#[cfg(feature = "geo")]
use knear_layer::{Content, PlaceTable, Purpose};

use super::input::own_format;
use crate::entrances::Entrances;
#[cfg(feature = "geo")]
use crate::geo::{places_of_layer, points_of_table};
use crate::layer_path::shown_name;
use crate::{Error, Format, Network, OpenOptions, Places, Warning, WarningKind};

impl Places {
    /// Reads one vertex id a line; a table with `vertex` and optionally `id` and `offset`; a table
    /// with `lon` and `lat`, `x` and `y`, or a geometry; or a layer of any GIS format. `-` is
    /// standard input, and `FILE:LAYER` picks a layer or a sheet.
    pub fn open(network: &Network, path: impl AsRef<Path>) -> Result<Self, Error> {
        OpenOptions::new().open_places(network, path.as_ref())
    }

    /// The places of an OpenStreetMap extract that have one of these tags. To read the streets too,
    /// [`OpenOptions::tag`] is faster.
    #[cfg(feature = "geo")]
    pub fn open_tagged(
        path: impl AsRef<Path>,
        tags: impl IntoIterator<Item = crate::Tag>,
    ) -> Result<Self, Error> {
        tags.into_iter().fold(OpenOptions::new(), OpenOptions::tag).open_tagged(path.as_ref())
    }
}

impl OpenOptions {
    /// [`Places::open`], with these options' columns, and their progress.
    pub fn open_places(&self, network: &Network, path: &Path) -> Result<Places, Error> {
        let name = shown_name(path);
        self.read_places(path, network.ids(), &name).map_err(|error| error.in_file(&name))
    }

    #[cfg(feature = "geo")]
    fn read_places(&self, path: &Path, vertex_ids: &Ids, name: &str) -> Result<Places, Error> {
        match self.place_table(path, vertex_ids)? {
            PlaceTable::Layer(layer) => places_of_layer(layer, &self.place_columns, name),
            PlaceTable::Plain(table, extra) => {
                let (locations, extras, report) = table.into_locations(vertex_ids, extra)?;
                let places = at_locations((locations, report), vertex_ids, name)?;
                if extra.population.is_some() {
                    places.peopled(extras.population)
                } else {
                    Ok(places)
                }
            }
        }
    }

    #[cfg(feature = "geo")]
    pub(super) fn place_table(&self, path: &Path, vertex_ids: &Ids) -> Result<PlaceTable, Error> {
        let purpose = Purpose::Places(&self.place_columns);
        Ok(match self.content(path, purpose)? {
            Content::Layer(layer) => PlaceTable::Layer(layer),
            Content::Other(input) => {
                self.request(purpose, None).read_place_table(as_table(input)?, vertex_ids)?
            }
        })
    }

    #[cfg(not(feature = "geo"))]
    fn read_places(&self, path: &Path, vertex_ids: &Ids, name: &str) -> Result<Places, Error> {
        let input = as_table(self.input(path)?)?;
        at_locations(knear_io::read_locations(input, vertex_ids)?, vertex_ids, name)
    }

    /// [`Places::open_tagged`], with these options' tags, threads and progress.
    #[cfg(feature = "geo")]
    #[doc(hidden)]
    pub fn open_tagged(&self, path: &Path) -> Result<Places, Error> {
        let input = self.input(path)?;
        let name = input.name().to_owned();
        let places = if own_format(&input) != Some(Format::OsmPbf) {
            Err(Error::usage(message!(
                Hint::Tag,
                " picks places from an .osm.pbf file, and this is none; leave out one of the two"
            )))
        } else if self.tags.is_empty() {
            Err(Error::usage("there is no tag; give at least one"))
        } else {
            let source = super::input::extract(input, path);
            source.and_then(|source| crate::geo::read_tagged(self, source))
        };
        places.map_err(|error| error.in_file(&name))
    }
}

/// `input`, unless its format is not that of a table.
fn as_table(input: Input) -> Result<Input, Error> {
    match own_format(&input) {
        Some(Format::OsmPbf) => Err(Error::usage(message!(
            "an extract gives terminals only by their tags; ",
            Hint::AddTag
        ))),
        Some(format @ (Format::Knear | Format::Html)) => Err(Error::input(format!(
            "places cannot be read from a .{format} file; give vertex ids, a table or GeoJSON"
        ))),
        #[cfg(not(feature = "geo"))]
        Some(format) if format != Format::GeoParquet => super::input::without_geo(input, ""),
        _ => Ok(input),
    }
}

pub(super) fn at_locations(
    (locations, report): (Locations, Report),
    vertex_ids: &Ids,
    name: &str,
) -> Result<Places, Error> {
    let mut places = match locations {
        Locations::Vertices(vertices) => {
            let vertices = vertices.into_iter().map(|vertex| (vertex, 0.into()));
            Places::at(Entrances::of_vertices(vertex_ids, vertices)).labeled(name)
        }
        Locations::Entrances(table) => {
            let (ids, list) = (table.ids(), table.as_slice().to_vec());
            let are_own = ids != vertex_ids || list.iter().any(|(id, vertex, _)| id != vertex);
            let own_ids = are_own.then(|| ids.clone());
            Places::at(Entrances { vertex_ids: vertex_ids.clone(), own_ids, list }).labeled(name)
        }
        #[cfg(not(feature = "geo"))]
        Locations::Points(points) => super::input::without_geo(points, name)?,
        #[cfg(feature = "geo")]
        Locations::Points(points) => points_of_table(&points, points.as_slice())?.labeled(name),
    };
    places.warnings.splice(..0, Warning::all(WarningKind::Input, report.warnings()));
    Ok(places)
}
