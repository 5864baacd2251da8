//! The kind of a coordinate reference system.

use knear_crs::Crs;
use knear_graph::CoordinateSystem;

/// Whether the coordinate reference system of this name is in degrees or projected.
pub fn system_of(crs: &str) -> Result<CoordinateSystem, knear_crs::Error> {
    let is_geographic = Crs::parse(crs)?.is_geographic();
    Ok(if is_geographic { CoordinateSystem::Degrees } else { CoordinateSystem::Projected })
}
