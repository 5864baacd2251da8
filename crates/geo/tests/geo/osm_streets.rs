use knear_geo::Profile::{self, Bike, Car, Walk};
use knear_geo::{Error, Metric, OsmReader};

use crate::fixtures::DEGREE;
use crate::pbf::Pbf;

const MILE: f64 = 1.609_344;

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

#[test]
fn tags_decide_who_goes_which_way() {
    // For walk, bike and car: both ways (=), forward (>), backward (<) or closed (.).
    for (tags, expected) in [
        ("residential", "==="),
        ("footway", "=.."),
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
        let file = one_street(&format!("highway={tags}"));
        let found = [Walk, Bike, Car].map(|profile| match &*pairs(&file, profile) {
            "12 21" => '=',
            "12" => '>',
            "21" => '<',
            _ => '.',
        });
        assert_eq!(String::from_iter(found), expected, "highway={tags}");
    }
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
