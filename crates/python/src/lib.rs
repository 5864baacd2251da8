//! `knear._native`: the crate `knear` in the few plain types that the Python code passes it.
//!
//! `python/knear/_native.pyi` states the same interface for Python.

#![cfg(feature = "extension")]

mod answer;
mod arcs;
mod columns;
mod messages;
mod network;
mod options;
mod places;
mod wait;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{answer::Answer, network::Network, places::Places};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
