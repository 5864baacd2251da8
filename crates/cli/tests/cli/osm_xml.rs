use crate::shell::Shell;

const TOWN: &str = r#"<?xml version="1.0"?>
<!-- <graphml> -->
<osm>
  <node id="1" lat="0" lon="0"><tag k="shop" v="tea"/></node>
  <node id="2" lat="0" lon="0.001"/>
  <way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="path"/></way>
</osm>"#;

#[test]
fn xml_is_known_by_its_content_and_gives_streets_and_places() {
    let shell = Shell::with(&[("export.xml", TOWN)]);
    let rows = shell.ok("run export.xml --tag shop=tea -k 1");
    assert!(rows.contains("\n1,1,1,0\n2,1,1,111.19"), "{rows}");
    assert_eq!(shell.ok("run export.xml --terminals export.xml --tag shop=tea -k 1"), rows);
}
