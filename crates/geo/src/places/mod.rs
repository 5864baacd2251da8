//! Things with a position and no vertex: shops, homes, parks.

mod builder;
mod chosen;
mod inner_point;
mod layer;
mod list;

pub use builder::PlacesBuilder;
pub use list::Places;
