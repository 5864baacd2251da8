//! The paper's bounds, on counts of operations.

use clap::ValueEnum;
use knear_engine::paper::{Counts, Solver, heap::FibonacciHeap};
use knear_engine::{Query, Terminals};
use knear_graph::Graph;
use knear_tests::Family;

type Fibonacci = Solver<FibonacciHeap<knear_engine::paper::Event>>;

/// The counts of one solve, beside the sizes that bound them.
#[derive(Debug)]
struct Run {
    counts: Counts,
    n: u64,
    m: u64,
    k: u64,
    terminals: u64,
    entries: u64,
}

fn run(solver: Fibonacci, graph: &Graph<u64>, k: usize, every: usize) -> Run {
    let terminals = Terminals::vertices(graph.vertices().step_by(every));
    let query = Query::new(k).terminals(terminals.clone());
    let (table, counts) = solver.run_counted(&query, graph).unwrap();
    assert_eq!(table, solver.nearest_terminals(graph, terminals.clone(), k).unwrap());
    Run {
        counts,
        n: graph.vertex_count() as u64,
        m: graph.arc_count() as u64,
        k: k as u64,
        terminals: terminals.iter().len() as u64,
        entries: table.rows().map(|row| row.len() as u64).sum(),
    }
}

fn runs(solver: Fibonacci) -> impl Iterator<Item = Run> {
    Family::value_variants().iter().flat_map(move |family| {
        let graph = family.generate(60, 1);
        [(1, 1), (4, 1), (4, 5), (12, 2)].map(|(k, every)| run(solver, &graph, k, every))
    })
}

/// What `hashed` and `tree` both promise.
fn assert_two_levels(run: &Run) {
    let Run { counts, n, m, k, terminals, entries } = *run;
    assert!(counts.relaxations <= k * m, "{run:?}");
    assert!(counts.global.extractions == entries && entries <= k * n, "{run:?}");
    assert!(counts.global.peak_len as u64 <= n, "{run:?}");
    assert!(counts.local.insertions + counts.local.decreases <= k * m + terminals, "{run:?}");
}

#[test]
fn first_try_relaxes_each_arc_at_most_k_times() {
    for run @ Run { counts, m, k, terminals, .. } in runs(Solver::first_try()) {
        assert!(counts.relaxations <= k * m, "{run:?}");
        assert!(counts.global.extractions <= k * m + terminals, "{run:?}");
    }
}

#[test]
fn hashed_keeps_one_entry_for_each_source_and_at_most_2k() {
    for run @ Run { counts, k, terminals, .. } in runs(Solver::hashed()) {
        assert_two_levels(&run);
        assert!(counts.local.peak_len as u64 <= terminals.min(2 * k), "{run:?}");
    }
}

#[test]
fn a_tree_never_holds_more_than_k() {
    for run @ Run { counts, k, .. } in runs(Solver::tree()) {
        assert_two_levels(&run);
        assert!(counts.local.peak_len as u64 <= k, "{run:?}");
    }
}

#[test]
fn a_dense_graph_meets_the_bounds_and_uses_every_operation() {
    let graph = Family::Complete.generate(40, 1);
    for solver in [Solver::hashed(), Solver::tree()] {
        let run @ Run { counts, n, m, k, .. } = run(solver, &graph, 8, 1);
        assert_eq!((counts.relaxations, counts.global.extractions), (k * m, k * n));
        assert_eq!(counts.global.peak_len as u64, n);
        assert!(counts.global.decreases > 0, "{run:?}");
        assert!(counts.local.decreases > 0 && counts.local.evictions > 0, "{run:?}");
    }
    // This is what the second level is for.
    let Run { counts, n, k, .. } = run(Solver::first_try(), &graph, 8, 1);
    assert!(counts.global.extractions > 10 * k * n);
}

#[test]
fn a_round_of_sampled_is_one_search() {
    let graph = Family::Grid.generate(40, 1);
    let Run { counts, n, m, .. } = run(Solver::sampled(), &graph, 3, 1);
    assert_eq!(counts.relaxations, counts.rounds * m);
    assert_eq!(counts.global.extractions, counts.rounds * n);
}
