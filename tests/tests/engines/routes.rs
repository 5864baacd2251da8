//! A route is right if it is a path of the graph that adds up to a distance that the oracle gave.

use std::collections::BTreeSet;

use clap::ValueEnum;
use knear_engine::{Direction, Engine, Error, Origins, Query, Route, Terminals};
use knear_graph::{Graph, Vertex};
use knear_tests::{Case, Family, Judged, Options, Origin, OriginList, Question, seeded, skewed};

/// The route's length in whole numbers, checked step by step.
fn length<W: Judged>(
    route: &Route<W>,
    graph: &Graph<u64>,
    question: &Question,
    origin: &Origin,
    neighbor: u32,
) -> u64 {
    let least = |ways: &[(u32, u64)], to: u32| {
        ways.iter().filter(|way| way.0 == to).map(|way| way.1).min().expect("there is such a way")
    };
    let &[first, ..] = route.vertices() else { return least(&origin.direct, neighbor) };
    let entrances: Vec<_> = match &question.terminals {
        Some(all) => all.iter().filter(|it| it.0 == neighbor).map(|it| (it.1, it.2)).collect(),
        None => vec![(neighbor, 0)],
    };
    let (starts, ends) = match question.direction {
        Direction::Outbound => (&origin.entrances, &entrances),
        Direction::Inbound => (&entrances, &origin.entrances),
    };
    let (mut sum, mut at) = (least(starts, first), first);
    assert_eq!(route.vertices().len(), route.distances().len());
    for (step, (&vertex, distance)) in route.vertices().iter().zip(route.distances()).enumerate() {
        sum += if step == 0 { 0 } else { graph.weight(at, vertex).expect("an arc") };
        assert_eq!(distance.to_whole(), sum);
        at = vertex;
    }
    assert_eq!(BTreeSet::from_iter(route.vertices()).len(), route.vertices().len(), "a cycle");
    sum + least(ends, at)
}

/// Returns how many routes it checked.
fn check<W: Judged>(case: &Case, list: Option<&OriginList>, engine: Engine) -> usize {
    let graph = case.graph().map_weights(W::from_whole).unwrap();
    let mut query = case.question().to_query::<W>().engine(engine).threads(1);
    if let Some(list) = list {
        query = query.origins(list.to_origins());
    }
    let table = query.run(&graph).unwrap();
    assert_eq!(case.check(&table), Ok(()));
    let [routes, again] = [(); 2].map(|()| query.routes(&graph, &table).unwrap());
    let mut count = 0;
    for row in (0..table.row_count() as u32).rev() {
        let origin = match list {
            Some(OriginList::Places(origins)) => origins[row as usize].clone(),
            Some(OriginList::Vertices(vertices)) => at(vertices[row as usize]),
            None => at(row),
        };
        let found = routes.of_row(row).unwrap();
        assert_eq!(found.len(), table.row(row).len());
        for (rank, (route, (neighbor, distance))) in
            found.iter().zip(table.row(row).iter()).enumerate()
        {
            let whole = length(route, case.graph(), case.question(), &origin, neighbor);
            assert_eq!([whole; 2], [distance, route.distance()].map(W::to_whole), "{route:?}");
            assert_eq!(again.of_ranks(row, rank..rank + 1).unwrap(), std::slice::from_ref(route));
            count += 1;
        }
    }
    count
}

fn at(vertex: Vertex) -> Origin {
    Origin { entrances: vec![(vertex, 0)], ..Origin::default() }
}

#[test]
fn routes_add_up_on_every_family_with_every_option() {
    let mut count = 0;
    for (seed, &family) in (0..).zip(Family::value_variants()) {
        let rng = &mut seeded(seed);
        let graph = family.generate(90, seed);
        if graph.arcs().any(|(.., weight)| weight > u32::MAX.into()) {
            continue;
        }
        for (turn, options) in Options::value_variants().iter().enumerate() {
            let graph = if turn % 2 == 0 { skewed(&graph, rng) } else { graph.clone() };
            let mut question = options.draw(&graph, rng);
            question.k = question.k.min(12);
            let list = options.draw_origins(&graph, &mut question, rng);
            let case = match list.clone() {
                Some(list) => Case::for_origins(graph, question, list, usize::MAX),
                None => Case::new(graph, question, usize::MAX),
            };
            for engine in [Engine::Auto, Engine::Elimination, Engine::Tree] {
                count += check::<u64>(&case, list.as_ref(), engine);
                count += check::<f64>(&case, list.as_ref(), engine);
            }
        }
    }
    assert!(count > 50_000, "{count}");
}

#[test]
fn a_route_goes_on_where_the_next_row_has_no_room_for_its_goal() {
    // The one neighbor of 1 is 0, and so its row says nothing of 2.
    let graph = Graph::<u64>::from_edges(3, [(0, 1, 1), (1, 2, 5)]).unwrap();
    let query = Query::new(1).terminals(Terminals::vertices([0, 2])).exclude_self(true);
    let routes = query.routes(&graph, &query.run(&graph).unwrap()).unwrap();
    assert_eq!(routes.of_row(0).unwrap()[0].vertices(), [0, 1, 2]);
}

#[test]
fn routes_through_a_hub_are_remembered_by_goal() {
    let graph = Graph::<u64>::from_edges(500, (1..500).map(|leaf| (0, leaf, leaf.into()))).unwrap();
    let query = Query::new(2).terminals(Terminals::vertices([7, 9]));
    let routes = query.routes(&graph, &query.run(&graph).unwrap()).unwrap();
    for leaf in 10..500 {
        let found = routes.of_row(leaf).unwrap();
        assert_eq!([found[0].vertices(), found[1].vertices()], [[leaf, 0, 7], [leaf, 0, 9]]);
    }
}

#[test]
fn a_route_may_be_as_long_as_a_distance_can() {
    let graph = Graph::from_arcs(4, [(0, 1, u64::MAX), (1, 2, u64::MAX - 1), (2, 3, 1)]).unwrap();
    for engine in [Engine::Auto, Engine::Wave] {
        let query = Query::new(1).terminals(Terminals::vertices([3])).engine(engine);
        let query = query.origins(Origins::vertices([1]));
        let routes = query.routes(&graph, &query.run(&graph).unwrap()).unwrap();
        assert_eq!(routes.of_row(0).unwrap()[0].distances(), [0, u64::MAX - 1, u64::MAX]);
    }
}

#[test]
fn a_table_of_another_question_is_an_error() {
    let path = |weight| Graph::<u64>::from_edges(3, [(0, 1, weight), (1, 2, weight)]).unwrap();
    let query = Query::new(1).terminals(Terminals::vertices([2]));
    let table = query.run(&path(1)).unwrap();
    let routes = query.routes(&path(2), &table).unwrap();
    assert!(matches!(routes.of_row(0), Err(Error::Malformed(_))));
    assert!(matches!(routes.of_row(3), Err(Error::UnknownRow { .. })));
    let fewer_rows = query.origins(Origins::vertices([0]));
    assert!(matches!(fewer_rows.routes(&path(1), &table), Err(Error::Malformed(_))));
}
