use knear_geo::{Error, OsmReader, Profile};

use crate::fixtures::assert_says;
use crate::pbf::Pbf;

fn streets() -> Pbf {
    Pbf::new().node(1, [0, 0], "").node(2, [9, 0], "a=b").way(1, &[1, 2], "highway=path")
}

fn with_relation() -> Pbf {
    streets().relation(1, &[1], &[], "type=multipolygon, a=b")
}

#[test]
fn a_file_that_ends_inside_a_block_is_an_error() {
    let (whole, last_block) = (with_relation().0, streets().0.len());
    for len in (0..whole.len()).filter(|&len| len != last_block) {
        let error = Pbf(whole[..len].to_vec()).read(&OsmReader::new()).unwrap_err();
        if len > last_block {
            assert_says(error, &format!("the block at byte {last_block} is damaged or cut off"));
        }
    }
}

#[test]
fn no_flipped_bit_panics() {
    let (whole, reader) =
        (with_relation(), OsmReader::new().tag("a=b".parse().unwrap()).threads(1));
    let is_noticed = |&bit: &usize| {
        let mut file = whole.clone();
        file.0[bit / 8] ^= 1 << (bit % 8);
        file.read(&reader).is_err()
    };
    // Uncompressed blocks have no checksum, so a flip may also give another valid file.
    assert!((0..whole.0.len() * 8).filter(is_noticed).count() > whole.0.len() * 4);
}

#[test]
fn other_files_are_refused_with_a_way_out() {
    let reader = OsmReader::new();
    assert!(matches!(
        Pbf(b"<?xml version='1.0'?><osm/>".to_vec()).read(&reader),
        Err(Error::NotPbf)
    ));
    assert_says(Pbf::requiring("HistoricalInformation").read(&reader).unwrap_err(), "current data");
    assert_says(streets().read(&reader.profile(Profile::Car)).unwrap_err(), "the car profile");
    assert_says("boat".parse::<Profile>().unwrap_err(), "walk, bike or car");
}
