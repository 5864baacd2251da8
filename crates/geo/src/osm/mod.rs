//! Streets and places from an OpenStreetMap PBF file.
//!
//! The file is read from its end: the tagged relations, then the ways that are streets, places or
//! parts of those relations, and last the nodes that these ways use. So each block is unpacked once,
//! and memory follows what is kept.

mod access;
mod adjacency;
mod barriers;
mod duration;
mod matches;
mod merge;
mod network;
mod node_ids;
mod nodes;
mod options;
mod parallel;
mod passage;
mod pbf;
mod places;
mod profile;
mod reader;
mod relations;
mod segments;
mod shapes;
mod speed;
mod suggestions;
mod tags;
mod ways;
mod xml;

pub use options::Tag;
pub use profile::{Metric, Profile};
pub use reader::{Extract, OsmReader};
pub(crate) use speed::WALKING_SPEED;
pub use xml::pbf_from_xml;
