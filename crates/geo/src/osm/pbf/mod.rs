//! The PBF format, as <https://wiki.openstreetmap.org/wiki/PBF_Format> specifies it.
//!
//! Objects are visited where they lie in an unpacked block, and what nobody asks for is skipped.

mod blob;
mod block;
mod file;
mod objects;
mod versions;
mod wire;
mod writer;

pub(super) use block::{Block, Kind};
pub(super) use file::{File, Kept};
pub(super) use objects::{Relation, Way};
pub(super) use wire::Damage;
pub(super) use writer::{Object, Writer};
