//! Serde round trips, and validation on the way in.
#![cfg(feature = "serde")]

use knear_graph::streets::Street;
use knear_graph::{CoordinateSystem, Coordinates, LabeledGraph, LabeledGraphBuilder, Unit};

fn labeled(head: &str) -> LabeledGraph {
    let mut builder = LabeledGraphBuilder::new();
    builder.add_arc("1", head, "2.5".parse().unwrap()).unwrap();
    let places = Coordinates::new(CoordinateSystem::Degrees, vec![[10.0, 50.0], [11.0, 51.0]]);
    builder.build().unwrap().with_unit(Unit::Metres).with_coordinates(places.unwrap()).unwrap()
}

#[test]
fn a_round_trip_is_exact() {
    let line = [[10.0, 50.0], [10.0, 51.0], [11.0, 51.0]];
    let bent = [Street { line: &line, ..Street::plain([0, 1], [2.5, f64::INFINITY]) }];
    let named = labeled("b").coordinates().unwrap().clone().with_crs("EPSG:4258");
    let detailed =
        labeled("b").with_coordinates(named).unwrap().with_streets(&bent.into_iter().collect());
    for graph in [detailed.unwrap(), labeled("b"), labeled("18446744073709551615")] {
        let json = serde_json::to_string(&graph).unwrap();
        assert_eq!(serde_json::from_str::<LabeledGraph>(&json).unwrap(), graph);
    }
}

#[test]
fn broken_invariants_are_refused() {
    let json = serde_json::to_string(&labeled("b")).unwrap();
    for (good, bad) in [("2.5", "-2.5"), ("[1]", "[7]"), ("\"b\"", "\"0\""), ("51.0", "91.0")] {
        assert!(serde_json::from_str::<LabeledGraph>(&json.replace(good, bad)).is_err(), "{bad}");
    }
}
