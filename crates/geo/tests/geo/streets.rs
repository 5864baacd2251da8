//! Streets with shapes, what is fit to join, areas and crowds.

use knear_engine::Direction::{Inbound, Outbound};
use knear_engine::{Direction, Query, Table};
use knear_geo::{Places, PlacesBuilder, Snapper};
use knear_graph::CoordinateSystem::{Degrees, Projected};
use knear_graph::streets::{Joining, Street, StreetList};
use knear_graph::{LabeledGraph, Unit};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use serde_json::json;

use crate::fixtures::{DEGREE, assert_distances, graph, nearest, places};

const NONE: f64 = f64::INFINITY;

fn rows(
    graph: &LabeledGraph,
    origins: &Places,
    terminals: &Places,
    k: usize,
    direction: Direction,
) -> Table<f64> {
    let snapper = Snapper::new(graph, direction).unwrap();
    let terminals = snapper.snap(terminals).unwrap();
    let query = Query::new(k).direction(direction).terminals(terminals.terminals());
    let table = query.run(snapper.graph()).unwrap();
    snapper.snap_origins(origins).unwrap().rows(&table, Some(&terminals), None).unwrap()
}

fn length(line: &[[f64; 2]]) -> f64 {
    line.windows(2).map(|piece| (piece[0][0] - piece[1][0]).hypot(piece[0][1] - piece[1][1])).sum()
}

/// One town twice: with bends in its streets, and with a vertex at every bend. It has parallel
/// streets, loops and one-way streets, around a two-way ring.
fn town(rng: &mut Pcg64) -> [LabeledGraph; 2] {
    let count = rng.random_range(2..6);
    let spot = |rng: &mut Pcg64| [(); 2].map(|()| rng.random_range(0.0..400.0));
    let junctions: Vec<_> = (0..count).map(|_| spot(rng)).collect();
    let (mut corners, mut pieces) = (junctions.clone(), Vec::new());
    let (mut streets, mut arcs) = (StreetList::default(), Vec::new());
    for number in 0..3 * count {
        let is_ring = number < count;
        let [a, b] = match is_ring {
            true => [number, (number + 1) % count],
            false => [(); 2].map(|()| rng.random_range(0..count)),
        };
        let mut path = vec![a];
        for _ in 0..rng.random_range(2..4) {
            path.push(corners.len() as u32);
            corners.push(spot(rng));
        }
        path.push(b);
        let mut line: Vec<_> = path.iter().map(|&at| corners[at as usize]).collect();
        for _ in 0..1 + usize::from(is_ring || rng.random()) {
            let (rate, ends) = (rng.random_range(1.0..3.0), [path[0], path[path.len() - 1]]);
            let weight = rate * length(&line);
            arcs.push((ends[0], ends[1], weight));
            streets.push(Street { line: &line, ..Street::plain(ends, [weight, NONE]) });
            let steps = path.windows(2).zip(line.windows(2));
            pieces.extend(steps.map(|(ends, piece)| (ends[0], ends[1], rate * length(piece))));
            path.reverse();
            line.reverse();
        }
    }
    let bent = graph(Projected, &junctions, &arcs).with_streets(&streets).unwrap();
    [bent, graph(Projected, &corners, &pieces)].map(|graph| graph.with_unit(Unit::Metres))
}

#[test]
fn bends_give_the_rows_that_vertices_at_the_bends_do() {
    for seed in 0..200 {
        let rng = &mut Pcg64::seed_from_u64(seed);
        let towns = town(rng);
        let [homes, shops] = [12, 9].map(|count| {
            let spots = (0..count).map(|_| [(); 2].map(|()| rng.random_range(0.0..400.0)));
            places(&spots.collect::<Vec<_>>())
        });
        let (k, direction) = (rng.random_range(1..5), [Outbound, Inbound][seed as usize % 2]);
        let [bent, split] = towns.map(|town| rows(&town, &homes, &shops, k, direction));
        for (ours, theirs) in bent.rows().zip(split.rows()) {
            let mut pairs = ours.distances().iter().zip(theirs.distances());
            let agree = ours.len() == theirs.len() && pairs.all(|(a, b)| (a - b).abs() < 1e-6);
            assert!(agree, "seed {seed}: {ours:?}, but split {theirs:?}");
        }
    }
}

#[test]
fn a_crowd_on_one_street_finds_its_nearest() {
    for seed in 0..60 {
        let rng = &mut Pcg64::seed_from_u64(seed);
        let is_one_way = seed % 2 == 0;
        let arcs = [(0, 1, 1000.0), (1, 0, 3000.0)];
        let street =
            graph(Projected, &[[0.0, 0.0], [1000.0, 0.0]], &arcs[..if is_one_way { 1 } else { 2 }]);
        // Few columns, so that many stand at one spot of the street; homes north, shops south.
        let [homes, shops] = [1.0, -1.0].map(|side| {
            let spot = |_| {
                [f64::from(rng.random_range(1..20)) * 50.0, side * rng.random_range(2.0..200.0)]
            };
            (0..40).map(spot).collect::<Vec<_>>()
        });
        let table =
            rows(&street.with_unit(Unit::Metres), &places(&homes), &places(&shops), 3, Outbound);
        for (row, home) in table.rows().zip(&homes) {
            let along = |shop: &[f64; 2]| match shop[0] - home[0] {
                ahead @ 0.0.. => Some(ahead),
                behind => (!is_one_way).then_some(-3.0 * behind),
            };
            let mut truth: Vec<_> =
                shops.iter().filter_map(|shop| Some(along(shop)? + home[1] - shop[1])).collect();
            truth.sort_by(f64::total_cmp);
            truth.truncate(3);
            let mut pairs = row.distances().iter().zip(&truth);
            assert!(
                row.len() == truth.len() && pairs.all(|(a, b)| (a - b).abs() < 1e-6),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn the_index_finds_the_street_that_trying_all_does() {
    let rng = &mut Pcg64::seed_from_u64(1);
    for (centre, spread) in [
        ([24.0, 60.0], 0.02),
        ([-70.0, -75.0], 1.0),
        ([180.0, -17.0], 0.05),
        ([0.0, 88.0], 1.9),
        ([0.0, 0.0], 80.0),
    ] {
        let mut spot = || {
            let [x, y] = centre.map(|at: f64| at + rng.random_range(-spread..spread));
            [(x + 180.0).rem_euclid(360.0) - 180.0, y]
        };
        let corners: Vec<_> = (0..150).map(|_| spot()).collect();
        let arcs: Vec<_> = (0..149).flat_map(|at| [(at, at + 1, 0.0), (at + 1, at, 0.0)]).collect();
        let gaps = |arcs: &[_], points: &Places, reach| {
            let streets = graph(Degrees, &corners, arcs).with_unit(Unit::Metres);
            let snapper = Snapper::new(&streets, Outbound).unwrap().max_snap(reach).unwrap();
            let mut gaps = vec![NONE; points.len()];
            if let Ok(snapped) = snapper.snap(points) {
                snapped.terminals().iter().for_each(|(id, _, gap)| gaps[id as usize] = gap);
            }
            gaps
        };
        let points = places(&(0..40).map(|_| spot()).collect::<Vec<_>>());
        let mut least = vec![NONE; points.len()];
        for street in arcs.chunks(2) {
            least
                .iter_mut()
                .zip(gaps(street, &points, NONE))
                .for_each(|(least, gap)| *least = least.min(gap));
        }
        // A short reach is searched as a plane, and a long one on the globe.
        for reach in [10_000.0, NONE] {
            let is_right = |(&found, &least): (&f64, &f64)| match least <= reach {
                true => (found - least).abs() < 1e-6,
                false => found == NONE,
            };
            assert!(gaps(&arcs, &points, reach).iter().zip(&least).all(is_right), "{centre:?}");
        }
    }
}

/// A street along y = 0 from vertex 0 to 1, and one of this kind along `y` from 2 to 3. They meet
/// at their east ends, at no cost.
fn beside(joining: Joining, y: f64) -> LabeledGraph {
    let corners = [[0.0, 0.0], [1000.0, 0.0], [0.0, y], [1000.0, y]];
    let arcs =
        [(0, 1, 1000.0), (2, 3, 1000.0), (1, 3, 0.0)].map(|(a, b, w)| [(a, b, w), (b, a, w)]);
    let other = Street { joining, ..Street::plain([2, 3], [1000.0; 2]) };
    graph(Projected, &corners, arcs.as_flattened())
        .with_streets(&[other].into_iter().collect())
        .unwrap()
}

#[test]
fn an_ordinary_street_is_preferred() {
    let (on_ordinary, on_other) = ([100.0, 900.0, 1900.0, 900.0], [1900.0, 900.0, 100.0, 900.0]);
    for (joining, y, point, expected) in [
        (Joining::Freely, 300.0, [100.0, 295.0], on_other),
        (Joining::LastResort, 300.0, [100.0, 295.0], on_ordinary),
        (Joining::LastResort, 300.0, [100.0, 300.0], on_ordinary),
        (Joining::LastResort, 300.0, [0.0, 300.0], [2000.0, 1000.0, 0.0, 1000.0]),
        (Joining::LastResort, 800.0, [100.0, 795.0], on_other),
        (Joining::OnItsLine, 300.0, [100.0, 295.0], on_ordinary),
        (Joining::OnItsLine, 300.0, [100.0, 300.2], on_other),
    ] {
        assert_distances(&nearest(&beside(joining, y), &places(&[point]), Outbound), &expected);
    }
}

#[test]
fn a_point_on_an_island_heeds_no_tags_that_simplifying_blurs() {
    // A ring with a tunnel along its north side, and a scrap of street just beyond that.
    let corners =
        [[0.0, 0.0], [1000.0, 0.0], [0.0, 300.0], [1000.0, 300.0], [90.0, 320.0], [110.0, 320.0]];
    let edges = [(0, 1, 1000.0), (2, 3, 1000.0), (1, 3, 0.0), (4, 5, 20.0)];
    let arcs = edges.map(|(a, b, w)| [(a, b, w), (b, a, w)]);
    let tunnel = Street { joining: Joining::OnItsLine, ..Street::plain([2, 3], [1000.0; 2]) };
    let town = graph(Projected, &corners, arcs.as_flattened());
    let town = town.with_streets(&[tunnel].into_iter().collect()).unwrap();
    let found = nearest(&town, &places(&[[100.0, 320.0]]), Outbound);
    assert_distances(&found, &[1900.0, 900.0, 100.0, 900.0, NONE, NONE]);
}

#[test]
fn a_ferry_is_not_boarded_at_sea() {
    let snapper = Snapper::new(&beside(Joining::AtItsNodes, 800.0), Outbound).unwrap();
    let snapped = snapper.snap(&places(&[[100.0, 795.0], [0.0, 800.0]])).unwrap();
    assert_eq!(
        snapped.left_out().iter().map(|it| (it.place(), it.distance())).collect::<Vec<_>>(),
        [(0, 795.0)]
    );
}

#[test]
fn a_dead_end_is_left_by_its_one_vertex() {
    let line = [[1000.0, 0.0], [1000.0, 400.0]];
    let stub = Street { is_dead_end: true, line: &line, ..Street::plain([1, 1], [400.0, NONE]) };
    let street = graph(Projected, &[[0.0, 0.0], [1000.0, 0.0]], &[(0, 1, 1000.0), (1, 0, 1000.0)]);
    let street = street.with_streets(&[stub].into_iter().collect()).unwrap();
    for direction in [Outbound, Inbound] {
        assert_distances(
            &nearest(&street, &places(&[[1000.0, 390.0]]), direction),
            &[1390.0, 390.0],
        );
    }
}

/// A park from x = 200 to 800 and y = -600 to 900, with a lake around the street from 450 to 550.
fn park() -> Places {
    let ring = |[west, east, south, north]: [i32; 4]| {
        json!([[west, south], [east, south], [east, north], [west, north]])
    };
    let rings = [ring([200, 800, -600, 900]), ring([450, 550, -100, 100])];
    Places::from_geojson(&json!({"type": "Polygon", "coordinates": rings}).to_string()).unwrap()
}

#[test]
fn what_lies_inside_an_area_is_at_that_area() {
    let streets = beside(Joining::LastResort, 300.0).with_unit(Unit::Metres);
    // The tunnel passes under the park, and so is reached around by the east end.
    assert_distances(&nearest(&streets, &park(), Outbound), &[200.0, 200.0, 1200.0, 200.0]);
    let homes = places(&[[300.0, 50.0], [500.0, 0.0], [100.0, -10.0], [330.0, 0.0]]);
    assert_distances(&rows(&streets, &homes, &park(), 1, Outbound), &[0.0, 50.0, 110.0, 0.0]);
    assert_distances(&rows(&streets, &park(), &places(&[[300.0, 50.0]]), 1, Outbound), &[0.0]);
}

#[test]
fn a_point_is_no_distance_from_itself_or_its_twin() {
    let (street, spot) = (beside(Joining::Freely, 300.0).with_unit(Unit::Metres), [100.0, 30.0]);
    let homes = places(&[[100.2, 30.0], spot, [100.2, 30.0]]);
    assert_distances(&rows(&street, &homes, &places(&[spot]), 1, Outbound), &[0.0, 0.0, 60.2]);
}

#[test]
fn lengths_are_metres_on_the_ground_in_any_system() {
    // A street of 0.01 degrees along the parallel at 60 degrees north, in Web Mercator.
    let (east, north) = (1_113.194_907_9, 8_399_737.889_8);
    let mercator =
        graph(Projected, &[[0.0, north], [east, north]], &[(0, 1, 556.0), (1, 0, 556.0)]);
    let coordinates = mercator.coordinates().unwrap().clone().with_crs("EPSG:3857");
    let mercator = mercator.with_coordinates(coordinates).unwrap().with_unit(Unit::Metres);
    let mut shop = PlacesBuilder::new().system(Degrees);
    shop.add("shop", None, [0.0, 60.001]).unwrap();
    let walk = 0.001 * DEGREE;
    assert_distances(&nearest(&mercator, &shop.build().unwrap(), Outbound), &[walk, walk + 556.0]);
}
