//! Joining places to the streets of a graph.

mod anchor;
mod approach;
mod box_tree;
mod curve;
mod diagnose;
mod direct;
mod holds;
mod index;
mod islands;
mod join;
mod nearest;
mod origins;
mod overlap;
mod pieces;
mod probe;
mod snapped;
mod snapper;

pub use anchor::Role;
pub(crate) use approach::Approaches;
pub use holds::Hold;
pub use index::StreetIndex;
pub use join::Rules;
pub use origins::Origins;
pub use snapped::{Joint, LeftOut, Snapped};
pub use snapper::Snapper;
