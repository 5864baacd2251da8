//! Coordinate reference systems, and reprojection between them, in pure Rust.
//!
//! A [`Crs`] is read from a code, a PROJ string, WKT or PROJJSON, and a [`Transform`] moves positions from
//! one to another. What cannot be done is an [`Error`], and what can be done only roughly has a
//! [caveat](Transform::caveat).
//!
//! A position is always `[x, y]`, longitude or easting first, in the unit of its system.
//!
//! ```
//! use knear_crs::{Crs, Transform};
//!
//! let long_island = Crs::parse("EPSG:2263")?;
//! let transform = Transform::new(&long_island, &Crs::wgs84())?;
//! let [longitude, latitude] = transform.apply([988_000.0, 212_000.0]).unwrap();
//! assert_eq!(format!("{longitude:.2} {latitude:.2}"), "-73.99 40.75");
//! assert_eq!(transform.caveat(), None);
//! # Ok::<(), knear_crs::Error>(())
//! ```

mod catalog;
mod crs;
mod datum;
mod ellipsoid;
mod errata;
mod error;
mod esri;
mod export;
mod frame;
mod name;
mod proj_string;
mod projection;
mod projjson;
mod scale;
mod shift;
mod spelling;
mod statement;
mod transform;
mod wkt;

pub use crs::Crs;
pub use error::Error;
#[doc(hidden)]
pub use export::{to_projjson, to_wkt};
pub use transform::Transform;
