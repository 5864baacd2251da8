//! After each change a live table has the oracle's rows, and has named just those that changed.

use std::collections::BTreeSet;

use clap::ValueEnum;
use knear_engine::{Direction, Error, Live, Origins, Prepared, Query, Row, Table, Terminals};
use knear_graph::{Graph, Vertex};
use knear_tests::{Case, Family, Judged, Question, Random, seeded, skewed, thinned};
use rand::{Rng, seq::IndexedRandom};

type Entrance = (u32, Vertex, u64);

fn terminals<W: Judged>(list: &[Entrance], are_vertices: bool) -> Terminals<W> {
    let list = list.iter().map(|&(id, vertex, offset)| (id, vertex, W::from_whole(offset)));
    match are_vertices {
        true => Terminals::vertices_with_offsets(list.map(|(_, vertex, offset)| (vertex, offset))),
        false => Terminals::entrances(list),
    }
}

fn differences<W: Judged>(before: &Table<W>, after: &Table<W>) -> Vec<Vertex> {
    (0..after.row_count() as u32).filter(|&row| before.row(row) != after.row(row)).collect()
}

/// How it keeps its rows.
fn form<W: Judged>(live: &Live<W>) -> &'static str {
    let is_named = |form: &&str| format!("{live:?}").contains(form);
    ["narrow", "wide", "sorted"].into_iter().find(is_named).unwrap()
}

/// The two have the same distances, but for a float's rounding, and in whole numbers the same rows.
fn assert_alike<W: Judged>(ours: &Table<W>, fresh: &Table<W>) {
    for row in 0..ours.row_count() as u32 {
        let [ours, fresh] = [ours, fresh].map(|table| table.row(row));
        let whole = |row: Row<W>| Vec::from_iter(row.distances().iter().map(|it| it.to_whole()));
        assert_eq!(whole(ours), whole(fresh), "row {row}");
        assert!(!W::IS_WHOLE || ours == fresh, "row {row}: {ours:?}, not {fresh:?}");
    }
}

/// The values of k to draw from, how many terminals one change has at most, and every how many
/// changes the oracle is asked.
type Scale = (&'static [usize], usize, usize);

const SMALL: Scale = (&[1, 2, 3, 5, usize::MAX], 3, 1);
const LARGE: Scale = (&[8, 9, 12, 64], 9, 45);

/// Grows the terminals from few to many, drains them to none, and grows them again. Returns the form
/// that it ends in.
fn follow<W: Judged>(
    graph: &Graph<u64>,
    (ks, most, stride): Scale,
    rng: &mut Random,
) -> &'static str {
    let are_vertices = rng.random_bool(0.5);
    let heavy = graph.arcs().map(|(.., weight)| weight).max().unwrap_or(1);
    let mut question = Question {
        direction: *Direction::ALL.choose(rng).unwrap(),
        exclude_self: are_vertices && rng.random_bool(0.5),
        max_distance: rng.random_bool(0.25).then_some(3 * heavy),
        ..Question::new(*ks.choose(rng).unwrap(), None)
    };
    let draw = |rng: &mut Random| {
        let vertex = rng.random_range(graph.vertices());
        let offset = if rng.random_bool(0.7) { 0 } else { rng.random_range(0..=heavy) };
        (
            if are_vertices { vertex } else { 7 * rng.random_range(0..5 * most as u32) },
            vertex,
            offset,
        )
    };
    let mut list: Vec<_> = (0..rng.random_range(0..3 * most)).map(|_| draw(rng)).collect();
    question.terminals = Some(terminals(&list, are_vertices));
    let (query, weighted) = (question.to_query::<W>(), graph.map_weights(W::from_whole).unwrap());
    let mut live = match rng.random_bool(0.2) {
        true => query.live_prepared(&Prepared::new(&weighted).unwrap()).unwrap(),
        false => query.live(&weighted).unwrap(),
    };
    let mut has_been_empty = false;
    for step in 1..=45 {
        let before = live.table().unwrap();
        let is_draining = step > 15 && !has_been_empty;
        let count = rng.random_range(1..=most);
        let changed = if is_draining || rng.random_bool(0.25) {
            let ids: Vec<_> = list.choose_multiple(rng, count).map(|&(id, ..)| id).collect();
            list.retain(|(id, ..)| !ids.contains(id));
            has_been_empty |= is_draining && list.is_empty();
            live.remove(ids).unwrap()
        } else {
            let added: Vec<_> = (0..count).map(|_| draw(rng)).collect();
            list.extend(&added);
            live.add(&terminals(&added, are_vertices)).unwrap()
        };
        question.terminals = Some(terminals(&list, are_vertices));
        let table = live.table().unwrap();
        if step % stride == 0 {
            let case = Case::new(graph.clone(), question.clone(), usize::MAX);
            assert_eq!(case.check(&table), Ok(()), "step {step}: {question:?}");
        }
        assert_alike(&table, &question.to_query().run(&weighted).unwrap());
        assert_eq!(changed, differences(&before, &table), "step {step}: {question:?}");
    }
    assert!(has_been_empty);
    form(&live)
}

#[test]
fn any_changes_leave_the_rows_of_a_fresh_solve() {
    for (seed, &family) in (0..).zip(Family::value_variants()) {
        let (rng, graph) = (&mut seeded(seed), family.generate(30, seed));
        if graph.arcs().any(|(.., weight)| weight > u32::MAX.into()) {
            continue;
        }
        assert!(graph.vertex_count() <= 64, "Floyd-Warshall checks every row");
        for _ in 0..3 {
            for graph in [skewed(&graph, rng), graph.clone()] {
                follow::<u64>(&graph, SMALL, rng);
                follow::<f64>(&graph, SMALL, rng);
            }
        }
    }
}

#[test]
fn so_do_they_on_graphs_of_many_parts() {
    use Family::*;
    for (seed, family) in (0..).zip([Grid, Road, Knn, Path, Ties, ZeroWeights, Plateau]) {
        let (rng, graph) = (&mut seeded(seed), family.generate(500, seed));
        let arcs =
            graph.arcs().chain(graph.arcs().map(|(a, b, weight)| (a + 500, b + 500, weight)));
        let twice = Graph::from_arcs(1003, arcs).unwrap();
        let mut forms = BTreeSet::new();
        for graph in [skewed(&graph, rng), thinned(&graph, rng), twice, graph] {
            for _ in 0..2 {
                forms
                    .extend([follow::<u64>(&graph, LARGE, rng), follow::<f64>(&graph, LARGE, rng)]);
            }
        }
        assert!(forms.contains("narrow") && forms.contains("wide"), "{family:?}: {forms:?}");
    }
}

/// Closes a random terminal and opens a random vertex, many times over. Returns the last form.
fn churn<W: Judged>(graph: &Graph<u64>, question: Question, spacing: usize) -> &'static str {
    let (rng, weighted) = (&mut seeded(1), graph.map_weights(W::from_whole).unwrap());
    let mut open: Vec<_> = graph.vertices().step_by(spacing).collect();
    let query = |open: &[Vertex]| question.to_query().terminals(Terminals::vertices(open.to_vec()));
    let mut live = query(&open).live(&weighted).unwrap();
    for step in 0..300 {
        let before = (step % 5 == 0).then(|| live.table().unwrap());
        let changed = if step % 2 == 0 {
            live.remove([open.swap_remove(rng.random_range(0..open.len()))]).unwrap()
        } else {
            let closed = std::iter::repeat_with(|| rng.random_range(graph.vertices()));
            open.extend(closed.into_iter().find(|vertex| !open.contains(vertex)));
            live.add(&Terminals::vertices(open.last().copied())).unwrap()
        };
        if let Some(before) = before {
            assert_eq!(changed, differences(&before, &live.table().unwrap()), "step {step}");
        }
    }
    assert_alike(&live.table().unwrap(), &query(&open).run(&weighted).unwrap());
    form(&live)
}

#[test]
fn each_form_follows_many_moves() {
    let roads = skewed(&Family::Road.generate(6000, 1), &mut seeded(2));
    let (usual, ties) = (Question::new(8, None), Family::Ties.generate(6000, 1));
    for graph in [&roads, &ties] {
        assert_eq!(churn::<u64>(graph, usual.clone(), 60), "narrow");
        assert_eq!(churn::<f64>(graph, usual.clone(), 60), "wide");
    }
    let long = roads.map_weights(|weight| weight << 20).unwrap();
    assert_eq!(churn::<u64>(&long, usual.clone(), 60), "wide");
    let longer = roads.map_weights(|weight| weight << 36).unwrap();
    assert_eq!(churn::<u64>(&longer, usual.clone(), 60), "sorted");
    assert_eq!(churn::<u64>(&roads, usual.clone(), 10), "sorted");
    assert_eq!(churn::<u64>(&Family::Random.generate(3000, 1), usual.clone(), 60), "sorted");
    assert_eq!(churn::<u64>(&roads, Question { exclude_self: true, ..usual }, 60), "sorted");
}

#[test]
fn a_removal_names_a_row_that_only_rounding_changes() {
    // A long way leads from 3 to 999, which is nearer to 2 than to 0 by one bit. For 3 all sums tie.
    let ends = [(3, 1, 1025.0), (3, 4, 1024.0), (999, 2, 1.0), (999, 0, 1.0 + f64::EPSILON)];
    let way = (4..999).map(|tail| (tail, tail + 1, 0.0));
    let graph = Graph::from_arcs(1000, way.chain(ends)).unwrap();
    let open = (10..17).map(|id| (id, 3, 0.0)).chain((10..17).map(|id| (id, 999, 0.0)));
    let open = Terminals::entrances(open.chain([(1, 1, 0.0), (2, 2, 0.0)]));
    let mut live = Query::new(8).terminals(open).live(&graph).unwrap();
    let last_of_3 = |live: &Live<f64>| live.table().unwrap().row(3).neighbors()[7];
    assert_eq!(live.add(&Terminals::vertices([0])).unwrap(), [0]);
    assert_eq!((form(&live), last_of_3(&live)), ("wide", 1));
    assert_eq!(live.remove([2]).unwrap(), Vec::from_iter(2..1000));
    assert_eq!(last_of_3(&live), 0);
}

#[test]
fn short_cuts_behind_heavy_arcs_are_not_passed_on_over_and_over() {
    // Cliques are parts. In a wrong order, each of the detours would double the work.
    let (heavy, lead, detours, far) = (10u64.pow(10), 60, 32, 150);
    let (count, at) = (lead + 2 * detours + 2 + far, |part: u32, lane: u32| 64 * part + lane);
    let mut arcs = Vec::new();
    for part in 0..count {
        let pairs = (0..64).flat_map(|a| (0..64).map(move |b| (at(part, a), at(part, b))));
        arcs.extend(pairs.map(|(a, b)| (a, b, 10 * heavy)).chain([(
            at(part, 20),
            at(part, 40),
            0,
        )]));
    }
    for part in count - far..count {
        arcs.extend([(at(0, 40), at(part, 20), 5 * heavy), (at(part, 40), at(0, 5), 10 * heavy)]);
    }
    arcs.extend((0..=lead).map(|part| (at(part, 40), at(part + 1, 20), 1)));
    for (detour, part) in (0..detours.into()).zip((lead + 1..).step_by(2)) {
        let (exit, dead_end) = (at(part, 40), 2 * heavy - detour * heavy / 32);
        arcs.extend([1, 2, 62, 63].map(|lane| (exit, at(part + 1, lane), dead_end)));
        arcs.extend([(exit, at(part + 1, 20), 0), (at(part + 1, 40), at(part + 2, 20), 0)]);
        arcs.push((exit, at(part + 2, 20), 1 << (32 - detour)));
    }
    let graph = Graph::from_arcs(64 * count as usize, arcs).unwrap();
    let (query, start) = (Query::new(8).direction(Direction::Inbound), Terminals::vertices([20]));
    let mut live = query.clone().terminals(Terminals::vertices([])).live(&graph).unwrap();
    live.add(&start).unwrap();
    assert_eq!(form(&live), "wide");
    assert_eq!(live.table().unwrap(), query.terminals(start).run(&graph).unwrap());
}

#[test]
fn dense_rows_are_sorted_once_they_no_longer_suit() {
    let graph = Family::Road.generate(2000, 1);
    let far = Terminals::vertices_with_offsets([(7, 1 << 40)]);
    for added in [far, Terminals::vertices(graph.vertices())] {
        let query = Query::new(8).terminals(Terminals::vertices([1, 1500]));
        let mut live = query.live(&graph).unwrap();
        let before = live.table().unwrap();
        assert_eq!(form(&live), "narrow");
        let changed = live.add(&added).unwrap();
        assert_eq!(form(&live), "sorted");
        assert_eq!(changed, differences(&before, &live.table().unwrap()));

        live.remove([1]).unwrap();
        let kept = added.iter().map(|(_, at, offset)| (at, offset)).chain([(1500, 0)]);
        let kept = Terminals::vertices_with_offsets(kept.filter(|&(at, _)| at != 1));
        assert_eq!(live.table().unwrap(), query.terminals(kept).run(&graph).unwrap());
    }
}

#[test]
fn a_row_that_rounding_cut_off_still_loses_its_terminal() {
    // 1 is nearer to 3 than to 2 by one bit. For 0 the sums tie, and 2 keeps its place.
    let arcs = [(0, 1, 1024.0), (1, 2, 1.0 + f64::EPSILON), (1, 3, 1.0)];
    let graph = Graph::from_arcs(4, arcs).unwrap();
    let mut live = Query::new(1).terminals(Terminals::vertices([2])).live(&graph).unwrap();
    assert_eq!(live.add(&Terminals::vertices([3])).unwrap(), [1, 3]);
    assert_eq!(live.remove([2]).unwrap(), [0, 2]);
    assert_eq!(live.table().unwrap().row(0).neighbors(), [3]);
}

#[test]
fn a_failed_change_changes_nothing() {
    let graph = Graph::from_arcs(3, [(0, 1, u64::MAX - 1), (1, 2, 5)]).unwrap();
    let query = Query::new(1).terminals(Terminals::vertices([1, 2]));
    let mut live: Live<u64> = query.live(&graph).unwrap();
    assert!(matches!(live.remove([2, 0]), Err(Error::NoSuchTerminal { id: 0, .. })));
    assert!(matches!(live.add(&Terminals::vertices([0, 3])), Err(Error::UnknownTerminal { .. })));
    assert!(matches!(live.remove([1]), Err(Error::Overflow { vertex: 0, .. })));
    assert_eq!(live.table().unwrap(), query.run(&graph).unwrap());
    assert_eq!(live.add(&Terminals::vertices([0])).unwrap(), [0]);
    assert_eq!(live.remove([1]).unwrap(), [1]);

    let error = query.origins(Origins::vertices([0])).live(&graph).unwrap_err();
    assert_eq!(error, Error::LiveWithOrigins);
}

#[test]
fn an_offset_that_overflows_is_refused() {
    let graph = Graph::<u64>::from_arcs(2, [(0, 1, 5)]).unwrap();
    let mut live = Query::new(2).terminals(Terminals::vertices([0])).live(&graph).unwrap();
    let (before, far) = (live.table().unwrap(), Terminals::vertices_with_offsets([(1, u64::MAX)]));
    assert!(matches!(live.add(&far), Err(Error::Overflow { vertex: 0, .. })));
    assert_eq!(live.table().unwrap(), before);
}

#[test]
fn a_sum_that_overflows_is_beyond_the_greatest_limits() {
    let graph = Graph::from_arcs(3, [(0, 1, u64::MAX - 2), (1, 2, 5)]).unwrap();
    for limit in [u64::MAX - 1, u64::MAX] {
        let query = |ends: &[Vertex]| {
            Query::new(1).terminals(Terminals::vertices(ends.to_vec())).max_distance(limit)
        };
        let mut live = query(&[]).live(&graph).unwrap();
        assert_eq!(live.add(&Terminals::vertices([2])).unwrap(), [1, 2]);
        assert_eq!(live.add(&Terminals::vertices([1])).unwrap(), [0, 1]);
        assert_eq!(live.remove([1]).unwrap(), [0, 1]);
        assert_eq!(differences(&live.table().unwrap(), &query(&[2]).run(&graph).unwrap()), []);
    }
}
