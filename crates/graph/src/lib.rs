//! Compact weighted digraphs, and the ids that people know their vertices by.
//!
//! A [`Graph`] has vertices `0..n` and whole-number or float weights:
//!
//! ```
//! use knear_graph::Graph;
//!
//! let graph = Graph::<u64>::from_arcs(3, [(0, 1, 7), (0, 1, 4), (1, 2, 5)])?;
//! assert_eq!(graph.arcs_from(0).collect::<Vec<_>>(), [(1, 4)]);
//! # Ok::<(), knear_graph::Error>(())
//! ```
//!
//! A [`LabeledGraph`] adds [`Ids`] and [`Coordinates`], and picks its weight type from the data.

mod any_graph;
mod builder;
#[doc(hidden)]
pub mod components;
mod coordinates;
mod error;
mod graph;
mod ids;
mod ids_builder;
mod labeled;
mod labeled_builder;
#[doc(hidden)]
pub mod memory;
#[doc(hidden)]
pub mod message;
mod number;
#[cfg(feature = "serde")]
mod serde_impls;
#[doc(hidden)]
pub mod streets;
mod vertex;
mod weight;

pub use any_graph::AnyGraph;
pub use builder::GraphBuilder;
pub use coordinates::{CoordinateSystem, Coordinates};
pub use error::Error;
pub use graph::Graph;
pub use ids::{Id, Ids};
pub use ids_builder::IdsBuilder;
pub use labeled::{LabeledGraph, Unit};
pub use labeled_builder::LabeledGraphBuilder;
pub use memory::OutOfMemory;
pub use number::Number;
pub use vertex::Vertex;
pub use weight::{Weight, WeightError};
