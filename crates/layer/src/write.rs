//! Features of any kind, as GeoJSON, a GeoPackage or GeoParquet.

mod features;
mod geojson;
#[cfg(feature = "geopackage")]
mod geopackage;
#[cfg(feature = "parquet")]
mod geoparquet;
#[cfg(any(feature = "geopackage", feature = "parquet"))]
mod shapes;

pub use features::{Cell, CellType, Features, GeometryType, OPENSTREETMAP_CREDIT, Schema, crs_of};
pub use geojson::{LARGEST_SAFE_INTEGER, begin_collection, rounded, write_geojson};
#[cfg(feature = "geopackage")]
pub use geopackage::write_geopackage;
#[cfg(feature = "parquet")]
pub use geoparquet::write_geoparquet;
