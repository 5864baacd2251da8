//! A table, drawn on its graph.

mod contents;
mod geojson;
mod html;
mod projection;

pub use contents::Map;
