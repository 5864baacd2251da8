use knear_engine::{Direction, Query, Table};
use knear_geo::{Places, PlacesBuilder, Snapper};
use knear_graph::{CoordinateSystem, Coordinates, Graph, Ids, LabeledGraph, Vertex};

/// The metres in a degree of a great circle.
pub(crate) const DEGREE: f64 = 111_195.080_233_5;

pub(crate) type Arc = (Vertex, Vertex, f64);

pub(crate) fn graph(
    system: CoordinateSystem,
    positions: &[[f64; 2]],
    arcs: &[Arc],
) -> LabeledGraph {
    let graph = Graph::from_arcs(positions.len(), arcs.iter().copied()).unwrap();
    let graph = LabeledGraph::new(graph, Ids::consecutive(0, positions.len())).unwrap();
    graph.with_coordinates(Coordinates::new(system, positions.to_vec()).unwrap()).unwrap()
}

/// Places that are numbered as they are listed.
pub(crate) fn places(positions: &[[f64; 2]]) -> Places {
    let mut builder = PlacesBuilder::new();
    for (id, &position) in (0..).zip(positions) {
        builder.add(id, None, position).unwrap();
    }
    builder.build().unwrap()
}

pub(crate) fn nearest(graph: &LabeledGraph, places: &Places, direction: Direction) -> Table<f64> {
    let network = Snapper::new(graph, direction).unwrap();
    let terminals = network.snap(places).unwrap().terminals();
    Query::new(1).direction(direction).terminals(terminals).run(network.graph()).unwrap()
}

/// Checks each row's first distance to a centimetre. Infinity stands for an empty row.
#[track_caller]
pub(crate) fn assert_distances(table: &Table<f64>, expected: &[f64]) {
    let first = |row: knear_engine::Row<f64>| row.distances().first().copied();
    let found: Vec<_> = table.rows().map(|row| first(row).unwrap_or(f64::INFINITY)).collect();
    let agree = found.iter().zip(expected).all(|(a, b)| a == b || (a - b).abs() < 0.01);
    assert!(agree && found.len() == expected.len(), "found {found:?}, expected {expected:?}");
}

#[track_caller]
pub(crate) fn assert_says(message: impl ToString, words: &str) {
    let message = message.to_string();
    assert!(message.contains(words), "{message:?} lacks {words:?}");
}
