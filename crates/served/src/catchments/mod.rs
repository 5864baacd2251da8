//! Each place's catchment as polygons. Shared by knear's crates; not a public interface.
//!
//! *Sites* stand along the streets, each in the *zone* of its nearest place and its band, with a
//! close pair wherever the zone changes. Sites of no zone fence the streets in. In the Delaunay
//! triangulation of them all, a border crosses each edge whose ends differ.
//!
//! Why the polygons are valid and apart: a triangle's borders stay inside it, and meet its edges
//! only at the one crossing that each has. So no two cross, and no ring touches another of its zone.

mod borders;
mod draw;
mod error;
mod fence;
mod plane;
mod rings;
mod sites;
mod tiles;
mod zones;

pub use draw::{Catchment, Catchments};
pub use error::Error;
pub use zones::Frontage;
