//! Graphs shaped to reach the corners of the tuned engines, against the paper's first try.

use knear_engine::{Direction, Engine, Prepared, Query, Terminals};
use knear_graph::Graph;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

fn weighed(vertex_count: u32, arcs: impl Iterator<Item = (u32, u32)>) -> Graph<u64> {
    let mut random = Pcg64::seed_from_u64(vertex_count.into());
    let arcs = arcs.map(|(tail, head)| (tail, head, random.random_range(0..20)));
    Graph::from_arcs(vertex_count as usize, arcs).unwrap()
}

fn ladder(vertex_count: u32) -> Graph<u64> {
    let edges = (2..vertex_count).flat_map(|vertex| [(vertex, vertex - 2), (vertex, vertex ^ 1)]);
    weighed(vertex_count, edges.flat_map(|(a, b)| [(a, b), (b, a)]))
}

fn query(graph: &Graph<u64>, k: usize) -> Query<u64> {
    Query::new(k).terminals(Terminals::vertices(graph.vertices().step_by(701))).threads(2)
}

fn assert_exact(graph: &Graph<u64>, k: usize) {
    for direction in [Direction::Outbound, Direction::Inbound] {
        let query = query(graph, k).direction(direction);
        let expected = query.clone().engine(Engine::FirstTry).run(graph).unwrap();
        for engine in [Engine::Elimination, Engine::Wave] {
            let table = query.clone().engine(engine).run(graph).unwrap();
            assert!(table == expected, "{engine}, {direction}, k = {k}");
        }
    }
}

#[test]
fn a_cell_has_more_ghosts_than_room() {
    // A path, and after it a few vertices that each have arcs to a share of it.
    let (path, late) = (14_000, 5_000);
    let spokes = (0..path).map(|vertex| (path + vertex % 1_900, vertex));
    let along =
        (1..path + late).filter(|&vertex| vertex != path).map(|vertex| (vertex - 1, vertex));
    assert_exact(&weighed(path + late, along.chain(spokes)), 5);
}

#[test]
fn changes_must_cross_many_districts() {
    assert_exact(&ladder(20_000), 2);
    assert_exact(&ladder(20_000), 20);
}

#[test]
fn least_ids_arrive_last_on_a_plateau() {
    let graph =
        Graph::from_edges(9_000, (1..9_000).map(|vertex| (vertex - 1, vertex, 0u64))).unwrap();
    let table = Query::new(1)
        .engine(Engine::Wave)
        .terminals(Terminals::entrances((0..9_000).map(|vertex| (8_999 - vertex, vertex, 0))))
        .run(&graph)
        .unwrap();
    assert!(table.rows().all(|row| row.neighbors() == [0]));
}

#[test]
fn a_cache_opens_only_whole_and_with_its_own_graph() {
    let graph = ladder(6_000);
    let bytes = Prepared::new(&graph).unwrap().to_bytes();
    let restored = Prepared::from_bytes(&graph, &bytes).unwrap();
    assert!(restored.to_bytes() == bytes);
    assert!(query(&graph, 3).run_prepared(&restored) == query(&graph, 3).run(&graph));

    assert!(Prepared::from_bytes(&graph.map_weights(|w| w + 1).unwrap(), &bytes).is_none());
    for at in (0..bytes.len()).step_by(bytes.len() / 20) {
        let mut flipped = bytes.clone();
        flipped[at] ^= 4;
        assert!(Prepared::from_bytes(&graph, &flipped).is_none());
        assert!(Prepared::from_bytes(&graph, &bytes[..at]).is_none());
    }
}

#[test]
fn a_cache_of_the_first_layout_still_serves() {
    let arcs = (2..4_200).flat_map(|at| [(at, at - 2), (at - 2, at), (at, at ^ 1)]);
    let graph = Graph::from_arcs(4_200, arcs.map(|(a, b)| (a, b, u64::from((a + 2 * b) % 7))));
    let (graph, bytes) = (graph.unwrap(), include_bytes!("fixtures/ladder-layout-1.bin"));
    let old = Prepared::from_bytes(&graph, bytes).unwrap();
    let renewed = Prepared::from_bytes(&graph, &old.to_bytes()).unwrap();
    for direction in [Direction::Outbound, Direction::Inbound] {
        let query = query(&graph, 3).direction(direction);
        let expected = query.clone().engine(Engine::FirstTry).run(&graph).unwrap();
        for prepared in [&old, &renewed] {
            let table = query.clone().engine(Engine::Elimination).run_prepared(prepared).unwrap();
            assert!(table == expected && table.paths().narrow > 0, "{:?}", table.paths());
        }
    }
}
