//! All that needs the feature `geo`: extracts, points, snapping and maps.

mod crs;
mod draw;
mod features;
mod layers;
mod layout;
mod page;
mod read;
mod route_lines;
#[cfg(any(feature = "geopackage", feature = "parquet"))]
mod row_points;
mod scene;
mod snaps;
mod streets;

pub(crate) use crs::{GivenCrs, settled};
pub(crate) use draw::write_geojson;
pub(crate) use layers::{categories_of_layer, network_of_layer, places_of_layer};
pub use layout::Layout;
pub(crate) use page::{MapCategory, write_page};
pub(crate) use read::{points_of_table, read_categories, read_osm, read_tagged};
pub use route_lines::RouteLine;
pub(crate) use route_lines::write_route_lines;
pub(crate) use scene::Scene;
pub use snaps::{LeftOut, Snap};
pub(crate) use streets::Streets;
