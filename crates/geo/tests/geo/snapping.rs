use knear_engine::Direction::{Inbound, Outbound};
use knear_engine::Query;
use knear_geo::{Error, PlacesBuilder, Snapper};
use knear_graph::CoordinateSystem::{self, Degrees, Projected};
use knear_graph::{Graph, Ids, LabeledGraph, Unit};

use crate::fixtures::{Arc, DEGREE, assert_distances, assert_says, graph, nearest, places};

const NONE: f64 = f64::INFINITY;

fn street(system: CoordinateSystem, ends: [[f64; 2]; 2]) -> LabeledGraph {
    graph(system, &ends, &[(0, 1, 1000.0), (1, 0, 1000.0)]).with_unit(Unit::Metres)
}

#[test]
fn a_one_way_edge_is_used_the_legal_way() {
    let one_way = graph(Degrees, &[[10.0, 0.0], [10.01, 0.0]], &[(0, 1, 1000.0)]);
    for (x, direction, expected) in [
        (10.0025, Outbound, [250.0, NONE]),
        (10.0025, Inbound, [NONE, 750.0]),
        (10.01, Outbound, [1000.0, 0.0]),
        (10.0, Inbound, [0.0, 1000.0]),
    ] {
        assert_distances(&nearest(&one_way, &places(&[[x, 0.0]]), direction), &expected);
    }
}

#[test]
fn a_point_at_a_vertex_is_at_exactly_zero() {
    let ends = [[24.9375183, 60.1699671], [24.9391127, 60.1704009]];
    let table = nearest(&street(Degrees, ends), &places(&[ends[1]]), Outbound);
    assert_eq!((table.row(0).distances(), table.row(1).distances()), (&[1000.0][..], &[0.0][..]));
}

#[test]
fn a_vertex_wins_over_an_edge_that_passes_through_it() {
    let positions = [[10.0, 0.0], [10.02, 0.0], [10.01, 0.0]];
    let bypass = graph(Degrees, &positions, &[(0, 1, 9.0), (1, 2, 5.0), (2, 0, 5.0)]);
    let table = nearest(&bypass, &places(&[positions[2]]), Outbound);
    assert_distances(&table, &[14.0, 5.0, 0.0]);
}

#[test]
fn the_walk_to_the_edge_is_a_real_distance_anywhere() {
    let (north, east_at_60) = (0.001 * DEGREE, 0.001 * DEGREE / 2.0);
    for (ends, point, walk) in [
        ([[24.0, 59.999], [24.0, 60.001]], [24.001, 60.0], east_at_60),
        ([[179.999, 0.0], [-179.999, 0.0]], [180.0, 0.001], north),
        ([[-0.001, 0.0], [0.001, 0.0]], [360.0, -0.001], north),
        ([[0.0, 89.999], [180.0, 89.999]], [90.0, 89.999], north),
        ([[-40.0, 0.0], [40.0, 0.0]], [0.0, 0.001], north),
    ] {
        let table = nearest(&street(Degrees, ends), &places(&[point]), Outbound);
        assert_distances(&table, &[500.0 + walk; 2]);
    }
}

#[test]
fn an_edge_of_no_length_can_be_snapped_to() {
    for system in [Degrees, Projected] {
        let table = nearest(&street(system, [[5.0, 5.0]; 2]), &places(&[[5.0, 5.0]]), Outbound);
        assert_distances(&table, &[0.0, 1000.0]);
    }
}

/// A main street along y = 0, and a side street along `y`, with the arcs among them.
fn two_streets(length: f64, y: f64, more: &[Arc]) -> LabeledGraph {
    let positions = [[0.0, 0.0], [20_000.0, 0.0], [0.0, y], [length, y]];
    graph(Projected, &positions, &[&[(0, 1, 20_000.0), (1, 0, 20_000.0)], more].concat())
}

#[test]
fn a_tiny_island_is_passed_over_but_a_second_network_is_not() {
    let on_main = [10.0, 19_990.0, NONE, NONE];
    for (length, y, expected) in [
        (100.0, 40.0, on_main),
        (2500.0, 40.0, [NONE, NONE, 10.0, 2490.0]),
        (100.0, 400.0, [NONE, NONE, 10.0, 90.0]),
    ] {
        let graph = two_streets(length, y, &[(2, 3, length), (3, 2, length)]);
        assert_distances(&nearest(&graph, &places(&[[10.0, y]]), Outbound), &expected);
    }
}

#[test]
fn an_island_serves_where_the_main_network_is_beyond_max_snap() {
    let graph = two_streets(100.0, 40.0, &[(2, 3, 100.0), (3, 2, 100.0)]);
    let network = Snapper::new(&graph, Outbound).unwrap().max_snap(20.0).unwrap();
    let terminals = network.snap(&places(&[[10.0, 40.0]])).unwrap().terminals();
    assert_eq!(terminals.iter().map(|(_, vertex, _)| vertex).collect::<Vec<_>>(), [2, 3]);
}

#[test]
fn a_one_way_dead_end_serves_goals_but_not_starts() {
    let graph = two_streets(100.0, 40.0, &[(0, 2, 40.0), (2, 3, 100.0)]);
    let shop = places(&[[60.0, 40.0]]);
    assert_distances(&nearest(&graph, &shop, Outbound), &[100.0, 20_100.0, 60.0, NONE]);
    assert_distances(&nearest(&graph, &shop, Inbound), &[60.0, 19_940.0, 100.0, 200.0]);
}

#[test]
fn of_equally_near_edges_the_lowest_is_taken() {
    let graph = two_streets(20_000.0, 40.0, &[(2, 3, 1.0), (3, 2, 1.0)]);
    let table = nearest(&graph, &places(&[[10.0, 20.0]]), Outbound);
    assert_distances(&table, &[10.0, 19_990.0, NONE, NONE]);
}

#[test]
fn far_points_are_left_out_counted_and_listed() {
    let network = Snapper::new(&street(Projected, [[0.0, 0.0], [1000.0, 0.0]]), Outbound).unwrap();
    let points = places(&[[0.0, 501.0], [0.0, 500.0], [1e300, 1e300]]);
    let shops = network.snap(&points).unwrap();
    assert_eq!(shops.left_out().iter().map(|point| point.place()).collect::<Vec<_>>(), [0, 2]);
    assert_eq!(
        (shops.left_out()[0].position(), shops.left_out()[0].distance()),
        ([0.0, 501.0], 501.0)
    );
    assert_says(shops.warning().unwrap(), "2 of 3 points, more than 500 m from the network (0, 2)");

    let table = Query::new(1).terminals(shops.terminals()).run(network.graph()).unwrap();
    let rows = network.snap_origins(&points).unwrap().rows(&table, Some(&shops), None).unwrap();
    assert_distances(&rows, &[NONE, 0.0, NONE]);
}

#[test]
fn where_nothing_snaps_the_error_says_why() {
    let helsinki = street(Degrees, [[24.94, 60.17], [24.95, 60.17]]);
    let sydney = street(Degrees, [[151.20, -33.87], [151.21, -33.87]]);
    let utm = street(Projected, [[385_000.0, 6_672_000.0], [386_000.0, 6_672_000.0]]);
    for (graph, point, words) in [
        (&helsinki, [60.17, 24.945], "look swapped"),
        (&sydney, [-33.87, 151.205], "look swapped"),
        (&utm, [6_672_000.0, 385_500.0], "look swapped"),
        (&helsinki, [385_500.0, 6_672_000.0], "the points look projected"),
        (&utm, [24.945, 60.17], "the points look like degrees"),
        (&helsinki, [24.94, 61.17], "the nearest is 111 km from an edge"),
    ] {
        let network = Snapper::new(graph, Outbound).unwrap();
        assert_says(network.snap(&places(&[point])).unwrap_err(), words);
    }
}

#[test]
fn declared_degrees_are_not_snapped_to_a_plane_that_happens_to_be_near() {
    let mut builder = PlacesBuilder::new().system(Degrees);
    builder.add(1, None, [24.9, 60.1]).unwrap();
    let network = Snapper::new(&street(Projected, [[0.0, 0.0], [100.0, 0.0]]), Outbound).unwrap();
    assert_says(network.snap(&builder.build().unwrap()).unwrap_err(), "look like degrees");
}

#[test]
fn what_cannot_be_snapped_at_all_is_an_error() {
    let bare = LabeledGraph::new(Graph::<u64>::from_arcs(1, []).unwrap(), Ids::consecutive(0, 1));
    assert!(matches!(Snapper::new(&bare.unwrap(), Outbound), Err(Error::NoCoordinates)));
    let no_edges = graph(Degrees, &[[0.0, 0.0]], &[]);
    assert!(matches!(Snapper::new(&no_edges, Outbound), Err(Error::NoEdges)));

    let network = Snapper::new(&street(Projected, [[0.0, 0.0], [1.0, 0.0]]), Outbound).unwrap();
    assert!(matches!(network.snap(&places(&[])), Err(Error::NoPoints)));
    assert_says(network.clone().max_snap(-1.0).unwrap_err(), "zero or more");
    assert_says(network.max_snap(f64::NAN).unwrap_err(), "zero or more");
    assert_says(PlacesBuilder::new().add("a", None, [f64::NAN, 0.0]).unwrap_err(), "point a");
}

#[test]
fn the_order_of_points_does_not_matter() {
    let build = |order: [usize; 3]| {
        let points = [("b", "North gate", 1.0), ("a", " ", 2.0), ("b", "Main gate", 3.0)];
        let mut builder = PlacesBuilder::new();
        for (id, name, x) in order.map(|at| points[at]) {
            builder.add(id, Some(name), [x, 0.0]).unwrap();
        }
        builder.build().unwrap()
    };
    let places = build([0, 1, 2]);
    assert_eq!(places, build([2, 1, 0]));
    assert_eq!([places.name(0), places.name(1)], [None, Some("Main gate")]);
}
