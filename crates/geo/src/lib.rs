//! From a map file and a list of places to who can reach what.
//!
//! [`OsmReader`] reads streets and tagged [`Places`] from OpenStreetMap. A [`Snapper`] snaps places
//! to the edges of any graph with coordinates, and a [`Map`] writes the answer as GeoJSON or as one
//! HTML page.
//!
//! ```no_run
//! use std::fs::File;
//!
//! use knear_engine::{Direction, Query};
//! use knear_geo::{Map, Snapper, OsmReader};
//!
//! let extract = OsmReader::new().tag("amenity=cafe".parse()?).read(File::open("town.osm.pbf")?)?;
//! let snapper = Snapper::new(extract.graph(), Direction::Outbound)?;
//! let cafes = snapper.snap(extract.places())?;
//! let table = Query::new(3).terminals(cafes.terminals()).run(snapper.graph())?;
//! let map = Map::new(extract.graph(), &table)?.places(&cafes).with_openstreetmap_credit(true);
//! map.write_html(File::create("map.html")?)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod area;
mod error;
mod ground;
mod lines;
mod map;
mod osm;
mod places;
mod reproject;
mod route_lines;
mod snap;
mod space;
mod system;

pub use error::{Error, Mismatch, Warning};
pub use map::Map;
pub use osm::{Extract, Metric, OsmReader, Profile, Tag};
pub use places::{Places, PlacesBuilder};
pub use snap::{LeftOut, Origins, Snapped, Snapper};
#[doc(hidden)]
pub use {
    ground::metres_per_unit,
    lines::{Joined, join_lines},
    map::{Catchment, Figures, Page},
    osm::pbf_from_xml,
    route_lines::RouteLines,
    snap::{Hold, Joint, Role, Rules, StreetIndex},
    system::system_of,
};
