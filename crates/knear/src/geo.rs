//! All that needs the feature `geo`: extracts, points, snapping and maps.

mod crs;
mod draw;
#[cfg(any(feature = "geopackage", feature = "parquet"))]
mod features;
mod layers;
mod layout;
mod page;
mod read;
mod scene;
mod snaps;
mod streets;

pub(crate) use crs::{GivenCrs, settled};
pub(crate) use draw::write_geojson;
pub(crate) use layers::{network_of_layer, places_of_layer};
pub use layout::Layout;
pub(crate) use page::{MapCategory, write_page};
pub(crate) use read::{points_of_table, read_osm, read_tagged};
pub(crate) use scene::Scene;
pub use snaps::{LeftOut, Snap};
pub(crate) use streets::Streets;
