//! A table, drawn on its graph.

mod contents;
mod geojson;
mod html;

pub use contents::Map;
