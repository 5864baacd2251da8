//! What the legend may call the weights.

use knear_graph::streets::Street;
use knear_graph::{Coordinates, LabeledGraph, Unit, Vertex};

use super::projection::Projection;

/// How far, relative, a weight may be from a length and still be that length.
const LENGTH_TOLERANCE: f64 = 0.02;

/// The weights' unit. Where the graph does not say, weights that are lengths are metres.
pub(super) fn unit(
    graph: &LabeledGraph,
    coordinates: &Coordinates,
    projection: &Projection,
) -> Option<&'static str> {
    match graph.unit() {
        Some(Unit::Metres) => Some("metres"),
        Some(Unit::Seconds) => Some("seconds"),
        _ => weighs_lengths(graph, coordinates, projection).then_some("metres"),
    }
}

/// Whether most streets weigh their metres. One that hides a bend weighs more.
fn weighs_lengths(
    graph: &LabeledGraph,
    coordinates: &Coordinates,
    projection: &Projection,
) -> bool {
    let (mut agreeing, mut all) = (0_usize, 0);
    let mut count = |street: Street| {
        let straight = street.ends.map(|end| coordinates.position(end));
        let length =
            projection.length(if street.line.is_empty() { &straight } else { street.line });
        for weight in street.weights.into_iter().filter(|weight| weight.is_finite()) {
            agreeing += usize::from((weight - length).abs() < LENGTH_TOLERANCE * length);
            all += 1;
        }
    };
    graph.listed_streets().iter().for_each(&mut count);
    graph.for_each_plain_street(0..graph.ids().len() as Vertex, count);
    2 * agreeing > all
}
