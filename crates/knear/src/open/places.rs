//! Terminals and origins from a file.

use std::path::Path;

use knear_graph::{Ids, message, message::Hint};
use knear_io::{Input, Locations};

use super::input::own_format;
#[cfg(not(feature = "geo"))]
use super::input::{without_geo as points_of_geojson, without_geo as points_of_table};
use crate::entrances::Entrances;
#[cfg(feature = "geo")]
use crate::geo::{points_of_geojson, points_of_table};
use crate::{Error, Format, Network, OpenOptions, Places, Warning, WarningKind};

impl Places {
    /// Reads one vertex id a line; a table with `vertex` and optionally `id` and `offset`; a table
    /// with `lon` and `lat`, or `x` and `y`; or GeoJSON. `-` is standard input.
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
    /// [`Places::open`], with these options' progress.
    #[doc(hidden)]
    pub fn open_places(&self, network: &Network, path: &Path) -> Result<Places, Error> {
        let input = self.input(path)?;
        let name = input.name().to_owned();
        let places = match own_format(&input) {
            None => read_table(input, network.ids(), &name),
            Some(Format::GeoJson) => points_of_geojson(input, &name),
            Some(Format::OsmPbf) => Err(Error::usage(message!(
                "an extract gives terminals only by their tags; ",
                Hint::AddTag
            ))),
            Some(format) => Err(Error::input(format!(
                "places cannot be read from a .{format} file; give vertex ids, a table or GeoJSON"
            ))),
        };
        places.map_err(|error| error.in_file(&name))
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
            let source = super::input::seekable(input, path, Default::default());
            source.and_then(|source| crate::geo::read_tagged(self, source))
        };
        places.map_err(|error| error.in_file(&name))
    }
}

fn read_table(input: Input, vertex_ids: &Ids, name: &str) -> Result<Places, Error> {
    let (locations, report) = knear_io::read_locations(input, vertex_ids)?;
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
        Locations::Points(points) => points_of_table(&points, name)?,
    };
    places.warnings.splice(..0, Warning::all(WarningKind::Input, report.warnings()));
    Ok(places)
}
