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
    let extract = read(&file.relation(7, &[7], &[], "type=multipolygon, a=b"), &["a=b"]).unwrap();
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
