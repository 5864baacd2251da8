//! A table, drawn on its graph.

mod contents;
mod geojson;
mod html;
mod study;

pub use contents::Map;
pub use html::Page;
pub use study::{Catchment, Figures};
