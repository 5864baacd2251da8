//! Tiny graphs of any shape, shrunk and printed on failure.

use knear_engine::{Direction, Terminals};
use knear_graph::Graph;
use knear_tests::{Case, Contestant, Origin, OriginList, Question};
use proptest::test_runner::RngSeed;
use proptest::{collection::vec, option, prelude::*, sample::select};

const VERTICES: u32 = 6;

fn length() -> impl Strategy<Value = u64> {
    const EDGES: [u64; 5] = [u32::MAX as u64, 1 << 32, 1 << 63, u64::MAX - 1, u64::MAX];
    prop_oneof![12 => 0..3_u64, 1 => select(&EDGES)]
}

fn terminals() -> impl Strategy<Value = Terminals<u64>> {
    prop_oneof![
        vec((0..VERTICES, length()), 0..8).prop_map(Terminals::vertices_with_offsets),
        vec((0..5_u32, 0..VERTICES, length()), 0..8).prop_map(Terminals::entrances),
    ]
}

fn origins() -> impl Strategy<Value = OriginList> {
    let ways = (vec((0..VERTICES, length()), 0..4), vec((0..8_u32, length()), 0..3));
    let origin = (ways, option::of(0..8_u32)).prop_map(|((entrances, direct), own_id)| Origin {
        entrances,
        direct,
        own_id,
    });
    prop_oneof![
        1 => vec(0..VERTICES, 0..12).prop_map(OriginList::Vertices),
        3 => vec(origin, 0..5).prop_map(OriginList::Places),
    ]
}

prop_compose! {
    fn question()(
        k in 1..VERTICES as usize + 3,
        terminals in option::of(terminals()),
        direction in select(Direction::ALL),
        exclude_self: bool,
        max_distance in option::weighted(0.3, length()),
    ) -> Question {
        let exclude_self = exclude_self && terminals.as_ref().is_none_or(Terminals::are_vertices);
        Question { k, terminals, direction, exclude_self, max_distance }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_contestant_agrees_with_floyd_warshall(
        arcs in vec((0..VERTICES, 0..VERTICES, length()), 0..16),
        question in question(),
        as_floats: bool,
    ) {
        let case = Case::new(Graph::from_arcs(VERTICES as usize, arcs)?, question, usize::MAX);
        let judge = if as_floats { Case::judge::<f64> } else { Case::judge::<u64> };
        for (contestant, verdict) in judge(&case, &Contestant::all()) {
            prop_assert_eq!(verdict, Ok(()), "{}", contestant);
        }
    }

    #[test]
    fn so_do_the_rows_of_origins(
        arcs in vec((0..VERTICES, 0..VERTICES, length()), 0..16),
        question in question(),
        origins in origins(),
        as_floats: bool,
    ) {
        let graph = Graph::from_arcs(VERTICES as usize, arcs)?;
        let case = Case::for_origins(graph, question, origins, usize::MAX);
        let judge = if as_floats { Case::judge::<f64> } else { Case::judge::<u64> };
        for (contestant, verdict) in judge(&case, &Contestant::all()) {
            prop_assert_eq!(verdict, Ok(()), "{}", contestant);
        }
    }
}
