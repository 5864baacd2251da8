//! Which way origins get their rows, and what that costs. The families check the rows themselves.

use std::thread;

use knear_engine::paper::{Solver, heap::PairingHeap};
use knear_engine::{
    Direction, Engine, Error, Origins, Progress, Query, Reversed, Table, Terminals,
};
use knear_graph::{Graph, Weight};
use knear_tests::{Case, Contestant, Family, Options, OriginList, Question, seeded, skewed};

fn is_searched(query: &Query<u64>, graph: &Graph<u64>) -> bool {
    query.run_if_few(graph, &Reversed::default()).unwrap().is_some()
}

fn path(vertex_count: u32) -> Graph<u64> {
    Graph::from_edges(vertex_count as usize, (1..vertex_count).map(|v| (v - 1, v, 1))).unwrap()
}

#[test]
fn few_origins_are_searched_from_and_many_are_not() {
    let graph = skewed(&Family::Road.generate(5000, 1), &mut seeded(1));
    let terminals = Terminals::vertices(graph.vertices().step_by(50));
    let reversed = Reversed::default();
    for &direction in Direction::ALL {
        for (step, is_few) in [(250, true), (10, false), (1, false)] {
            let question = Question { direction, ..Question::new(4, Some(terminals.clone())) };
            let list = OriginList::Vertices(graph.vertices().step_by(step).collect());
            let query = question.to_query().origins(list.to_origins());
            let case = Case::for_origins(graph.clone(), question, list, 1_000_000);
            for query in [1, 2].map(|threads| query.clone().threads(threads)) {
                assert_eq!(is_searched(&query, &graph), is_few, "{direction}, every {step}");
                assert_eq!(case.check(&query.run_keeping(&graph, &reversed).unwrap()), Ok(()));
            }
        }
    }
}

#[test]
fn searches_that_overrun_their_budget_give_way() {
    // The terminals are dense, but all at one end; and seven origins are too few to sample.
    let (graph, terminals) = (path(3000), Terminals::vertices(0..300));
    let from =
        |vertex| Query::new(1).terminals(terminals.clone()).origins(Origins::vertices([vertex; 7]));
    assert!(is_searched(&from(310), &graph) && !is_searched(&from(2999), &graph));
    let table = from(2999).run(&graph).unwrap();
    assert_eq!(table.engine(), Some(Engine::Wave));
    assert!(table.rows().all(|row| row.iter().eq([(299, 2700)])));
}

#[test]
fn a_huge_k_costs_only_what_is_found() {
    // Neither the vertices' rows nor the origins' would fit at this width.
    let graph = path(1 << 21);
    let origins = Origins::vertices((1..20_000).map(|row| 100 * row));
    let query = Query::new(1 << 21).max_distance(2).origins(origins);
    for pair in Contestant::pairs() {
        let table = pair.run(&query, &graph).unwrap();
        assert_eq!((table.k(), table.engine()), (1 << 21, Some(Engine::Search)), "{pair}");
        assert_eq!(table.row(0).neighbors(), [100, 99, 101, 98, 102], "{pair}");
    }
}

#[test]
fn the_papers_solver_and_a_finished_table_give_the_same_rows() {
    let rng = &mut seeded(3);
    let graph = skewed(&Family::Road.generate(200, 3), rng);
    for _ in 0..20 {
        let mut question = Options::ManyOrigins.draw(&graph, rng);
        let list = Options::ManyOrigins.draw_origins(&graph, &mut question, rng).unwrap();
        let origins = list.to_origins();
        let query = question.to_query().origins(origins.clone());
        let (table, counts) = Solver::<PairingHeap<_>>::tree().run_counted(&query, &graph).unwrap();
        let case = Case::for_origins(graph.clone(), question.clone(), list.clone(), usize::MAX);
        assert_eq!(case.check(&table), Ok(()));

        question.exclude_self = false;
        let all = question.to_query::<u64>().run(&graph).unwrap();
        assert_eq!(counts.relaxations > 0, all.rows().any(|row| !row.is_empty()));
        // A table does not know of terminals that have only direct ways.
        let merged = origins.rows(&all, question.max_distance).unwrap();
        let case =
            Case::for_origins(graph.clone(), Question { k: all.k(), ..question }, list, usize::MAX);
        assert_eq!(case.check(&merged), Ok(()));
    }
}

#[test]
fn a_whole_table_serves_float_origins() {
    let big = 1u64 << 60;
    let whole = Table::from_rows(3, [vec![(9, 2), (8, big), (7, big + 1)], vec![]]).unwrap();
    let floats = whole.to_float().unwrap();
    assert_eq!(floats.row(0).neighbors(), [9, 7, 8], "rounding makes a tie");
    assert_eq!(floats.row(0).distances(), [2.0, big.to_f64(), big.to_f64()]);
    let origins =
        Origins::entrances(1, [(0, 0, 0.5), (0, 1, 0.0)]).with_direct([(0, 4, 0.1 + 0.2)]);
    let row = |limit| origins.rows(&floats, Some(limit)).unwrap().row(0).neighbors().to_vec();
    assert_eq!((row(0.3), row(2.5)), (vec![4], vec![4, 9]));
}

/// Cancels once the progress is past `fraction`. The query may win that race, so it gets more tries.
fn stops_after(fraction: f64, query: &Query<u64>, graph: &Graph<u64>) -> bool {
    (0..20).any(|_| {
        let progress = Progress::new();
        let query = query.clone().threads(1).progress(progress.clone());
        let answer = thread::scope(|scope| {
            let solve = scope.spawn(|| query.run(graph));
            while progress.fraction() <= fraction && !solve.is_finished() {
                thread::yield_now();
            }
            progress.cancel();
            solve.join().unwrap()
        });
        answer.err() == Some(Error::Cancelled) && progress.fraction() < 0.99
    })
}

#[test]
fn searches_and_merges_report_and_stop_midway() {
    let (long, short) = (path(400_000), path(50));
    let searched = Query::new(100).origins(Origins::vertices(0..5000));
    assert!(is_searched(&searched, &long) && stops_after(0.0, &searched, &long));
    let merged = Query::new(10).origins(Origins::vertices((0..400_000).map(|row| row % 50)));
    assert!(!is_searched(&merged, &short) && stops_after(0.9, &merged, &short));
}
