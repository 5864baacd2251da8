use std::io::Cursor;

use knear_geo::{Extract, OsmReader, pbf_from_xml};
use knear_io::Input;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use crate::pbf::Pbf;

const TOWN: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<osm version="0.6">
  <bounds minlat="0" minlon="0" maxlat="1" maxlon="1"/>
  <node id="-1" lat="-0.0003" lon="0"/>
  <node id="2" version="2" lat="0" lon="0.0009">
    <tag k="shop" v="tea"/><tag k="name" v="Tea &amp; Caf&#233;"/>
  </node>
  <node id="2" version="1" lat="1" lon="1"/>
  <node id="3" lat="0.00199999996" lon="0.0009"/>
  <node id="4" lat="0.002" lon="0.003"/>
  <node id="5" lat="0.004" lon="0.003"/>
  <way id="1"><nd ref="-1"/><nd ref="2"/><nd ref="3"/><tag k="highway" v="path"/></way>
  <way id="2"><nd ref="3"/><nd ref="4"/><nd ref="5"/><nd ref="3"/></way>
  <way id="3" action="delete"><nd ref="2"/><nd ref="4"/><tag k="highway" v="path"/></way>
  <relation id="1">
    <member type="node" ref="1" role="label"/><member type="way" ref="2" role="outer"/>
    <tag k="type" v="multipolygon"/><tag k="shop" v="tea"/>
  </relation>
</osm>"#;

fn reader() -> OsmReader {
    OsmReader::new().tag("shop=tea".parse().unwrap()).threads(1)
}

fn read(xml: impl Into<Vec<u8>>) -> Result<Extract, String> {
    let input = Input::from_reader("map.osm", Cursor::new(xml.into()));
    let pbf = input.and_then(pbf_from_xml).map_err(|error| error.to_string())?;
    Pbf(pbf).read(&reader()).map_err(|error| error.to_string())
}

#[test]
fn xml_gives_what_pbf_gives() {
    let pbf = Pbf::new()
        .node(-1, [0, -3], "")
        .node(2, [9, 0], "shop=tea, name=Tea & Café")
        .node(3, [9, 20], "")
        .node(4, [30, 20], "")
        .node(5, [30, 40], "")
        .way(1, &[-1, 2, 3], "highway=path")
        .way(2, &[3, 4, 5, 3], "")
        .relation(1, &[2], &[], "type=multipolygon, shop=tea");
    assert_eq!(read(TOWN).unwrap(), pbf.read(&reader()).unwrap());
}

#[test]
fn a_file_of_many_blocks_loses_nothing() {
    let node = |id: i32| {
        format!("<node id='{id}' lat='0' lon='{id}e-4'><tag k='ref' v='{id:0>99}'/></node>")
    };
    let nodes: String = (10..6000).map(node).collect();
    let refs: String = (10..6000).map(|id| format!("<nd ref='{id}'/>")).collect();
    let more = format!("{nodes}<way id='9'>{refs}<tag k='highway' v='path'/></way></osm>");
    assert_eq!(read(TOWN.replace("</osm>", &more)).unwrap().graph().ids().len(), 5993);
}

#[test]
fn overpass_may_locate_ways_and_repeat_a_place_without_its_tags() {
    let xml = "<osm generator='Overpass API'>\
        <node id='2' lat='0' lon='0.0009'><tag k='shop' v='tea'/></node>\
        <way id='1'><nd ref='7'/><nd ref='1' lat='0' lon='0'/><nd ref='2' lat='0' lon='0.0009'/>\
        <nd ref='8'/><tag k='highway' v='path'/></way><node id='2' lat='0' lon='0.0009'/></osm>";
    let pbf = Pbf::new().node(1, [0, 0], "").node(2, [9, 0], "shop=tea");
    assert_eq!(read(xml).unwrap(), pbf.way(1, &[1, 2], "highway=path").read(&reader()).unwrap());
}

#[test]
fn what_is_no_whole_extract_is_named() {
    for (xml, words) in [
        ("<osmChange/>", "changes"),
        ("<osm/><osm/>", "second <osm>"),
        ("<osm>\n<node id='1' lat='91' lon='0'/></osm>", "line 2: longitude 0 and latitude 91"),
        ("<osm><node id='1' lat='NaN' lon='0'/></osm>", "not on the globe"),
        ("<osm><way id='w1'/></osm>", "\"w1\""),
        ("<osm><way id='1' visible='false'/></osm>", "time-filter"),
        ("<osm><remark>runtime error: Query timed out</remark></osm>", "timed out"),
    ] {
        let error = read(xml).unwrap_err();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn every_cut_is_an_error_and_no_mutation_panics() {
    assert!((0..TOWN.len()).all(|end| read(&TOWN[..end]).is_err()));
    let mut random = Pcg64::seed_from_u64(13);
    for _ in 0..500 {
        let mut bytes = Vec::from(TOWN);
        bytes[random.random_range(0..TOWN.len())] = random.random_range(b' '..=b'~');
        // What is rewritten is valid PBF, whatever the XML was.
        assert!(read(bytes).err().is_none_or(|error| !error.contains("the block at")));
    }
}
