//! The figures that tell whether a graph was read as it was meant.

use knear_graph::components::{strong_components, weak_components};
use knear_graph::{AnyGraph, Graph, Number, Vertex};

use crate::{Error, distance::Distance};

/// The shape of a graph, from [`Network::summary`](crate::Network::summary).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The lightest and the heaviest weight, if there are arcs.
    pub weight_range: Option<(Number, Number)>,
    /// The arcs that have no twin of the same weight the other way.
    pub one_way_arcs: usize,
    /// The parts that hang together when direction is ignored.
    pub components: Components,
    /// The parts in which each vertex can reach every other.
    pub strong_components: Components,
}

/// How a graph falls into parts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Components {
    /// The number of parts.
    pub count: usize,
    /// The number of vertices in the largest.
    pub largest: usize,
}

impl Summary {
    pub(crate) fn of(graph: &AnyGraph) -> Result<Self, Error> {
        match graph {
            AnyGraph::Whole(graph) => Self::of_typed(graph),
            AnyGraph::Float(graph) => Self::of_typed(graph),
        }
    }

    fn of_typed<W: Distance>(graph: &Graph<W>) -> Result<Self, Error> {
        let reversed = graph.reversed()?;
        let keys = graph.adjacency().2.iter().map(|weight| weight.to_key());
        let [least, most] =
            [keys.clone().min(), keys.max()].map(|key| Some(W::from_key(key?).to_number()));
        let one_way = graph.arcs().filter(|&(tail, head, w)| graph.weight(head, tail) != Some(w));
        Ok(Self {
            weight_range: least.zip(most),
            one_way_arcs: one_way.count(),
            components: Components::of(&weak_components(graph, &reversed)),
            strong_components: Components::of(&strong_components(graph, &reversed)),
        })
    }
}

impl Components {
    /// From the vertex that stands for each vertex's part.
    fn of(leaders: &[Vertex]) -> Self {
        let mut sizes = vec![0; leaders.len()];
        leaders.iter().for_each(|&leader| sizes[leader as usize] += 1);
        sizes.retain(|&size| size > 0);
        Self { count: sizes.len(), largest: sizes.into_iter().max().unwrap_or(0) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_cycles_joined_one_way_and_an_island() {
        let arcs = [(0, 1, 2), (1, 0, 2), (1, 2, 9), (2, 3, 1), (3, 4, 0), (4, 2, 1)];
        let summary = Summary::of(&Graph::<u64>::from_arcs(6, arcs).unwrap().into()).unwrap();
        assert_eq!(summary.weight_range, Some((0.into(), 9.into())));
        assert_eq!(summary.one_way_arcs, 4);
        assert_eq!(summary.components, Components { count: 2, largest: 5 });
        assert_eq!(summary.strong_components, Components { count: 3, largest: 3 });
    }
}
