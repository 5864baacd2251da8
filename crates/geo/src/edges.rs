//! A graph's arcs as lines on the ground.

use knear_graph::{Coordinates, Graph, Vertex, Weight};

use crate::space::Space;

/// How far, relative, a weight may be from a length and still be that length.
const LENGTH_TOLERANCE: f64 = 0.02;

/// Each pair of vertices that an arc joins in either direction, once, lower first.
pub(crate) fn edges<W: Weight>(graph: &Graph<W>) -> impl Iterator<Item = [Vertex; 2]> {
    let once =
        graph.arcs().filter(|&(tail, head, _)| tail < head || graph.weight(head, tail).is_none());
    once.map(|(tail, head, _)| [tail.min(head), tail.max(head)])
}

/// Whether most arcs weigh the metres between their ends. Those that stand for a bend weigh more.
pub(crate) fn weighs_lengths<W: Weight>(graph: &Graph<W>, coordinates: &Coordinates) -> bool {
    let space = Space::from(coordinates.system());
    let point = |vertex| space.point(coordinates.position(vertex));
    let weighs_length = |&(tail, head, weight): &(Vertex, Vertex, W)| {
        let length = space.distance(point(tail), point(head));
        (weight.to_f64() - length).abs() < LENGTH_TOLERANCE * length
    };
    2 * graph.arcs().filter(weighs_length).count() > graph.arc_count()
}
