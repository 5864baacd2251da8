//! Files of format version 1, which every release must open. The fixtures never change.

use knear_engine::{Direction, Engine, Table};
use knear_graph::{CoordinateSystem, Coordinates, Graph, Ids, LabeledGraph, Number, Unit};
use knear_store::{QueryRecord, Stored, StoredGraph, StoredTable};

use crate::{read, sealed, write};

fn check(name: &str, expected: &Stored) {
    let path = format!("{}/tests/fixtures/v1-{name}.knear", env!("CARGO_MANIFEST_DIR"));
    assert_eq!(&read(&std::fs::read(path).unwrap()).unwrap(), expected);
}

fn fraction(value: f64) -> Number {
    value.try_into().unwrap()
}

fn two_vertices() -> Stored {
    let graph = Graph::<u64>::from_arcs(2, [(0, 1, 300)]).unwrap();
    Stored::Graph(StoredGraph::new(LabeledGraph::new(graph, Ids::consecutive(1, 2)).unwrap()))
}

#[test]
fn the_example_in_the_specification() {
    let listing = "89 4b 4e 45 41 52 0d 0a  01 00 00 00  01 22 00 00 00 00 00 00 00
        00 00 00 00  00 00 00 00  00 00 00 00
        00 00 00 00  01 00 00 00 00 00 00 00  02 00 00 00  00 00 00 00  00  00
        01 02 00 00 00 00 00 00 00  01 00
        01 01 00 00 00 00 00 00 00  01
        02 01 00 00 00 00 00 00 00  2c 01";
    let bytes = listing.split_whitespace().map(|hex| u8::from_str_radix(hex, 16).unwrap());
    assert_eq!(write(&two_vertices()), sealed(&bytes.collect::<Vec<_>>()));
    check("plain-graph", &two_vertices());
}

#[test]
fn a_graph_with_every_part() {
    let graph = Graph::from_arcs(3, [(0, 1, 0.5), (1, 2, 0.0), (2, 0, 1e300)]).unwrap();
    let positions = vec![[10.0, 50.0], [-0.25, 0.0], [180.0, -90.0]];
    let graph = LabeledGraph::new(graph, Ids::from_sorted_texts(["007", "7", "Köln"]).unwrap())
        .and_then(|g| g.with_coordinates(Coordinates::new(CoordinateSystem::Degrees, positions)?))
        .unwrap()
        .with_unit(Unit::Metres);
    let stored = StoredGraph::new(graph).with_cache(b"a layout that no release has".into());
    check("prepared-graph", &Stored::Graph(stored.with_openstreetmap_credit(true)));
}

#[test]
fn a_graph_with_the_widest_numbers() {
    let graph = Graph::from_arcs(3, [(0, 2, u64::MAX), (2, 1, 0)]).unwrap();
    let ids = Ids::from_sorted_numbers([i128::from(i64::MIN), 0, u64::MAX.into()]).unwrap();
    let coordinates = Coordinates::new(CoordinateSystem::Projected, vec![[5e5, 6e6]; 3]).unwrap();
    let graph = LabeledGraph::new(graph, ids).unwrap().with_coordinates(coordinates).unwrap();
    check("wide-graph", &Stored::Graph(StoredGraph::new(graph.with_unit(Unit::Seconds))));
}

#[test]
fn a_table_of_vertices() {
    let table = Table::from_rows(2, [vec![(1, 4u64), (2, 70_000)], vec![(2, 9)], vec![]]).unwrap();
    let (ids, mut query) = (Ids::consecutive(1, 3), QueryRecord::new(2, Engine::Search));
    query.exclude_self = true;
    query.max_distance = Some(100_000.into());
    check("whole-table", &Stored::Table(StoredTable::new(table.into(), ids.clone(), ids, query)));
}

#[test]
fn a_table_of_named_terminals() {
    let table = Table::from_rows(2, [vec![(1, 0.25), (0, 1.5)], vec![(0, 0.0)]]).unwrap();
    let mut query = QueryRecord::new(10, Engine::Sampled);
    query.direction = Direction::Inbound;
    query.max_distance = Some(fraction(2.5));
    query.entrances = Some(vec![(0, 1, 0.into()), (1, 0, fraction(0.25))]);
    query.sampling = Some((7, 1e-9));
    let rows = Ids::from_sorted_numbers([10, 20]).unwrap();
    let stored = StoredTable::new(
        table.into(),
        rows,
        Ids::from_sorted_texts(["park", "shop"]).unwrap(),
        query,
    );
    check("float-table", &Stored::Table(stored.with_unit(Some(Unit::Seconds))));
}
