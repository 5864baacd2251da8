//! The row kernels that this processor has: `cargo bench -p knear-benches --bench kernels`.
//!
//! A vertex that is no terminal has the row that its neighbors' rows merge to, so a finished table
//! gives both the work and its checksum.

use criterion::{BenchmarkId, Criterion, Throughput};
use knear_engine::kernels::{Kernel, RowMerger};
use knear_engine::{Engine, Query, Table, Terminals};
use knear_graph::{Graph, Vertex};
use knear_tests::Family;

/// Small enough for the rows to stay in the cache.
const SIZE: usize = 4000;
const TERMINAL_EVERY: usize = 25;

fn merge_all(merger: &mut RowMerger, graph: &Graph<u64>, table: &Table<u64>, of: &[Vertex]) -> u64 {
    let merge = |&vertex: &Vertex| {
        let rows = graph.arcs_from(vertex).map(|(head, weight)| (table.row(head), weight));
        merger.merge(rows).iter().sum::<u64>()
    };
    of.iter().map(merge).sum()
}

fn main() {
    let graph = Family::Road.generate(SIZE, 1);
    let (terminals, others): (Vec<_>, Vec<_>) =
        graph.vertices().partition(|&vertex| (vertex as usize).is_multiple_of(TERMINAL_EVERY));

    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    let mut group = criterion.benchmark_group("merge");
    group.throughput(Throughput::Elements(others.len() as u64));
    for k in [4, 10, 16, 20, 32, 100] {
        let query = Query::new(k).terminals(Terminals::vertices(terminals.iter().copied()));
        let table = query.engine(Engine::Tree).run(&graph).unwrap();
        let expected: u64 = others.iter().flat_map(|&vertex| table.row(vertex).distances()).sum();
        for kernel in Kernel::available() {
            let mut merger = RowMerger::new(k, SIZE, kernel).unwrap();
            group.bench_function(BenchmarkId::new(format!("{kernel:?}"), k), |timer| {
                timer
                    .iter(|| assert_eq!(merge_all(&mut merger, &graph, &table, &others), expected));
            });
        }
    }
    group.finish();
    criterion.final_summary();
}
