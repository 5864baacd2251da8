//! Catchments of random streets that span several tiles. Python's tests ask Shapely about validity.

use knear_engine::{Direction, Progress, Query, Table, Terminals, Workers};
use knear_graph::{CoordinateSystem, Coordinates, Graph, Ids, LabeledGraph};
use knear_served::catchments::{Catchment, Catchments};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

const SIDE: u32 = 9;
const BLOCK: f64 = 100.0;
const MARGIN: f64 = 10.0;
const LIMITS: [f64; 2] = [120.0, 333.0];

/// A grid with some streets missing. With no `jitter`, many sites lie on one circle.
fn town(rng: &mut Pcg64, jitter: f64) -> (LabeledGraph, Table<f64>) {
    let count = SIDE * SIDE;
    let mut position = |at: u32| {
        [at % SIDE, at / SIDE].map(|step| BLOCK * f64::from(step) + jitter * rng.random::<f64>())
    };
    let positions = Vec::from_iter((0..count).map(&mut position));
    let mut arcs = Vec::new();
    for (tail, head) in (0..count).flat_map(|at| [(at, at + 1), (at, at + SIDE)]) {
        if head < count && (head == tail + SIDE || head % SIDE > 0) && rng.random_ratio(4, 5) {
            let weight = rng.random_range(50.0..200.0);
            arcs.extend([(tail, head, weight), (head, tail, weight)]);
        }
    }
    let graph = Graph::<f64>::from_arcs(count as usize, arcs).unwrap();
    let terminals = Terminals::vertices((0..5).map(|_| rng.random_range(0..count)));
    let table = Query::new(1).terminals(terminals).run(&graph).unwrap();
    let coordinates = Coordinates::new(CoordinateSystem::Projected, positions).unwrap();
    let graph = LabeledGraph::new(graph, Ids::consecutive(0, count as usize)).unwrap();
    (graph.with_coordinates(coordinates).unwrap(), table)
}

fn draw(graph: &LabeledGraph, table: &Table<f64>, threads: usize) -> Vec<Catchment> {
    let catchments = Catchments {
        graph,
        metres_per_unit: [1.0; 2],
        margin: MARGIN,
        direction: Direction::Outbound,
        limits: &LIMITS,
        max_distance: f64::INFINITY,
    };
    catchments.draw(table, &[], &Workers::new(threads).unwrap(), Progress::new().current()).unwrap()
}

/// The place and the band of each polygon that has the point inside its outline and in no hole.
fn around(catchments: &[Catchment], [x, y]: [f64; 2]) -> Vec<(u32, Option<f64>)> {
    let is_inside = |ring: &Vec<[f64; 2]>| {
        let across = ring.array_windows().filter(|[a, b]| (a[1] > y) != (b[1] > y));
        let ahead = across.filter(|[a, b]| x < a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1]));
        ahead.count() % 2 == 1
    };
    let polygons =
        catchments.iter().flat_map(|it| it.polygons.iter().map(move |rings| (it, rings)));
    let found =
        polygons.filter(|(_, rings)| is_inside(&rings[0]) && !rings[1..].iter().any(is_inside));
    found.map(|(it, _)| (it.place, it.within)).collect()
}

#[test]
fn a_vertex_lies_in_its_own_catchment_alone_and_a_block_in_none() {
    for seed in 0..6 {
        let (graph, table) = town(&mut Pcg64::seed_from_u64(seed), [0.0, 20.0][seed as usize % 2]);
        let catchments = draw(&graph, &table, 1);
        for (row, &[x, y]) in table.rows().zip(graph.coordinates().unwrap().positions()) {
            let band = |distance| LIMITS.into_iter().find(|&limit| distance <= limit);
            let own = Vec::from_iter(row.iter().map(|(place, distance)| (place, band(distance))));
            assert_eq!(around(&catchments, [x, y]), own, "seed {seed}, ({x}, {y})");
            let in_block = [x, y].map(|value| value + BLOCK / 2.0);
            assert_eq!(around(&catchments, in_block), [], "seed {seed}, ({x}, {y})");
        }
        assert!(catchments == draw(&graph, &table, 2), "seed {seed}");
    }
}
