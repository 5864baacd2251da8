//! Bad queries get typed errors, from every engine.

use std::error::Error as _;

use knear_engine::{Error, Origins, Query, Terminals};
use knear_graph::{Graph, Weight, WeightError};
use knear_tests::Contestant;

#[track_caller]
fn assert_refused<W: Weight>(query: Query<W>, graph: &Graph<W>, is_expected: fn(&Error) -> bool) {
    for contestant in Contestant::all() {
        let answer = contestant.run(&query, graph);
        assert!(answer.as_ref().is_err_and(is_expected), "{contestant}: {answer:?}");
    }
}

fn path<W: Weight>(first: W, second: W) -> Graph<W> {
    Graph::from_arcs(3, [(0, 1, first), (1, 2, second)]).unwrap()
}

#[test]
fn bad_options() {
    let (graph, ask) = (&path(1.0, 2.0), || Query::new(1));
    let at = |vertex, offset| ask().terminals(Terminals::entrances([(7, vertex, offset)]));
    assert_refused(Query::new(0), graph, |e| *e == Error::ZeroK);
    assert_refused(at(3, 0.0), graph, |e| matches!(e, Error::UnknownTerminal { vertex: 3, .. }));
    assert_refused(at(0, -1.0), graph, |e| matches!(e, Error::Offset(WeightError::Negative(_))));
    assert_refused(at(0, f64::INFINITY), graph, |e| matches!(e, Error::Offset(_)));
    assert_refused(at(0, 0.0).exclude_self(true), graph, |e| *e == Error::ExcludeSelfNeedsVertices);
    for bad in [-1.0, f64::NAN] {
        assert_refused(ask().max_distance(bad), graph, |e| matches!(e, Error::MaxDistance(_)));
    }
    for bad in [0.0, 1.0, f64::NAN] {
        let query = ask().failure_probability(bad);
        assert_refused(query, graph, |e| matches!(e, Error::FailureProbability(_)));
    }
}

#[test]
fn bad_origins() {
    let (graph, ask) = (&path(1.0, 2.0), |origins| Query::new(1).origins(origins));
    let (at, one) = (|entrance| ask(Origins::entrances(1, [entrance])), || Origins::vertices([0]));
    let is_row = |e: &Error| matches!(e, Error::UnknownRow { row: 1, row_count: 1, .. });
    let is_offset = |e: &Error| matches!(e, Error::Offset(_));
    let is_malformed = |e: &Error| matches!(e, Error::Malformed(_));
    assert_refused(at((0, 3, 0.0)), graph, |e| matches!(e, Error::UnknownOrigin { vertex: 3, .. }));
    assert_refused(at((1, 0, 0.0)), graph, is_row);
    assert_refused(ask(one().with_direct([(1, 0, 0.0)])), graph, is_row);
    assert_refused(ask(one().with_selves([(1, 0)])), graph, is_row);
    for bad in [-1.0, f64::NAN, f64::INFINITY] {
        assert_refused(at((0, 0, bad)), graph, is_offset);
        assert_refused(ask(one().with_direct([(0, 0, bad)])), graph, is_offset);
    }
    assert_refused(ask(one().with_direct([(0, u32::MAX, 0.0)])), graph, is_malformed);
    assert_refused(ask(one().with_selves([(0, 1), (0, 2)])), graph, is_malformed);
    assert_refused(ask(Origins::entrances(usize::MAX, [])), graph, is_malformed);
    let no_selves = ask(one()).terminals(Terminals::entrances([(7, 0, 0.0)])).exclude_self(true);
    assert_refused(no_selves, graph, |e| *e == Error::ExcludeSelfNeedsVertices);
}

#[test]
fn a_wrapped_error_is_the_source() {
    let (graph, ask) = (&path(1.0, 2.0), || Query::new(1));
    let terminals = Terminals::vertices_with_offsets([(0, -1.0)]);
    for query in [ask().max_distance(-1.0), ask().terminals(terminals)] {
        assert!(query.run(graph).unwrap_err().source().is_some_and(|e| e.is::<WeightError>()));
    }
    let error = Error::from(Graph::<u64>::from_arcs(1, [(0, 1, 1)]).unwrap_err());
    assert!(error.source().is_some_and(|e| e.is::<knear_graph::Error>()));
}

#[test]
fn only_a_row_that_was_asked_for_overflows() {
    let (graph, ask) = (&path(u64::MAX, 1), |origins| Query::new(3).origins(origins));
    let in_row_1 = |error: &Error| matches!(error, Error::OriginOverflow { row: 1, .. });
    assert_refused(ask(Origins::vertices([2, 0, 0])), graph, in_row_1);
    let far = || Origins::entrances(2, [(1, 1, u64::MAX)]);
    assert_refused(ask(far()), &path(1, 1), in_row_1);
    let all = Query::new(3).run(&path(1, 1)).unwrap();
    assert!(far().rows(&all, None).is_err_and(|error| in_row_1(&error)));
    assert_eq!(far().rows(&all, Some(u64::MAX)).unwrap().row(1).neighbors(), [1]);
    for contestant in Contestant::all() {
        let table = contestant.run(&ask(Origins::vertices([1, 2])), graph).unwrap();
        assert_eq!(table.row(0).distances(), [0, 1], "{contestant}");
        let table = contestant.run(&ask(far().with_direct([(1, 2, 5)])), &path(1, 1)).unwrap();
        assert_eq!(table.row(1).distances(), [5, u64::MAX], "{contestant}");
    }
}

#[test]
fn a_table_too_large_is_refused_with_its_size() {
    let graph = Graph::<u64>::from_arcs(1 << 21, []).unwrap();
    for pair in Contestant::pairs() {
        let Err(Error::TableTooLarge { memory, .. }) = pair.run(&Query::new(1 << 21), &graph)
        else {
            panic!("{pair} did not refuse");
        };
        assert!(memory.needed_bytes() >= 12 << 42);
    }
}

#[test]
fn a_needed_distance_overflows() {
    let is_overflow = |error: &Error| matches!(error, Error::Overflow { vertex: 0, .. });
    assert_refused(Query::new(3), &path(u64::MAX, 1), is_overflow);
    assert_refused(Query::new(3), &path(f64::MAX, f64::MAX), is_overflow);
    let by_offset = Query::new(1).terminals(Terminals::vertices_with_offsets([(1, u64::MAX)]));
    assert_refused(by_offset, &path(1, 1), is_overflow);
}

#[test]
fn the_greatest_distance_is_no_overflow_and_nor_is_one_not_needed() {
    for contestant in Contestant::all() {
        let first_row = |query: Query<u64>, second| {
            let table = contestant.run(&query, &path(u64::MAX - 1, second)).unwrap();
            table.row(0).distances().to_vec()
        };
        assert_eq!(first_row(Query::new(3), 1), [0, u64::MAX - 1, u64::MAX], "{contestant}");
        assert_eq!(first_row(Query::new(2), 2), [0, u64::MAX - 1], "{contestant}");
        assert_eq!(first_row(Query::new(3).max_distance(u64::MAX), 2).len(), 2, "{contestant}");
    }
}

#[test]
fn an_empty_graph_has_an_empty_table() {
    let graph = Graph::<u64>::from_arcs(0, []).unwrap();
    for contestant in Contestant::all() {
        assert_eq!(contestant.run(&Query::new(1), &graph).unwrap().row_count(), 0);
    }
}
