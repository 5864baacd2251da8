//! Choosing an engine from properties of the problem, never from timings or the number of threads:
//! the same query must round its floats the same way every time.
//!
//! Costs are in the searches' units of work, about a nanosecond each, fitted to `cargo xtask bench`.

use knear_graph::Weight;

use super::Hierarchy;
use crate::Engine;
use crate::problem::Problem;

/// The engine that shares work best, and the work for each vertex below which searches beat it.
pub(super) fn plan<W: Weight>(
    problem: &Problem<W>,
    prepared: Option<&Hierarchy<W>>,
) -> (Engine, usize) {
    let k = problem.k as f64;
    let degree = problem.graph.arc_count() as f64 / problem.vertex_count() as f64;
    let (engine, cost) = if problem.k == 1 {
        (Engine::Wave, 20.0 + 10.0 * degree)
    } else {
        let preparing = if prepared.is_some() { 0.0 } else { 120.0 * degree };
        (Engine::Elimination, preparing + degree * (20.0 + 10.0 * k))
    };
    (engine, cost as usize)
}

/// About how much of an elimination's time goes into preparing.
pub(super) fn preparation_share(k: usize) -> f64 {
    15.0 / (15.0 + k as f64)
}
