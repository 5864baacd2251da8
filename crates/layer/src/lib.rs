//! GIS layers: features with a geometry, columns and a coordinate reference system.
//!
//! Every format is read into the one [`Layer`], which alone says what its features are called and
//! what its lines cost. The writers take any [`Features`]. This crate serves knear's other crates,
//! and has no public interface: use `knear`.
//!
//! The features `flatgeobuf`, `geopackage`, `parquet` and `xlsx` add those formats.

#![doc(hidden)]

mod error;
mod extras;
mod labels;
mod layer;
mod read;
mod streets;
mod write;

pub use error::Error;
pub use labels::{Labels, PlaceColumns};
pub use layer::Layer;
pub use read::{Archive, Content, Format, PlaceTable, Purpose, Request, read_geojson};
pub use streets::{Cost, StreetColumns, StreetLines, Traits};
#[cfg(feature = "geopackage")]
pub use write::write_geopackage;
#[cfg(feature = "parquet")]
pub use write::write_geoparquet;
pub use write::{Cell, CellType, Features, GeometryType, OPENSTREETMAP_CREDIT, Schema, crs_of};
pub use write::{LARGEST_SAFE_INTEGER, begin_collection, rounded, write_geojson};
