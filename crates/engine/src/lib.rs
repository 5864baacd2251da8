//! For every vertex of a weighted graph, its k nearest vertices or terminals by shortest path.
//!
//! ```
//! use knear_engine::{Query, Terminals};
//! use knear_graph::Graph;
//!
//! let graph = Graph::<u64>::from_edges(4, [(0, 1, 4), (1, 2, 1), (2, 3, 7)])?;
//! let table = Query::new(2).terminals(Terminals::vertices([0, 2, 3])).run(&graph)?;
//! assert_eq!(table.row(1).neighbors(), [2, 0]);
//! assert_eq!(table.row(1).distances(), [1, 4]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A [`Query`] says what is asked and a [`Table`] holds the answer, for all vertices or for some
//! [`Origins`]. To ask many times of one graph, make it [`Prepared`] first. [`Routes`] has the way to
//! each neighbor, and a [`Live`] table follows terminals that come and go. The [`paper`] module has the
//! algorithms of Har-Peled's note, on any heap.

mod direction;
mod engine;
mod error;
mod limit;
mod live;
mod numbered;
mod origins;
pub mod paper;
mod paths;
mod prepared;
mod problem;
mod progress;
mod query;
mod reversed;
mod routes;
mod rows;
mod table;
mod terminals;
mod tuned;
mod workers;

pub use direction::Direction;
pub use engine::{Engine, HeapKind, UnknownName};
pub use error::Error;
pub use live::Live;
pub use origins::Origins;
pub use prepared::{Prepared, PreparedBuilder};
pub use progress::Progress;
pub use query::Query;
pub use routes::{Route, Routes};
pub use table::{Row, Table};
pub use terminals::Terminals;
#[doc(hidden)]
pub use {paths::Paths, progress::Stage, reversed::Reversed, tuned::kernels, workers::Workers};
