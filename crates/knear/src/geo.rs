//! All that needs the feature `geo`: extracts, points, snapping and maps.

mod left_out;
mod read;
mod scene;

pub use left_out::LeftOut;
pub(crate) use read::{points_of_geojson, points_of_table, read_osm};
pub(crate) use scene::{EdgeIndexes, Scene, draw};
