//! From a file of any format to a layer.

mod archive;
mod contain;
mod dbase;
#[cfg(feature = "flatgeobuf")]
mod flatgeobuf;
mod format;
mod geojson;
#[cfg(feature = "geopackage")]
mod geopackage;
mod gtfs;
mod open;
mod request;
mod shapefile;
mod table;
#[cfg(feature = "xlsx")]
mod workbook;

pub use archive::Archive;
pub use format::Format;
pub use geojson::read_geojson;
pub use open::Content;
pub use request::{Purpose, Request};
pub use table::PlaceTable;
