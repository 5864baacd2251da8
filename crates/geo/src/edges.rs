//! A graph's arcs as lines on the ground.

use knear_graph::{Graph, Vertex, Weight};

/// Each pair of vertices that an arc joins in either direction, once, lower first.
pub(crate) fn edges<W: Weight>(graph: &Graph<W>) -> impl Iterator<Item = [Vertex; 2]> {
    let once =
        graph.arcs().filter(|&(tail, head, _)| tail < head || graph.weight(head, tail).is_none());
    once.map(|(tail, head, _)| [tail.min(head), tail.max(head)])
}
