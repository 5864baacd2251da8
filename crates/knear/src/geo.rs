//! All that needs the feature `geo`: extracts, points, snapping and maps.

mod crs;
mod draw;
mod features;
mod layers;
mod layout;
mod page;
mod read;
mod route_lines;
mod row_points;
mod scene;
mod snaps;
mod streets;

pub(crate) use crs::{GivenCrs, settled};
pub(crate) use features::{common_type, id_cell, id_type};
pub(crate) use layers::{categories_of_layer, network_of_layer, places_of_layer};
pub use layout::Layout;
pub(crate) use page::{MapCategory, write_page};
pub(crate) use read::{points_of_table, read_categories, read_osm, read_tagged};
pub use route_lines::RouteLine;
pub(crate) use route_lines::write_route_lines;
pub(crate) use row_points::write_row_points;
pub(crate) use scene::Scene;
pub use snaps::{LeftOut, Snap};
pub(crate) use snaps::{write_left_out, write_snaps};
pub(crate) use streets::Streets;
