//! Features of any kind, as a GeoPackage or as GeoParquet.

mod features;
#[cfg(feature = "geopackage")]
mod geopackage;
#[cfg(feature = "parquet")]
mod geoparquet;
mod shapes;

pub use features::{Cell, CellType, Features, GeometryType, Schema};
#[cfg(feature = "geopackage")]
pub use geopackage::write_geopackage;
#[cfg(feature = "parquet")]
pub use geoparquet::write_geoparquet;
