//! Serde round trips, and validation on the way in.
#![cfg(feature = "serde")]

use knear_engine::{Query, Table};
use knear_graph::Graph;

#[test]
fn a_round_trip_is_exact() {
    let graph = Graph::<u64>::from_arcs(3, [(0, 1, u64::MAX), (2, 1, 4)]).unwrap();
    let table = Query::new(1).exclude_self(true).run(&graph).unwrap();
    let json = serde_json::to_string(&table).unwrap();
    assert_eq!(serde_json::from_str::<Table<u64>>(&json).unwrap(), table);
}

#[test]
fn broken_invariants_are_refused() {
    let read = |row| serde_json::from_str::<Table<f64>>(&format!(r#"{{"k":2,"rows":[{row}]}}"#));
    assert_eq!(read("[[5,1],[4,2]]").unwrap().row(0).neighbors(), [5, 4]);
    for row in ["[[5,1],[4,1]]", "[[5,1],[5,2]]", "[[5,-1]]", "[[1,1],[2,2],[3,3]]"] {
        assert!(read(row).is_err(), "{row}");
    }
}
