//! `knear._native`: the crate `knear` in the few plain types that the Python code passes it.
//!
//! `python/knear/_native.pyi` states the same interface for Python.

#![cfg(feature = "extension")]

mod answer;
mod arcs;
mod attributes;
mod columns;
mod lines;
mod live;
mod messages;
mod network;
mod options;
mod places;
mod positions;
mod routes;
mod streets;
mod study;
mod wait;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::positions::{can_be_degrees, checked_crs, knows_crs};
    #[pymodule_export]
    use crate::{answer::Answer, attributes::Attributes, network::Network, places::Places};
    #[pymodule_export]
    use crate::{live::Live, routes::Routes, study::Findings};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
