//! Seeded graphs and tables with every kind of id, weight and option.

use knear_engine::{Direction, Engine, Query};
use knear_graph::{
    AnyGraph, CoordinateSystem, Coordinates, Graph, Ids, IdsBuilder, LabeledGraph, Number, Unit,
};
use knear_store::{AnyTable, QueryRecord, Stored, StoredGraph, StoredTable};
use rand::{Rng, SeedableRng, seq::IndexedRandom};
use rand_pcg::Pcg64;

pub(crate) fn graph_and_table(seed: u64, most_vertices: u32) -> [Stored; 2] {
    let rng = &mut Pcg64::seed_from_u64(seed);
    let count = rng.random_range(0..=most_vertices);
    let mut graph = LabeledGraph::new(arcs(rng, count), ids(rng, count)).unwrap();
    let unit = *[None, Some(Unit::Metres), Some(Unit::Seconds)].choose(rng).unwrap();
    if let Some(unit) = unit {
        graph = graph.with_unit(unit);
    }
    if rng.random() {
        let system = [CoordinateSystem::Degrees, CoordinateSystem::Projected][seed as usize % 2];
        let positions = (0..count).map(|_| [0; 2].map(|_| rng.random_range(-90.0..90.0)));
        graph =
            graph.with_coordinates(Coordinates::new(system, positions.collect()).unwrap()).unwrap();
    }
    let table = table(rng, &graph).with_unit(unit);
    let mut graph = StoredGraph::new(graph).with_openstreetmap_credit(rng.random());
    if rng.random() {
        graph = graph.with_cache((0..count).map(|_| rng.random()).collect());
    }
    [Stored::Graph(graph), Stored::Table(table)]
}

fn arcs(rng: &mut Pcg64, count: u32) -> AnyGraph {
    let heaviest = 1u64 << rng.random_range(0..50);
    let arcs = (0..2 * count).map(|_| {
        (rng.random_range(0..count), rng.random_range(0..count), rng.random_range(0..heaviest))
    });
    let graph = Graph::from_arcs(count as usize, arcs).unwrap();
    if rng.random() { graph.into() } else { graph.map_weights(|w| w as f64 / 7.0).unwrap().into() }
}

fn ids(rng: &mut Pcg64, count: u32) -> Ids {
    let (kind, mut builder) = (rng.random_range(0..5), IdsBuilder::new());
    for at in 0..i64::from(count) {
        match kind {
            0 => builder.insert(at - 3),
            1 => builder.insert(u64::MAX - at as u64),
            2 => builder.insert(at * at),
            3 => builder.insert(rng.random::<i64>()),
            _ => builder.insert(format!("{}{at}", ["Köln", "", "東"][at as usize % 3]).as_str()),
        }
        .unwrap();
    }
    builder.build().unwrap().0
}

fn table(rng: &mut Pcg64, graph: &LabeledGraph) -> StoredTable {
    let mut query = QueryRecord::new(rng.random_range(1..6), Engine::Hashed);
    let table: AnyTable = match graph.graph() {
        AnyGraph::Whole(graph) => Query::new(query.k).run(graph).unwrap().into(),
        AnyGraph::Float(graph) => Query::new(query.k).run(graph).unwrap().into(),
    };
    let count = graph.ids().len() as u32;
    let number = |rng: &mut Pcg64| Number::try_from(rng.random_range(0..9) as f64 / 2.0).unwrap();
    query.direction = *Direction::ALL.choose(rng).unwrap();
    query.exclude_self = rng.random();
    query.max_distance = rng.random::<bool>().then(|| number(rng));
    query.sampling = rng.random::<bool>().then(|| (rng.random(), 1e-9));
    query.entrances =
        rng.random::<bool>().then(|| (0..count / 4).map(|at| (at, 2 * at, number(rng))).collect());
    StoredTable::new(table, graph.ids().clone(), ids(rng, count), query)
}
