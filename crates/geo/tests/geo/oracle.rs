//! Snapping against brute force: try every edge, really split the edges, run Floyd-Warshall.

use std::collections::BTreeMap;

use knear_engine::{Direction, Query, Row};
use knear_geo::{Places, PlacesBuilder, Snapper};
use knear_graph::{CoordinateSystem, Graph, Unit};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use crate::fixtures::{Arc, graph};

const SHOPS: usize = 5;
const HOMES: usize = 5;
/// Each shop and each home has this many entrances.
const DOORS: usize = 2;

/// Where a point meets the graph: an edge, a fraction of it, and the gap.
type Foot = ([usize; 2], f64, f64);

fn foot(point: [f64; 2], positions: &[[f64; 2]], arcs: &[Arc]) -> Foot {
    let feet = arcs.iter().map(|&(tail, head, _)| {
        let ends = [tail.min(head) as usize, tail.max(head) as usize];
        let [[ax, ay], [bx, by]] = ends.map(|end| positions[end]);
        let (dx, dy, px, py) = (bx - ax, by - ay, point[0] - ax, point[1] - ay);
        let fraction = ((px * dx + py * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
        (ends, fraction, (px - fraction * dx).hypot(py - fraction * dy))
    });
    feet.min_by(|a, b| a.2.total_cmp(&b.2)).unwrap()
}

/// All distances in the graph that has a new vertex, after the old ones, at each foot.
fn split_distances(graph: &Graph<f64>, feet: &[Foot]) -> Vec<Vec<f64>> {
    let count = graph.vertex_count() + feet.len();
    let mut distances = vec![vec![f64::INFINITY; count]; count];
    for (tail, head, weight) in graph.arcs() {
        let (tail, head) = (tail as usize, head as usize);
        let mut stops = vec![(0.0, tail), (1.0, head)];
        for (vertex, &(ends, fraction, _)) in (graph.vertex_count()..).zip(feet) {
            stops.extend((ends == [tail, head]).then_some((fraction, vertex)));
            stops.extend((ends == [head, tail]).then_some((1.0 - fraction, vertex)));
        }
        for (&(from, a), &(to, b)) in stops.iter().flat_map(|a| stops.iter().map(move |b| (a, b))) {
            if to >= from - 1e-12 {
                distances[a][b] = distances[a][b].min((to - from).abs() * weight);
            }
        }
    }
    for via in 0..count {
        for from in 0..count {
            for to in 0..count {
                let through = distances[from][via] + distances[via][to];
                distances[from][to] = distances[from][to].min(through);
            }
        }
    }
    distances
}

/// A one-way ring, so that there are no islands, with chords and return arcs of other weights.
fn random_arcs(rng: &mut Pcg64, count: u32) -> Vec<Arc> {
    let mut pairs: Vec<_> = (0..count).map(|vertex| (vertex, (vertex + 1) % count)).collect();
    pairs.extend((0..count).map(|tail| (tail, (tail + rng.random_range(1..count)) % count)));
    pairs.extend(pairs.clone().into_iter().filter(|_| rng.random_bool(0.4)).map(|(a, b)| (b, a)));
    pairs.into_iter().map(|(a, b)| (a, b, f64::from(rng.random_range(0..8)) * 100.0)).collect()
}

/// Some points are exactly at a vertex, and some are the same as another.
fn random_points(rng: &mut Pcg64, positions: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let mut points = Vec::new();
    while points.len() < (SHOPS + HOMES) * DOORS {
        points.push(match rng.random_range(0..6) {
            0 => positions[rng.random_range(0..positions.len())],
            1 if !points.is_empty() => points[rng.random_range(0..points.len())],
            _ => [(); 2].map(|()| rng.random_range(0.0..300.0)),
        });
    }
    points
}

fn with_doors(points: &[[f64; 2]]) -> Places {
    let mut builder = PlacesBuilder::new();
    for (at, &point) in points.iter().enumerate().rev() {
        builder.add((at / DOORS) as u64, None, point).unwrap();
    }
    builder.build().unwrap()
}

#[track_caller]
fn assert_row(row: Row<f64>, truth: &BTreeMap<u32, f64>, k: usize, limit: f64, seed: u64) {
    let mut expected: Vec<_> = truth.values().copied().filter(|&d| d <= limit).collect();
    expected.sort_by(f64::total_cmp);
    expected.truncate(k);
    let is_right = |((id, found), expected): ((u32, f64), &f64)| {
        (found - expected).abs() < 1e-6 && (found - truth[&id]).abs() < 1e-6
    };
    let agree = row.len() == expected.len() && row.iter().zip(&expected).all(is_right);
    assert!(agree, "seed {seed}: {row:?}, but the truth is {truth:?}");
}

fn check(seed: u64) {
    let rng = &mut Pcg64::seed_from_u64(seed);
    let count = rng.random_range(2..8);
    let positions: Vec<_> =
        (0..count).map(|_| [(); 2].map(|()| rng.random_range(0.0..300.0))).collect();
    let (arcs, points) = (random_arcs(rng, count), random_points(rng, &positions));
    let direction = [Direction::Outbound, Direction::Inbound][rng.random_range(0..2)];
    let (k, limit) = (rng.random_range(1..SHOPS + 2), [333.3, 1e9][rng.random_range(0..2)]);
    let plain = graph(CoordinateSystem::Projected, &positions, &arcs);
    let (labeled, walk) = match seed % 3 {
        0 => (plain, 0.0),
        1 => (plain.with_unit(Unit::Metres), 1.0),
        _ => (plain.with_unit(Unit::Seconds), 0.72),
    };

    let network = Snapper::new(&labeled, direction).unwrap();
    let shops = network.snap(&with_doors(&points[..SHOPS * DOORS])).unwrap();
    let homes = network.snap_origins(&with_doors(&points[SHOPS * DOORS..])).unwrap();
    let query = Query::new(k).direction(direction).max_distance(limit);
    let to_vertices = query.run(network.graph()).unwrap();
    let to_shops = query.terminals(shops.terminals()).run(network.graph()).unwrap();

    let feet: Vec<_> = points.iter().map(|&point| foot(point, &positions, &arcs)).collect();
    let distances = split_distances(network.graph(), &feet);
    // A thing is the vertices by which it is entered, each with the walk to it.
    let vertices: Vec<_> = (0..count as usize).map(|vertex| vec![(vertex, 0.0)]).collect();
    let doors: Vec<_> =
        (count as usize..).zip(&feet).map(|(at, foot)| (at, foot.2 * walk)).collect();
    let placed: Vec<_> = doors.chunks(DOORS).map(<[_]>::to_vec).collect();
    let between = |from: &[(usize, f64)], to: &[(usize, f64)]| {
        let (from, to) = if direction == Direction::Outbound { (from, to) } else { (to, from) };
        let pairs = from.iter().flat_map(|a| to.iter().map(move |b| (a, b)));
        pairs.map(|(a, b)| a.1 + distances[a.0][b.0] + b.1).fold(f64::INFINITY, f64::min)
    };
    let (shop_doors, home_doors) = placed.split_at(SHOPS);
    let (shop_points, home_points) = points.split_at(SHOPS * DOORS);
    let is_shop = |home: usize, shop: usize| {
        let (ours, theirs) =
            (&home_points[home * DOORS..][..DOORS], &shop_points[shop * DOORS..][..DOORS]);
        let is_one_point = ours.iter().chain(theirs).all(|&point| point == ours[0]);
        let share_doors = ours.iter().all(|point| theirs.contains(point))
            && theirs.iter().all(|point| ours.contains(point));
        is_one_point || home == shop && share_doors
    };
    for (table, subjects, neighbors) in [
        (homes.rows(&to_shops, Some(&shops), Some(limit)).unwrap(), home_doors, shop_doors),
        (homes.rows(&to_vertices, None, Some(limit)).unwrap(), home_doors, &vertices[..]),
        (to_shops, &vertices[..], shop_doors),
    ] {
        assert_eq!(table.row_count(), subjects.len());
        let are_places = subjects == home_doors && neighbors == shop_doors;
        for (at, (row, subject)) in table.rows().zip(subjects).enumerate() {
            let distance = |id: u32, to| {
                if are_places && is_shop(at, id as usize) { 0.0 } else { between(subject, to) }
            };
            let truth = (0..).zip(neighbors).map(|(id, to)| (id, distance(id, to))).collect();
            assert_row(row, &truth, k, limit, seed);
        }
    }
}

#[test]
fn rows_of_vertices_and_points_are_those_of_the_split_graph() {
    (0..400).for_each(check);
}
