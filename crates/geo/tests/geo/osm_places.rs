use std::io::Cursor;

use knear_engine::Direction;
use knear_geo::{Error, Extract, OsmReader, Tag, Warning};

use crate::fixtures::{DEGREE, assert_distances, assert_says, nearest};
use crate::pbf::Pbf;

/// One step of the grid that [`Pbf`] counts in, in metres.
const STEP: f64 = DEGREE / 10_000.0;

/// A street from (0, 0) to (100, 0), and the corners of a block north of it: nodes 11 to 14.
fn block(far_corner_tags: &str) -> Pbf {
    let street =
        Pbf::new().node(1, [0, 0], "").node(2, [100, 0], "").way(1, &[1, 2], "highway=path");
    let near_side = street.node(11, [20, 1], "").node(12, [60, 1], "");
    near_side.node(13, [60, 9], far_corner_tags).node(14, [20, 9], "")
}

fn read(file: &Pbf, tags: &[&str]) -> Result<Extract, Error> {
    file.read(&tags.iter().map(|tag| tag.parse().unwrap()).fold(OsmReader::new(), OsmReader::tag))
}

fn ids(extract: &Extract) -> Vec<String> {
    extract.places().ids().iter().map(|id| id.to_string()).collect()
}

#[track_caller]
fn assert_steps(file: &Pbf, expected: [f64; 2]) {
    let extract = read(file, &["a=b"]).unwrap();
    let table = nearest(extract.graph(), extract.places(), Direction::Outbound);
    assert_distances(&table, &expected.map(|steps| steps * STEP));
}

#[test]
fn a_node_a_way_and_a_relation_of_one_number_are_three_places() {
    let file =
        block("").node(7, [5, 1], "a=b, name=Kiosk").way(7, &[11, 12, 13, 11], "a=b, brand=Acme");
    let file = file.way(8, &[11, 13, 14, 11], "");
    let extract = read(&file.relation(7, &[8], &[], "type=multipolygon, a=b"), &["a=b"]).unwrap();
    assert_eq!(ids(&extract), ["7", "relation/7", "way/7"]);
    assert_eq!([0, 1, 2].map(|at| extract.places().name(at)), [Some("Kiosk"), None, Some("Acme")]);
}

#[test]
fn an_area_is_entered_on_its_outline_and_a_building_by_its_entrances() {
    let outline = [11, 12, 13, 14, 11];
    assert_steps(&block("entrance=main").way(5, &outline, "a=b"), [21.0, 41.0]);
    assert_steps(&block("entrance=main").way(5, &outline, "a=b, building=yes"), [69.0, 49.0]);
    assert_steps(&block("entrance=emergency").way(5, &outline, "a=b, building=yes"), [21.0, 41.0]);
}

#[test]
fn a_multipolygon_is_entered_on_its_outer_ways() {
    let file = block("").way(5, &[12, 13], "").way(6, &[13, 14], "").way(7, &[11, 12], "");
    assert_steps(&file.relation(1, &[5, 6, 99], &[7], "type=multipolygon, a=b"), [29.0, 41.0]);
}

#[test]
fn what_cannot_be_placed_is_counted() {
    let file =
        block("a=b").way(5, &[98, 99], "a=b").relation(1, &[77], &[], "type=multipolygon, a=b");
    let extract = read(&file.relation(2, &[1], &[], "type=route, a=b"), &["a=b"]).unwrap();
    assert_eq!(ids(&extract), ["13"]);
    assert_eq!(extract.places().warnings(), [Warning::OutsideExtract(2), Warning::NotAreas(1)]);
    let only_a_route = block("").relation(2, &[1], &[], "type=route, a=b");
    assert_says(read(&only_a_route, &["a=b"]).unwrap_err(), "which are not areas");
}

#[test]
fn tags_match_one_value_several_or_any() {
    let tags = ["shop=tea", "shop=books; tea", "shop=no", "shop=toys", "amenity=cafe"];
    let file = (21..).zip(tags).fold(block(""), |file, (id, tags)| file.node(id, [id, 1], tags));
    for (wanted, expected) in [
        (&["shop=tea"][..], &["21", "22"][..]),
        (&["shop=toys,books"], &["22", "24"]),
        (&["shop=*"], &["21", "22", "24"]),
        (&["shop=toys", "amenity=cafe"], &["24", "25"]),
    ] {
        assert_eq!(ids(&read(&file, wanted).unwrap()), expected, "{wanted:?}");
    }
    assert_says(read(&file, &["amenity=café"]).unwrap_err(), "amenity=café; it has amenity=cafe");
    assert_says(read(&file, &["amenty=cafe"]).unwrap_err(), "check the key's spelling");
    assert_says("cafe".parse::<Tag>().unwrap_err(), "KEY=VALUE");
}

/// A closed way around the square from `low` to `high`, on nodes of its own.
fn square(file: Pbf, id: i64, [low, high]: [i64; 2], tags: &str) -> Pbf {
    let corners = [[low, low], [high, low], [high, high], [low, high]];
    let file = (100 * id..).zip(corners).fold(file, |file, (id, at)| file.node(id, at, ""));
    file.way(id as u64, &[0, 1, 2, 3, 0].map(|corner| 100 * id + corner), tags)
}

/// The ids and names of the places tagged `a=b`, in a file that needs no streets.
fn named(file: &Pbf) -> String {
    let reader = OsmReader::new().tag("a=b".parse().unwrap());
    let places = reader.read_places(Cursor::new(&file.0)).unwrap();
    let describe = |(id, at)| format!("{id}:{}", places.name(at).unwrap_or_default());
    places.ids().iter().zip(0..).map(describe).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_match_in_an_area_is_that_area_unless_their_names_differ() {
    for (area, node, at, expected) in [
        ("", "", [5, 5], "way/1:"),
        ("", "", [10, 5], "way/1:"),
        ("", "", [11, 5], "7: way/1:"),
        ("name=Alpha", "", [5, 5], "way/1:Alpha"),
        ("", "name=Alpha", [5, 5], "way/1:Alpha"),
        ("name=Al Pha", "name=ALPHA", [5, 5], "way/1:Al Pha"),
        ("name=Alpha", "name=Beta", [5, 5], "7:Beta way/1:Alpha"),
        ("operator=Acme", "name=Beta", [5, 5], "way/1:Beta"),
        ("name=Alpha", "brand=Acme", [5, 5], "way/1:Alpha"),
        ("", "brand=Acme", [5, 5], "way/1:Acme"),
        ("area=no", "", [5, 5], "7: way/1:"),
        ("highway=primary", "", [5, 5], "7: way/1:"),
        ("leisure=track", "", [5, 5], "7: way/1:"),
        ("highway=pedestrian, area=yes", "", [5, 5], "way/1:"),
        ("barrier=fence, leisure=park", "", [5, 5], "way/1:"),
    ] {
        let file = square(Pbf::new(), 1, [0, 10], &format!("a=b, {area}"));
        assert_eq!(named(&file.node(7, at, &format!("a=b, {node}"))), expected, "{area}; {node}");
    }
}

#[test]
fn a_nameless_area_around_several_names_is_the_first_of_them() {
    let file = square(block(""), 2, [0, 10], "a=b").node(7, [2, 2], "a=b, name=Alpha");
    let file = file.node(8, [3, 3], "a=b, name=Beta").node(9, [4, 4], "a=b");
    assert_eq!(named(&file), "8:Beta way/2:Alpha");
    assert_eq!(read(&file, &["a=b"]).unwrap().places().warnings(), [Warning::Merged(2)]);
}

#[test]
fn nested_areas_merge_from_the_inside_out() {
    let nested = |outer: &str| {
        let file = square(square(Pbf::new(), 1, [2, 8], "a=b"), 2, [0, 10], outer);
        named(&square(file, 3, [7, 12], "a=b").node(7, [5, 5], "a=b, name=Ward"))
    };
    assert_eq!(nested("a=b"), "way/2:Ward way/3:");
    assert_eq!(nested("a=b, name=Campus"), "way/1:Ward way/2:Campus way/3:");
}

#[test]
fn of_identical_outlines_the_relation_or_the_lowest_id_remains() {
    let file = square(square(Pbf::new(), 2, [0, 10], "a=b, name=Alpha"), 1, [0, 10], "a=b");
    assert_eq!(named(&file), "way/1:Alpha");
    let file = square(file, 3, [2, 8], "").relation(9, &[2], &[3], "type=multipolygon, a=b");
    assert_eq!(named(&file), "relation/9:Alpha");
}

#[test]
fn what_lies_in_a_hole_or_fills_it_is_another_place() {
    let ring = |hole: &str| {
        let file = square(square(Pbf::new(), 1, [0, 10], ""), 2, [3, 7], hole);
        file.relation(9, &[1], &[2], "type=multipolygon, a=b").node(6, [1, 1], "a=b")
    };
    assert_eq!(named(&ring("").node(7, [5, 5], "a=b")), "7: relation/9:");
    assert_eq!(named(&ring("a=b")), "relation/9: way/2:");
}

#[test]
fn only_a_complete_outline_is_an_area() {
    let file =
        block("").node(7, [50, 3], "a=b").way(5, &[11, 12, 13], "").way(6, &[11, 14, 13], "");
    let relation = |outer| named(&file.clone().relation(9, outer, &[], "type=multipolygon, a=b"));
    assert_eq!(relation(&[5, 6]), "relation/9:");
    assert_eq!(relation(&[5]), "7: relation/9:");
    assert_eq!(relation(&[5, 6, 99]), "7: relation/9:");
    assert_eq!(named(&file.way(8, &[11, 12, 13, 99, 14, 11], "a=b")), "7: way/8:");
}

#[test]
fn each_of_many_areas_takes_its_own_node_also_across_the_antimeridian() {
    let add =
        |file, id| square(file, id, [9 * id, 9 * id + 5], "a=b").node(id, [9 * id + 1; 2], "a=b");
    let corners = [(91, [1_799_990, 0]), (92, [-1_799_990, 0]), (93, [-1_799_990, 20])];
    let file =
        corners.iter().fold((1..40).fold(Pbf::new(), add), |file, c| file.node(c.0, c.1, ""));
    let found = named(&file.way(50, &[91, 92, 93, 91], "a=b").node(94, [-1_799_995, 5], "a=b"));
    assert_eq!((found.split(' ').count(), found.matches("way/").count()), (40, 40));
}

#[test]
fn a_later_version_that_lost_its_tag_is_no_place() {
    let file = square(Pbf::new(), 1, [0, 10], "").node(6, [50, 0], "a=b");
    for (first, second, remain) in [
        ("a=b, @version=1", "@version=2", false),
        ("@version=2", "a=b, @version=1", false),
        ("a=b, @version=2", "@version=1", true),
        ("a=b", "", false),
        ("@version=5", "a=b", true),
    ] {
        let add = |file: Pbf, tags: &str| {
            let file = file.node(7, [20, 0], tags).node(8, [30, 0], tags).way(2, &[6, 7], tags);
            file.relation(3, &[1], &[], &format!("type=multipolygon, {tags}"))
        };
        let expected = if remain { "6: 7: 8: relation/3: way/2:" } else { "6:" };
        assert_eq!(named(&add(add(file.clone(), first), second)), expected, "{first}; {second}");
    }
}
