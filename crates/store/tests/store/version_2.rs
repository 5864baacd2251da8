//! Files of format version 2, which every release must open. The fixture never changes.

use knear_graph::streets::{Joining, Street};
use knear_graph::{CoordinateSystem, Coordinates, Graph, Ids, LabeledGraph, Unit};
use knear_store::{Stored, StoredGraph};

use crate::read;

/// A graph with a CRS, a street of each kind, an index and a cache.
pub(crate) fn streets() -> Stored {
    let arcs = Graph::from_arcs(3, [(0, 1, 14.5), (1, 0, 14.5), (1, 2, 3.0)]).unwrap();
    let positions = vec![[990_000.0, 210_000.0], [990_030.0, 210_000.0], [990_030.0, 210_010.0]];
    let (bend, stub) = (
        [positions[0], [990_015.0, 210_020.0], positions[1]],
        [positions[2], [990_040.0, 210_010.0]],
    );
    let streets = [
        Street { line: &bend, ..Street::plain([0, 1], [14.5; 2]) },
        Street { joining: Joining::AtItsNodes, ..Street::plain([0, 1], [90.0; 2]) },
        Street { joining: Joining::OnItsLine, ..Street::plain([1, 2], [3.0, f64::INFINITY]) },
        Street {
            joining: Joining::LastResort,
            is_dead_end: true,
            line: &stub,
            ..Street::plain([2, 2], [3.0; 2])
        },
    ];
    let coordinates = Coordinates::new(CoordinateSystem::Projected, positions).unwrap();
    let graph = LabeledGraph::new(arcs, Ids::consecutive(1, 3))
        .and_then(|graph| graph.with_coordinates(coordinates.with_crs("EPSG:2263")))
        .and_then(|graph| graph.with_streets(&streets.into_iter().collect()))
        .unwrap();
    assert_eq!(graph.listed_streets().len(), 4);
    let stored =
        StoredGraph::new(graph.with_unit(Unit::Metres)).with_index(vec![vec![0], vec![7, 70_000]]);
    Stored::Graph(stored.with_cache(b"a layout that no release has".into()))
}

#[test]
fn a_graph_with_streets_and_a_crs() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/v2-streets.knear");
    let file = std::fs::read(path).unwrap();
    assert_eq!((file[8], read(&file).unwrap()), (2, streets()));
}
