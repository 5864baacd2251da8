use std::io::{self, Cursor, Read, Seek, SeekFrom};

use knear_engine::Progress;
use knear_geo::{Error, OsmReader, Profile};
use knear_graph::Graph;
use ruzstd::encoding::{CompressionLevel, compress_to_vec};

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

#[test]
fn a_block_that_does_not_unpack_is_damaged_unless_its_compression_is_another() {
    let error = |file: Pbf| file.read(&OsmReader::new()).unwrap_err();
    let damaged = format!("the block at byte {} is damaged", streets().0.len());
    let mut flipped = streets().dense_nodes(&[(3, 1, [0, 0])]);
    *flipped.0.last_mut().unwrap() ^= 1;
    assert_says(error(flipped), &damaged);
    assert_says(error(streets().packed_block(3, b"x", 1 << 40)), &damaged);
    assert_says(error(streets().packed_block(7, b"x", 9)), "packed with zstd");
}

#[test]
fn blocks_may_be_packed_with_lz4_or_zstd_and_a_programs_own_are_skipped() {
    let (reader, nodes) = (OsmReader::new(), [(1, 1, [0, 0]), (2, 1, [9, 0])]);
    let zstd = |block: &[u8]| compress_to_vec(block, CompressionLevel::Fastest);
    for file in [
        Pbf::new().dense_nodes_in(6, &nodes, lz4_flex::block::compress),
        Pbf::new().dense_nodes_in(7, &nodes, zstd),
        Pbf::new().framed("SpatialIndex", vec![0xff; 9]).dense_nodes(&nodes),
    ] {
        let file = file.way(1, &[1, 2], "highway=path");
        assert_eq!(file.read(&reader).unwrap(), streets().read(&reader).unwrap());
    }
    for field in [4, 5, 8] {
        let error = streets().packed_block(field, b"x", 9).read(&reader).unwrap_err();
        assert!(matches!(error, Error::PbfCompression(_)), "{error}");
    }
}

#[test]
fn the_latest_version_of_a_street_and_of_its_nodes_counts() {
    let merged = Pbf::new()
        .dense_nodes(&[(1, 1, [5, 5]), (1, 2, [0, 0]), (2, 3, [9, 0]), (3, 1, [20, 0])])
        .way(1, &[1, 3], "highway=path, @version=1")
        .way(2, &[2, 3], "highway=construction, @version=2")
        .node(2, [7, 7], "barrier=wall, @version=2")
        .way(1, &[1, 2], "highway=path, @version=2")
        .way(2, &[2, 3], "highway=path, @version=1");
    assert_eq!(merged.read(&OsmReader::new()).unwrap(), streets().read(&OsmReader::new()).unwrap());
}

#[test]
fn a_large_network_is_the_same_on_any_number_of_threads() {
    // Ids are negative too, and far apart. The first way doubles a part of the second.
    let ids: Vec<i64> = (-40_000..40_000i64).map(|at| at * at.abs()).collect();
    let nodes: Vec<_> = ids.iter().zip(0..).map(|(&id, x)| (id, 1, [x, 0])).collect();
    let file = nodes.chunks(8000).fold(Pbf::new(), Pbf::dense_nodes);
    let file = file.way(1, &ids[..9], "highway=path").way(2, &ids, "highway=path");
    let [one, three] = [1, 3].map(|threads| file.read(&OsmReader::new().threads(threads)).unwrap());
    assert!(one == three);
    let path = Graph::from_edges(ids.len(), (1..ids.len() as u32).map(|v| (v - 1, v, 11.0)));
    let rounded = one.graph().graph().to_float().unwrap().map_weights(f64::round);
    assert!(rounded.unwrap() == path.unwrap());
}

/// A file that calls back on every read.
struct Watched<'a, F>(Cursor<&'a [u8]>, F);

impl<F: FnMut()> Read for Watched<'_, F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1();
        self.0.read(buffer)
    }
}

impl<F> Seek for Watched<'_, F> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.0.seek(to)
    }
}

#[test]
fn reading_shows_its_phases_and_stops_at_the_next_block_when_cancelled() {
    let file = (1..=20).fold(Pbf::new(), |file, id| file.node(id, [id, 0], ""));
    let file = file.way(1, &[1, 2], "highway=path");
    let (progress, mut phases) = (Progress::new(), Vec::new());
    let watch = || {
        let (name, fraction) = progress.phase();
        phases.extend(name);
        if name == Some("reading nodes") && fraction > 0.4 {
            progress.cancel();
        }
    };
    let reader = OsmReader::new().threads(1).progress(progress.clone());
    let result = reader.read(Watched(Cursor::new(&file.0), watch));
    assert!(matches!(result, Err(Error::Engine(knear_engine::Error::Cancelled))));
    let reads = |phase| phases.iter().filter(|&&name| name == phase).count();
    assert_eq!([reads("reading streets"), reads("reading nodes")], [1, 11]);
}
