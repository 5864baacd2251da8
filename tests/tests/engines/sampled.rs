//! What is particular to the Monte Carlo engine.

use knear_engine::paper::{Counts, Solver, heap::BinaryHeap};
use knear_engine::{Engine, Query, Table, Terminals};
use knear_graph::Graph;
use knear_tests::Family;

fn sampled(query: Query<u64>, graph: &Graph<u64>) -> (Table<u64>, Counts) {
    Solver::<BinaryHeap<_>>::sampled().run_counted(&query, graph).unwrap()
}

#[test]
fn k_1_takes_one_round() {
    assert_eq!(sampled(Query::new(1), &Family::Road.generate(50, 1)).1.rounds, 1);
}

#[test]
fn rounds_grow_with_the_logarithm_of_the_failure_probability() {
    let graph = Family::Path.generate(50, 1);
    let rounds = |query| sampled(query, &graph).1.rounds;
    // The least t with 100 × 0.75ᵗ ≤ 1e-9, and with 100 × 0.75ᵗ ≤ 0.01.
    assert_eq!(rounds(Query::new(2)), 89);
    assert_eq!(rounds(Query::new(2).failure_probability(0.01)), 33);
}

#[test]
fn it_is_sometimes_wrong_but_no_more_often_than_allowed() {
    let graph = Family::Random.generate(12, 1);
    let exact = Query::new(3).engine(Engine::Tree).run(&graph).unwrap();
    let is_wrong =
        |&seed: &u64| sampled(Query::new(3).seed(seed).failure_probability(0.3), &graph).0 != exact;
    let failures = (0..300).filter(is_wrong).count();
    assert!((1..=90).contains(&failures), "{failures} of 300");
}

#[test]
fn one_seed_gives_one_table_on_any_number_of_threads_even_a_wrong_one() {
    let graph = Family::Ties.generate(30, 1);
    for seed in 0..30 {
        let query = Query::new(3).seed(seed).failure_probability(0.999);
        let [one, two, three] = [1, 2, 3].map(|n| sampled(query.clone().threads(n), &graph));
        assert!(one == two && one == three, "seed {seed}");
    }
}

#[test]
fn a_terminal_with_many_entrances_hides_no_other() {
    let graph = Family::Path.generate(60, 1);
    let everywhere = graph.vertices().map(|vertex| (0, vertex, 0));
    let query = Query::new(2).terminals(Terminals::entrances(everywhere.chain([(1, 0, 5)])));
    assert!(sampled(query, &graph).0.rows().all(|row| row.neighbors() == [0, 1]));
}
