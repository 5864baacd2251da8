use knear_geo::Profile::{self, Bike, Car, Walk};
use knear_geo::{Error, Metric, OsmReader};
use knear_graph::streets::Street;

use crate::fixtures::DEGREE;
use crate::pbf::Pbf;

const MILE: f64 = 1.609_344;
/// One step of the grid that [`Pbf`] counts in, in metres.
const STEP: f64 = DEGREE / 10_000.0;

/// The arcs as pairs of OSM ids, with their weights.
fn arcs(file: &Pbf, profile: Profile, metric: Metric) -> Vec<(String, f64)> {
    let extract = match file.read(&OsmReader::new().profile(profile).metric(metric)) {
        Err(Error::NoStreets(_)) => return Vec::new(),
        other => other.unwrap(),
    };
    let (ids, graph) = (extract.graph().ids(), extract.graph().graph().to_float().unwrap());
    graph.arcs().map(|(a, b, weight)| (format!("{}{}", ids.id(a), ids.id(b)), weight)).collect()
}

fn pairs(file: &Pbf, profile: Profile) -> String {
    let pairs = arcs(file, profile, Metric::Length).into_iter().map(|(pair, _)| pair);
    pairs.collect::<Vec<_>>().join(" ")
}

fn one_street(tags: &str) -> Pbf {
    Pbf::new().node(1, [0, 0], "").node(2, [100, 0], "").way(1, &[1, 2], tags)
}

/// For walk, bike and car: both ways (=), forward (>), backward (<) or closed (.).
fn headings(tags: &str) -> String {
    let sign = |profile| match &*pairs(&one_street(tags), profile) {
        "12 21" => '=',
        "12" => '>',
        "21" => '<',
        _ => '.',
    };
    String::from_iter([Walk, Bike, Car].map(sign))
}

/// The listed streets for cars, with positions along the equator and weights in steps.
fn listed(file: &Pbf) -> Vec<String> {
    let extract = file.read(&OsmReader::new().profile(Car)).unwrap();
    let describe = |street: Street| {
        let [a, b] = street.ends.map(|end| extract.graph().ids().id(end));
        let [there, back] = street.weights.map(|weight| (weight / STEP).round());
        let line: Vec<_> = street.line.iter().map(|[x, _]| (x * 1e4).round()).collect();
        let kind = if street.is_dead_end { format!(" dead end {line:?}") } else { String::new() };
        format!("{a}{b} {there} {back} {:?}{kind}", street.joining)
    };
    extract.graph().listed_streets().iter().map(describe).collect()
}

#[test]
fn tags_decide_who_goes_which_way() {
    for (tags, expected) in [
        ("residential", "==="),
        ("footway", "=.."),
        ("track, tracktype=grade3", "==="),
        ("track, tracktype=grade4", "==."),
        ("track, tracktype=grade5, motor_vehicle=yes", "==="),
        ("unclassified, tracktype=grade5", "==="),
        ("service, service=emergency_access, motor_vehicle=yes", "==."),
        ("road, impassable=yes", "==."),
        ("road, status=impassable", "==."),
        ("steps, motor_vehicle=yes", "=.."),
        ("path", "==."),
        ("cycleway", ".=."),
        ("cycleway, foot=designated", "==."),
        ("construction, foot=yes", "..."),
        ("trunk, motorroad=yes", "..="),
        ("service, access=private", "..."),
        ("service, access=destination", "==="),
        ("service, access=no, foot=yes", "=.."),
        ("service, vehicle=no, bicycle=yes", "==."),
        ("service, motor_vehicle=no, motorcar=yes", "==="),
        ("service, motor_vehicle=agricultural;forestry", "==."),
        ("service, access=private, motorcar=delivery;customers", "..="),
        ("footway, access=yes", "=.."),
        ("pedestrian, motor_vehicle=destination", "=.="),
        ("primary, foot=use_sidepath, bicycle=use_sidepath", "..="),
        ("primary, motor_vehicle:backward=no", "==>"),
        ("primary, oneway=yes", "=>>"),
        ("primary, oneway=-1", "=<<"),
        ("primary, oneway=reversible", "=.."),
        ("primary, oneway=alternating", "==="),
        ("primary, junction=roundabout", "=>>"),
        ("primary, junction=circular, oneway=no", "==="),
        ("motorway", "..>"),
        ("motorway, oneway=no", "..="),
        ("footway, oneway:foot=yes", ">.."),
        ("primary, oneway:bicycle=-1", "=<="),
        ("primary, oneway=yes, oneway:bicycle=no", "==>"),
        ("primary, oneway=yes, bicycle:backward=yes", "==>"),
        ("primary, oneway=yes, cycleway=opposite", "==>"),
        ("primary, oneway=-1, cycleway:left=opposite_lane", "==<"),
        ("primary, oneway=yes, cycleway:left=lane", "=>>"),
        ("primary, oneway=yes, cycleway:left=lane, cycleway:left:oneway=-1", "==>"),
    ] {
        assert_eq!(headings(&format!("highway={tags}")), expected, "highway={tags}");
    }
}

#[test]
fn piers_platforms_and_ferries_need_no_highway() {
    for (tags, expected) in [
        ("man_made=pier", "==."),
        ("man_made=pier, access=private", "..."),
        ("man_made=pier, motor_vehicle=yes", "==."),
        ("railway=platform", "==."),
        ("railway=rail", "..."),
        ("route=ferry", "==="),
        ("route=ferry, foot=yes", "=.."),
        ("route=ferry, foot=yes, bicycle=yes", "==."),
        ("route=ferry, foot=yes, motorcar=yes", "=.="),
        ("route=ferry, foot=yes, hgv=yes", "=.="),
        ("route=ferry, foot=yes, access=yes", "==="),
        ("route=ferry, motor_vehicle=no", "==."),
        ("route=ferry, access=private", "..."),
        ("route=ferry, ferry=no", "..."),
        ("route=ferry, oneway=yes", ">>>"),
        ("route=shuttle_train", "..="),
        ("route=bus", "..."),
    ] {
        assert_eq!(headings(tags), expected, "{tags}");
    }
    let pushed = arcs(&one_street("man_made=pier"), Bike, Metric::Time);
    assert!((pushed[0].1 - 100.0 * STEP * 3.6 / 5.0).abs() < 1e-6);
}

#[test]
fn times_follow_speeds_in_any_unit() {
    for (profile, tags, expected) in [
        (Walk, "maxspeed=80", [5.0; 2]),
        (Bike, "maxspeed=80", [15.0; 2]),
        (Bike, "maxspeed=10", [10.0; 2]),
        (Bike, "bicycle=dismount", [5.0; 2]),
        (Car, "", [30.0; 2]),
        (Car, "maxspeed=45", [45.0; 2]),
        (Car, "maxspeed=7.5 km/h", [7.5; 2]),
        (Car, "maxspeed=20 mph", [20.0 * MILE; 2]),
        (Car, "maxspeed=20mph", [20.0 * MILE; 2]),
        (Car, "maxspeed=10 knots", [18.52; 2]),
        (Car, "maxspeed=none", [130.0; 2]),
        (Car, "maxspeed=walk", [5.0; 2]),
        (Car, "maxspeed=60;40", [40.0; 2]),
        (Car, "maxspeed=DE:rural", [100.0; 2]),
        (Car, "maxspeed=FR:zone20", [20.0; 2]),
        (Car, "zone:maxspeed=GB:20", [20.0 * MILE; 2]),
        (Car, "maxspeed=signals, maxspeed:type=GB:nsl_single", [60.0 * MILE; 2]),
        (Car, "maxspeed=50, maxspeed:backward=70", [50.0, 70.0]),
        (Car, "maxspeed=0", [30.0; 2]),
        (Car, "maxspeed=vite à 5é", [30.0; 2]),
    ] {
        let arcs =
            arcs(&one_street(&format!("highway=residential, {tags}")), profile, Metric::Time);
        for (heading, expected) in expected.into_iter().enumerate() {
            let speed = 0.01 * DEGREE / arcs[heading].1 * 3.6;
            assert!((speed - expected).abs() < 1e-6, "{profile} on {tags}: {speed} km/h");
        }
    }
}

#[test]
fn a_barrier_closes_the_way_through_it() {
    for (tags, expected) in [
        ("gate", [true, true, true]),
        ("bollard", [true, true, false]),
        ("bollard, motor_vehicle=yes", [true, true, true]),
        ("chain, access=yes", [true, true, true]),
        ("fence, access=permissive, bicycle=no", [true, false, true]),
        ("stile", [true, false, false]),
        ("gate, access=private, foot=yes", [true, false, false]),
        ("gate, locked=yes", [false, false, false]),
    ] {
        let file = Pbf::new().node(1, [0, 0], "").node(2, [9, 0], &format!("barrier={tags}"));
        let file =
            file.node(3, [10, 0], "").node(4, [20, 0], "").way(1, &[1, 2, 3, 4], "highway=road");
        let expected = expected.map(|open| if open { "12 21 23 32 34 43" } else { "12 21 34 43" });
        assert_eq!([Walk, Bike, Car].map(|profile| pairs(&file, profile)), expected, "{tags}");
    }
}

#[test]
fn a_way_that_leaves_the_extract_has_a_gap() {
    let file = [5, 4, 2, 1, 7].into_iter().fold(Pbf::new(), |file, id| file.node(id, [id, 0], ""));
    let file = file.way(1, &[1, 2, 2, 3, 4, 5, 6, 7], "highway=path");
    assert_eq!(pairs(&file, Walk), "12 21 45 54");
}

#[test]
fn ways_may_come_first_or_carry_their_own_positions() {
    let expected = one_street("highway=path").read(&OsmReader::new()).unwrap();
    let ways_first =
        Pbf::new().way(1, &[1, 2], "highway=path").node(2, [100, 0], "").node(1, [0, 0], "");
    let located = Pbf::requiring("LocationsOnWays");
    for file in [ways_first, located.located_way(1, &[1, 2], &[[0, 0], [100, 0]], "highway=path")] {
        assert_eq!(file.read(&OsmReader::new().threads(1)).unwrap(), expected);
    }
    assert_eq!(expected.graph().coordinates().unwrap().positions(), [[0.0, 0.0], [0.01, 0.0]]);
}

#[test]
fn tunnels_bridges_and_motorways_are_joined_last() {
    for (tags, is_last_resort) in [
        ("motorway_link, oneway=no", true),
        ("trunk", false),
        ("road, bridge=viaduct", true),
        ("road, bridge=no", false),
        ("road, bridge=boardwalk", false),
        ("road, tunnel=yes", true),
        ("road, tunnel=no, layer=-2", false),
        ("road, tunnel=building_passage, layer=-1", false),
        ("road, covered=yes", false),
        ("road, layer=-1", false),
        ("road, layer=-1, covered=yes", true),
        ("road, layer=-1, indoor=yes", true),
        ("road, layer=-2", true),
        ("road, level=-1", true),
        ("road, level=-1;0", false),
        ("road, location=underground", true),
    ] {
        let expected = Vec::from_iter(is_last_resort.then_some("12 100 100 LastResort"));
        assert_eq!(listed(&one_street(&format!("highway={tags}"))), expected, "{tags}");
    }
}

#[test]
fn a_tunnel_under_a_street_on_the_same_nodes_does_not_hide_it() {
    let file = one_street("highway=road, tunnel=yes").node(3, [150, 0], "");
    let file = file.way(2, &[2, 3], "highway=road, bridge=yes, oneway=-1");
    assert_eq!(listed(&file.way(3, &[2, 1], "highway=road")), ["23 inf 50 LastResort"]);
}

/// A street through nodes 1, 2 and so on, of which all but the outer two are bollards.
fn bollards(xs: &[i64], tags: &str) -> Pbf {
    let ids: Vec<_> = (1..=xs.len() as i64).collect();
    let tags_of = |id| if id == 1 || id == xs.len() as i64 { "" } else { "barrier=bollard" };
    let add = |file: Pbf, (&id, &x)| file.node(id, [x, 0], tags_of(id));
    ids.iter().zip(xs).fold(Pbf::new(), add).way(1, &ids, tags)
}

#[test]
fn the_street_up_to_a_barrier_is_a_dead_end() {
    let before = bollards(&[0, 4, 10], "highway=road");
    assert_eq!(pairs(&before, Car), "23 32");
    assert_eq!(listed(&before), ["11 4 4 Freely dead end [0.0, 4.0]"]);
    let after = bollards(&[0, 7, 10], "highway=road, oneway=yes, tunnel=yes");
    assert_eq!(listed(&after), ["12 7 inf LastResort", "33 inf 3 LastResort dead end [10.0, 7.0]"]);
}

#[test]
fn the_street_between_two_barriers_is_reached_from_neither_side() {
    let close = bollards(&[0, 5, 6, 12], "highway=road");
    assert_eq!((&*pairs(&close, Car), listed(&close).len()), ("12 21 34 43", 0));
    let spread = bollards(&[0, 1, 4, 12], "highway=road");
    assert_eq!(pairs(&spread, Car), "34 43");
    let dead_ends = ["11 1 1 Freely dead end [0.0, 1.0]", "22 3 3 Freely dead end [1.0, 4.0]"];
    assert_eq!(listed(&spread), dead_ends);
}

#[test]
fn a_ferry_is_boarded_at_its_landings_unless_ferries_are_off() {
    let file = one_street("route=ferry, duration=10").node(3, [130, 0], "");
    let file = file.way(2, &[2, 3], "highway=road");
    let landing = |id, x| format!("{id}{id} 0 0 LastResort dead end [{x}.0, {x}.0]");
    assert_eq!(listed(&file), [landing(1, 0), "12 100 100 AtItsNodes".into(), landing(2, 100)]);
    let ashore = file.read(&OsmReader::new().ferries(false)).unwrap();
    assert_eq!((ashore.graph().ids().len(), ashore.graph().listed_streets().len()), (2, 0));
}

#[test]
fn a_ferry_takes_its_duration_or_goes_at_its_speed() {
    let at_speed = |speed: f64| 100.0 * STEP * 3.6 / speed;
    let (whole, cut) = (&[1, 2, 3][..], &[1, 2, 3, 99][..]);
    for (nodes, tags, seconds) in [
        (whole, "duration=25", 1500.0),
        (whole, "duration=1:05", 3900.0),
        (whole, "duration=00:01:30", 90.0),
        (whole, "duration=PT1H2M3S", 3723.0),
        (whole, "duration=P1DT30M", 88_200.0),
        (whole, "duration=P20M", at_speed(20.0)),
        (whole, "duration=0", at_speed(20.0)),
        (whole, "duration=inf", at_speed(20.0)),
        (whole, "maxspeed=10 knots", at_speed(18.52)),
        (cut, "duration=9:00", at_speed(20.0)),
        (cut, "duration=1", 60.0),
    ] {
        let file = Pbf::new().node(1, [0, 0], "").node(2, [25, 0], "").node(3, [100, 0], "");
        let arcs = arcs(&file.way(1, nodes, &format!("route=ferry, {tags}")), Walk, Metric::Time);
        let shares = arcs.iter().map(|(_, weight)| (weight / seconds * 1e6).round() / 1e6);
        assert_eq!(Vec::from_iter(shares), [0.25, 0.25, 0.75, 0.75], "{tags}");
    }
}
